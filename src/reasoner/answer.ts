import { formatBytes } from '../engine/error.ts';
import { MOST_MEMORY_BUDGET } from '../engine/schedule/memory.ts';
import { Instantiation } from '../engine/tensor/instantiation.ts';
import type { Variable } from '../engine/tensor/variable.ts';
import { type Work, type WorkOptions } from '../engine/work.ts';
import { checkCellCount } from '../grounding/grounding.ts';
import type { Model, Subject } from '../model/model.ts';
import { checkJointSize, explain, joint } from './analyses/explanation.ts';
import { information } from './analyses/information.ts';
import { sensitivity } from './analyses/sensitivity.ts';
import type { Threads } from './chains.ts';
import { runStage, stagesOf } from './progress.ts';
import { checkQuery, Names, type Query } from './query.ts';
import type { Convergence } from './sampling.ts';
import {
  explainConflict,
  logOfConstraints,
  logProbabilityOf,
  oneVariable,
  variablesOf,
  type ConditionedNetwork,
} from './conditioned-network.ts';
import { convergenceWarning, solve, type Solution } from './solve.ts';
import { Workspace } from './workspace.ts';

type ByState = Record<string, Record<string, number>>;

/** The answer JSON, documented in docs/command-line.md. */
export interface Answer {
  method: Solution['method'];
  posteriors: ByState;
  logEvidence?: number;
  standardErrors?: ByState;
  rHat?: ByState;
  sampling?: Convergence;
  explanation?: { states: Record<string, string>; logProbability: number };
  joint?: { states: Record<string, string>; probability: number }[];
  information?: Record<string, number>;
  sensitivity?: { attribute: string; row: number; state: string; derivative: number }[];
  warnings: string[];
  milliseconds: { read?: number; infer: number };
}

// Built from entries, so that a variable named __proto__ is a key like any other.
function byState(variables: readonly Variable[], read: (variable: Variable) => Float64Array): ByState {
  return Object.fromEntries(
    variables.map((variable) => [
      variable.name,
      Object.fromEntries(Array.from(read(variable), (value, i) => [variable.states[i], value])),
    ]),
  );
}

export interface AnswerOptions extends WorkOptions {
  /** Lets sampling run its chains side by side. The answer is the same without. */
  readonly threads?: Threads;
}

/** Rejects with an `InputError` for a faulty query or model, and with the signal's reason when that aborts. */
export async function answerQuery(model: Model, query: Query = {}, options: AnswerOptions = {}): Promise<Answer> {
  checkQuery(query);
  options.signal?.throwIfAborted();
  const analysisCount = [query.explain, query.joint, query.information, query.sensitivity].filter(Boolean).length;
  const stages = stagesOf(options, { posteriors: 5, evidence: 0.5, analyses: 4 * analysisCount });
  const start = performance.now();
  const workspace = new Workspace(model);
  // Even with targets, the probability of the evidence takes the whole network.
  const needsWhole =
    !query.targets || (query.logEvidence !== false && !['gibbs', 'importance'].includes(query.method!));
  if (needsWhole) checkCellCount(model);
  if (needsWhole && query.targets) workspace.checkWholeSize();
  const { population } = workspace;
  const names = new Names(population);
  const findings = names.findings(query, model.findings);
  const targets = query.targets?.map((name) => names.subject(name));
  if (query.joint)
    checkJointSize(
      population,
      query.joint.map((name) => names.subject(name)),
    );
  const settings = { memoryBudget: query.memoryBudget };
  const solution = await solve(
    workspace,
    { findings, targets, settings, method: query.method, seed: query.seed },
    { ...stages.posteriors, threads: options.threads, mostSamples: query.samples },
  );
  const { conditioned, sampling } = solution;
  const infer = performance.now() - start;

  const asked = targets?.flatMap((subject) => variablesOf(conditioned.grounding, subject)) ?? conditioned.variables;
  const warnings = conditioned.warnings.map(({ message }) => message);
  const answer: Answer = {
    method: solution.method,
    posteriors: byState(asked, solution.posterior),
    warnings,
    milliseconds: { infer },
  };
  for (const { id, name } of model.classes)
    if (population.objects(id).isSample) warnings.push(`${name} has no data, so sample objects stand in.`);
  if (model.findings.length > 0)
    warnings.push(
      `The ${model.findings.length} finding(s) saved with the model apply, unless the query overrides them.`,
    );
  if ((query.memoryBudget ?? 0) > MOST_MEMORY_BUDGET)
    warnings.push(`The memory budget was cut to its limit of ${formatBytes(MOST_MEMORY_BUDGET)}.`);
  if (solution.fallback) warnings.push(solution.fallback);
  if (sampling) {
    const { standardError, rHat, ...convergence } = sampling;
    Object.assign(answer, {
      standardErrors: byState(asked, standardError),
      rHat: byState(asked, rHat),
      sampling: convergence,
    });
    if (!sampling.isConverged) warnings.push(convergenceWarning(sampling));
  }

  let whole = targets ? undefined : conditioned;
  const getWhole = async (): Promise<ConditionedNetwork> =>
    (whole ??= await runStage(workspace.condition(findings, settings), { signal: options.signal }));
  if (!sampling && query.logEvidence !== false) {
    answer.logEvidence = await runStage(logEvidenceOf(await getWhole(), solution), stages.evidence);
    if (answer.logEvidence === undefined)
      warnings.push('The probability of all the evidence is too costly to compute exactly, and is left out.');
  }
  if (analysisCount > 0 || query.information !== undefined)
    await runStage(addAnalyses(answer, query, names, await getWhole()), stages.analyses);
  options.signal?.throwIfAborted();
  stages.analyses.onProgress?.(1);
  return answer;
}

