// The library. Whatever is exported here must keep working in every later release.
export { answerQuery, type Answer, type AnswerOptions, type Query } from './api/answer.ts';
export { learnTables, type LearnOptions, type LearnResult } from './api/learn.ts';
export type { ModelHandle as Model } from './api/model.ts';
export { openModel, type InputFile, type OpenOptions, type OpenResult } from './api/open.ts';
export { readNetwork } from './api/read-network.ts';
export { saveModel, type SaveFormat, type SaveOptions, type SaveResult } from './api/save.ts';
export type { TaskOptions } from './api/task.ts';
export { CliqueGraph } from './engine/elimination/clique-graph.ts';
export { eliminate, type Elimination, type EliminationOptions } from './engine/elimination/eliminate.ts';
export type { Heuristic } from './engine/elimination/greedy.ts';
export { ImpossibleEvidenceError, InputError, MemoryBudgetError } from './engine/error.ts';
export { ancestors, components, descendants, moralGraph, topologicalOrder, type Dag } from './engine/graph/dag.ts';
export { dSeparated, minimalConditioningSet } from './engine/graph/separation.ts';
export { Inference, type Conditions, type Explanation, type Posteriors } from './engine/inference/inference.ts';
export { Fragment } from './engine/network/fragment.ts';
export { Network } from './engine/network/network.ts';
export type { NetworkView } from './engine/network/view.ts';
export { planCombination, type Combination } from './engine/schedule/combination.ts';
export { Runner } from './engine/schedule/runner.ts';
export { Schedule, type Operation, type PlannedTable } from './engine/schedule/schedule.ts';
export { MAX_PRODUCT, SUM_PRODUCT, type Algebra } from './engine/tensor/algebra.ts';
export { Instantiation } from './engine/tensor/instantiation.ts';
export { Tensor } from './engine/tensor/tensor.ts';
export {
  discretized,
  integerRange,
  labelled,
  type StatedObservation as Finding,
  type Variable,
} from './engine/tensor/variable.ts';
