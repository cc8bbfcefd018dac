import { eliminateGreedily } from '../elimination/greedy.ts';
import { buildJoinTree } from '../elimination/join-tree.ts';
import { improveOrder } from '../elimination/search.ts';
import { InputError } from '../error.ts';
import { SUM_PRODUCT, type Algebra } from '../tensor/algebra.ts';
import { selectVariables, type Subset } from '../tensor/instantiation.ts';
import { Tensor } from '../tensor/tensor.ts';
import type { Variable } from '../tensor/variable.ts';
import { planMemory } from './memory.ts';
import { Runner, type RunOptions } from './runner.ts';
import { Schedule, type PlannedTable } from './schedule.ts';

export interface CombinationOptions extends RunOptions {
  /** Both operators must be associative and commutative. Multiply and add by default. */
  readonly algebra?: Algebra;
  /**
   * Whether `combine` distributes over `project`, which lets variables be projected out early. It is assumed for
   * multiply and add. Otherwise everything is combined first, which is right for any pair of operators.
   */
  readonly distributive?: boolean;
}

export interface Combination {
  readonly schedule: Schedule<Variable>;
  /** The cells visited. */
  readonly operations: number;
  readonly peakBytes: number;
  run(): Tensor;
}

/** Plans the cheapest way found to combine tensors and project the result onto some of their variables. */
export function planCombination(
  tensors: readonly Tensor[],
  keep: Subset,
  options: CombinationOptions = {},
): Combination {
  if (tensors.length === 0) throw new InputError('There are no tensors to combine.');
  const { algebra = SUM_PRODUCT } = options;
  const { distributive = algebra.combine === SUM_PRODUCT.combine && algebra.project === SUM_PRODUCT.project } = options;
  const variables = [...new Set(tensors.flatMap((tensor) => tensor.variables))];
  const kept = selectVariables(variables, keep);
  const axes = variables.map((variable, index) => {
    const stage = distributive && !kept.includes(variable) ? 0 : Infinity;
    return { variable, size: variable.size, index, stage };
  });
  const index = new Map(variables.map((variable, i) => [variable, i]));
  const scopes = tensors.map((tensor) => tensor.variables.map((variable) => index.get(variable)!));
  const problem = { sizes: axes.map(({ size }) => size), scopes };
  const stages = axes.map(({ stage }) => Math.min(stage, 1));
  const { order } = improveOrder(problem, eliminateGreedily(problem, { stages }), { stages });
  const toAxes = (vertices: readonly number[]): typeof axes => vertices.map((vertex) => axes[vertex]);
  const { nodes } = buildJoinTree(scopes.map(toAxes), toAxes(order), ({ stage }) => stage);

  const schedule = new Schedule<Variable>();
  const tables: PlannedTable<Variable>[] = [];
  for (const { scope, left, right } of nodes) {
    const remaining = scope.map(({ variable }) => variable);
    if (!left) tables.push(schedule.input(remaining));
    else if (!right) tables.push(schedule.project(tables[left.index], remaining, algebra));
    else tables.push(schedule.combine(tables[left.index], tables[right.index], remaining, algebra));
  }
  const whole = tables
    .filter((_, i) => !nodes[i].parent)
    .sort((a, b) => a.size - b.size)
    .reduce((a, b) => schedule.combine(a, b, undefined, algebra));
  const result = schedule.store(schedule.project(whole, kept, algebra));
  return {
    schedule,
    operations: schedule.cost,
    peakBytes: planMemory(schedule, options.memoryBudget).bytes,
    run() {
      const runner = new Runner(schedule, options);
      tensors.forEach((tensor, i) => runner.set(tables[i], tensor.values));
      return new Tensor(result.axes, runner.get(result)).reorder('only' in keep ? keep.only : kept);
    },
  };
}