/** A targeted solution may have seen only part of the evidence, and then the whole is propagated once more. */
function* logEvidenceOf(whole: ConditionedNetwork, { conditioned, logEvidence }: Solution): Work<number | undefined> {
  const unconditioned =
    whole.grounding === conditioned.grounding
      ? logEvidence
      : yield* logProbabilityOf(whole.view, whole.evidence, whole.options);
  if (unconditioned === -Infinity) throw yield* explainConflict(whole);
  const result = (unconditioned ?? NaN) - (yield* logOfConstraints(whole));
  return Number.isNaN(result) ? undefined : result;
}

function* addAnalyses(answer: Answer, query: Query, names: Names, whole: ConditionedNetwork): Work<void> {
  const subjects = (list: readonly string[]): Subject[] => list.map((name) => names.subject(name));
  const variables = (list: readonly string[]): Variable[] => [
    ...new Set(subjects(list).flatMap((subject) => variablesOf(whole.grounding, subject))),
  ];
  if (query.explain) {
    const { states, logProbability } = yield* explain(
      whole,
      query.explain === 'all' ? undefined : variables(query.explain),
    );
    answer.explanation = {
      states: Object.fromEntries([...states].map(([variable, state]) => [variable.name, variable.states[state]])),
      logProbability,
    };
  }
  if (query.joint) {
    const tensor = yield* joint(whole, variables(query.joint));
    const at = new Instantiation(tensor.variables);
    answer.joint = [];
    do answer.joint.push({ states: at.toJSON(), probability: tensor.get(at) });
    while (at.next());
  }
  if (query.information !== undefined) {
    const bits = yield* information(whole, oneVariable(whole.grounding, names.subject(query.information)));
    answer.information = Object.fromEntries(
      [...bits].sort(([, a], [, b]) => b - a).map(([{ name }, value]) => [name, value]),
    );
  }
  if (query.sensitivity) {
    const { grounding } = whole;
    const target = oneVariable(grounding, names.subject(query.sensitivity.variable));
    const { tables } = yield* sensitivity(
      whole,
      target,
      names.state(query.sensitivity.variable, query.sensitivity.state),
    );
    answer.sensitivity = [...tables].flatMap(([id, { derivatives }]) => {
      const [attribute, { states }] = [grounding.schema.fullName(id), grounding.schema.attribute(id)];
      return Array.from(derivatives, (derivative, cell) => ({
        attribute,
        row: Math.floor(cell / states.length),
        state: states[cell % states.length],
        derivative,
      }));
    });
    const noisy = grounding.schema.attributes.filter(({ cpd }) => cpd?.kind === 'noisyMax');
    if (noisy.length > 0)
      answer.warnings.push(
        `Sensitivity leaves out the noisy-MAX parameters of ${noisy.map(({ name }) => name).join(', ')}.`,
      );
  }
}
