import { MemoryBudgetError } from '../engine/error.ts';
import type { Estimate, SamplingMethod } from '../engine/sampling/estimate.ts';
import type { Variable } from '../engine/tensor/variable.ts';
import { drive } from '../engine/work.ts';
import type { Finding, Subject } from '../model/model.ts';
import { runStage, stagesOf } from './progress.ts';
import type { Convergence, SamplingControl } from './sampling.ts';
import { exactMarginals } from './exact.ts';
import { explainConflict } from './conflict.ts';
import { variablesOf } from './subjects.ts';
import type { ConditionedNetwork } from './conditioned-network.ts';
import type { EngineSettings, Workspace } from './workspace.ts';

export const METHODS = ['auto', 'exact', 'gibbs', 'importance'] as const;
export type Method = (typeof METHODS)[number];

export interface Question {
  readonly findings: readonly Finding[];
  readonly targets?: readonly Subject[];
  readonly method?: Method;
  readonly seed?: number;
  readonly settings?: EngineSettings;
}

export interface Solution {
  readonly conditioned: ConditionedNetwork;
  readonly method: 'exact' | SamplingMethod;
  posterior(variable: Variable): Float64Array;
  /** Exact only: of the evidence in this network. `logEvidenceOf` makes it a probability. */
  readonly logWeight?: number;
  readonly sampling?: Convergence & {
    standardError(variable: Variable): Float64Array;
    rHat(variable: Variable): Float64Array;
  };
  /** Why `auto` did not give an exact answer. */
  readonly fallback?: string;
}

export interface SolveControl extends Omit<SamplingControl, 'onEstimate'> {
  readonly onEstimate?: (solution: Solution) => void;
}

/** Gives the posteriors: exactly if the plan fits the memory budget and the method allows, else by sampling. */
export async function solve(workspace: Workspace, question: Question, control: SolveControl = {}): Promise<Solution> {
  const { findings, targets, method = 'auto', seed = 1, settings } = question;
  const { model } = workspace;
  const { grounding, inference } = stagesOf(control, { grounding: 1, inference: 4 });
  const conditioned = await runStage(workspace.condition(findings, settings, targets), grounding);
  const asked = targets?.flatMap((subject) => variablesOf(conditioned.grounding, subject));
  let fallback: string | undefined;
  if (method === 'auto' || method === 'exact') {
    try {
      const marginals = await runStage(exactMarginals(conditioned, asked), inference);
      return {
        conditioned,
        method: 'exact',
        posterior: (variable) => marginals.of(variable)!,
        logWeight: marginals.logEvidence,
      };
    } catch (error) {
      if (method === 'exact' || !(error instanceof MemoryBudgetError)) throw error;
      fallback = `${error.message} The posteriors are estimated by Gibbs sampling instead.`;
    }
  }

  // Most models are solved exactly, and never load the samplers.
  const [{ flattenConditioned }, { sample }] = await Promise.all([import('./chains.ts'), import('./sampling.ts')]);
  const flat = flattenConditioned(conditioned, targets);
  if (!flat) throw await drive(explainConflict(conditioned), inference);
  const sampler = method === 'importance' ? method : 'gibbs';
  const offsetOf = (variable: Variable): number => flat.offsets[flat.indexOf.get(variable)!];
  const reader = (values: Float64Array) => (variable: Variable) =>
    values.subarray(offsetOf(variable), offsetOf(variable) + variable.size);
  const solutionOf = ({ means, standardErrors, rHats }: Estimate, convergence: Convergence): Solution => {
    const sampling = { ...convergence, standardError: reader(standardErrors), rHat: reader(rHats) };
    return { conditioned, method: sampler, posterior: reader(means), sampling, fallback };
  };
  const watched = asked?.flatMap((variable) => variable.states.map((_, state) => offsetOf(variable) + state));
  const { onEstimate } = control;
  const { estimate, convergence } = await sample(flat, { model, findings, targets, method: sampler, seed }, watched, {
    ...inference,
    onEstimate: onEstimate && ((...found) => onEstimate(solutionOf(...found))),
  });
  return solutionOf(estimate, convergence);
}

export function convergenceWarning({ samples, largestStandardError, largestRHat }: Convergence): string {
  const figures = `largest standard error ${largestStandardError.toPrecision(2)}, largest R-hat ${largestRHat.toFixed(3)}`;
  return `Sampling has not converged after ${samples.toLocaleString('en')} samples (${figures}). Treat the posteriors as rough.`;
}
