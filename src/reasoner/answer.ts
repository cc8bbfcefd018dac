import { formatBytes } from '../engine/error.ts';
import { MOST_MEMORY_BUDGET } from '../engine/schedule/memory.ts';
import type { Variable } from '../engine/tensor/variable.ts';
import type { WorkOptions } from '../engine/work.ts';
import { checkCellCount } from '../grounding/grounding.ts';
import type { Model, Subject } from '../model/model.ts';
import { analyse, QUERYABLE, type AnalysisAnswers, type Queryable } from './analyses/table.ts';
import type { Threads } from './chains.ts';
import { logEvidenceOf } from './exact.ts';
import { exactly, type Inquiry } from './inquiry.ts';
import { Names } from './names.ts';
import { runStage, stagesOf } from './progress.ts';
import { checkQuery, type Query } from './query.ts';
import type { Convergence } from './sampling.ts';
import { convergenceWarning, solve, type Solution, type SolveControl } from './solve.ts';
import { variablesOfAll } from './subjects.ts';
import { Workspace } from './workspace.ts';

type ByState = Record<string, Record<string, number>>;

/** The answer JSON, documented in docs/command-line.md. */
export interface Answer extends AnalysisAnswers {
  method: Solution['method'];
  posteriors: ByState;
  logEvidence?: number;
  standardErrors?: ByState;
  rHat?: ByState;
  sampling?: Convergence;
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
  const { signal, onProgress, threads } = options;
  signal?.throwIfAborted();
  const start = performance.now();
  const workspace = new Workspace(model);
  // Even with targets, the probability of the evidence takes the whole network.
  const needsWhole =
    !query.targets || (query.logEvidence !== false && !['gibbs', 'importance'].includes(query.method!));
  if (needsWhole) checkCellCount(model);
  if (needsWhole && query.targets) workspace.checkWholeSize();
  const names = new Names(workspace.population);
  const { method, seed, memoryBudget, samples } = query;
  const question = { findings: names.findings(query, model.findings), settings: { memoryBudget }, method, seed };
  const targets = query.targets && names.subjects(query.targets);
  const requests = requestsIn(query, names);
  const stages: Record<string, SolveControl> = stagesOf(
    { signal, onProgress, threads, mostSamples: samples },
    { posteriors: 10, evidence: 1, ...Object.fromEntries(requests.map(({ analysis }) => [analysis.name, 10])), end: 0 },
  );
  const inquiryAt = (stage: string): Inquiry => ({ workspace, question, control: stages[stage] });

  const solution = await solve(workspace, { ...question, targets }, stages.posteriors);
  const { conditioned, sampling } = solution;
  const infer = performance.now() - start;

  const warnings = warningsOf(workspace, query, solution);
  const answer: Answer = { ...posteriorsIn(solution, targets), warnings, milliseconds: { infer } };
  if (!sampling && query.logEvidence !== false) {
    // A targeted solution may have seen only part of the evidence, and then the whole is propagated once more.
    answer.logEvidence = await (targets
      ? exactly(inquiryAt('evidence'), (whole) =>
          logEvidenceOf(whole, whole.grounding === conditioned.grounding ? solution.logWeight : undefined),
        )
      : runStage(logEvidenceOf(conditioned, solution.logWeight), stages.evidence));
    if (answer.logEvidence === undefined)
      warnings.push('The probability of all the evidence is too costly to compute exactly, and is left out.');
  }
  for (const { analysis, request } of requests) {
    const json = await analyse(analysis, request, inquiryAt(analysis.name), (result, inquiry) =>
      analysis.query.answer(result, inquiry, (warning) => warnings.push(warning)),
    );
    Object.assign(answer, { [analysis.name]: json });
  }
  signal?.throwIfAborted();
  stages.end.onProgress?.(1);
  return answer;
}

/** A key that is `false` asks for nothing. */
function requestsIn(query: Query, names: Names): { analysis: Queryable; request: unknown }[] {
  return QUERYABLE.flatMap((analysis) => {
    const given: unknown = query[analysis.query.key];
    return given === undefined || given === false ? [] : [{ analysis, request: analysis.query.request(given, names) }];
  });
}

function posteriorsIn(
  { conditioned, method, posterior, sampling }: Solution,
  targets: readonly Subject[] | undefined,
): Omit<Answer, 'warnings' | 'milliseconds'> {
  const asked = targets ? variablesOfAll(conditioned.grounding, targets) : conditioned.variables;
  const posteriors = byState(asked, posterior);
  if (!sampling) return { method, posteriors };
  const { standardError, rHat, ...convergence } = sampling;
  return {
    method,
    posteriors,
    standardErrors: byState(asked, standardError),
    rHat: byState(asked, rHat),
    sampling: convergence,
  };
}

function warningsOf(
  { model, population }: Workspace,
  query: Query,
  { conditioned, fallback, sampling }: Solution,
): string[] {
  const warnings = conditioned.warnings.map(({ message }) => message);
  for (const { id, name } of model.classes)
    if (population.objects(id).isSample) warnings.push(`${name} has no data, so sample objects stand in.`);
  if (model.findings.length > 0)
    warnings.push(
      `The ${model.findings.length} finding(s) saved with the model apply, unless the query overrides them.`,
    );
  if ((query.memoryBudget ?? 0) > MOST_MEMORY_BUDGET)
    warnings.push(`The memory budget was cut to its limit of ${formatBytes(MOST_MEMORY_BUDGET)}.`);
  if (fallback) warnings.push(fallback);
  if (sampling && !sampling.isConverged) warnings.push(convergenceWarning(sampling));
  return warnings;
}
