import type { Heuristic } from '../elimination/greedy.ts';
import { MemoryBudgetError } from '../error.ts';
import { usableBytes } from '../schedule/memory.ts';
import { Runner, type RunOptions } from '../schedule/runner.ts';
import { Schedule, type PlannedTable } from '../schedule/schedule.ts';
import type { Algebra } from '../tensor/algebra.ts';
import { cellCount } from '../tensor/strides.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { writeFactor } from './factor-cells.ts';
import { Messages } from './messages.ts';
import type { TriangulatedSubnetwork } from './subnetworks.ts';
import type { ReducedNetwork } from './reduced-network.ts';
import type { ReducedVariable } from './reduced-variable.ts';

export interface PlanOptions extends RunOptions {
  /** With none, several are tried, and for longer when the plan is costly. */
  readonly heuristic?: Heuristic;
  /** Variables to eliminate after all the others. */
  readonly eliminateLast?: readonly Variable[];
}

const LARGEST_DENSE_RULE = 4096;

/** What every exact query has: join trees written into one schedule, which also gives the evidence's probability. */
export class Plan {
  readonly schedule = new Schedule<ReducedVariable>();
  readonly trees: Messages[] = [];
  /** The tables at the roots of the first subnetwork, which holds all the evidence. */
  readonly roots: PlannedTable<ReducedVariable>[] = [];
  /** Set by `close`. */
  runner!: Runner;
  /** By a variable's index, the schedule's input for its factor. */
  protected readonly inputs: (PlannedTable<ReducedVariable> | undefined)[];

  constructor(
    readonly reduced: ReducedNetwork,
    private readonly options: PlanOptions,
  ) {
    this.inputs = new Array<undefined>(reduced.nodes.size).fill(undefined);
  }

  /** `ask` names the messages that the query needs beyond those for the evidence's probability. */
  addTree(
    subnetwork: TriangulatedSubnetwork,
    ask?: (tree: Messages) => void,
    algebraOfStage?: (stage: number) => Algebra,
  ): Messages {
    if (subnetwork.triangulation.cells === Infinity) {
      throw new MemoryBudgetError(Infinity, usableBytes(this.options.memoryBudget));
    }
    const tree = new Messages(this.schedule, subnetwork, (node) => this.inputOf(node), algebraOfStage);
    const roots = this.trees.length === 0 ? tree.nodes.filter((node) => !node.parent) : [];
    for (const root of roots) tree.askUp(root);
    ask?.(tree);
    tree.write();
    for (const { index } of roots) if (tree.up[index]) this.roots.push(this.schedule.store(tree.up[index]));
    this.trees.push(tree);
    return tree;
  }

  /** Ends the planning. Throws `MemoryBudgetError` if the schedule does not fit. */
  close(): void {
    this.runner = new Runner(this.schedule, this.options).guardRange();
    for (const node of this.reduced.factors) this.reload(node);
  }

  reload(node: ReducedVariable): void {
    const input = this.inputs[node.index];
    if (input) this.runner.supply(input, (cells, at) => writeFactor(node, input.isLookup, cells, at));
  }

  /** Gives the logarithm of the product of the roots and the constants: -Infinity for impossible evidence. */
  *run(): Work<number> {
    const { runner } = this;
    yield* runner.work();
    let total = this.reduced.logConstant();
    for (const root of this.roots) total += root.size === 1 ? runner.logAt(root, 0) : 0;
    return total;
  }

  private inputOf(node: ReducedVariable): PlannedTable<ReducedVariable> {
    const { index, scope, family, size, finding } = node;
    const looksUp = family.cpd.rule && size > 1 && finding === undefined && cellCount(scope) > LARGEST_DENSE_RULE;
    return (this.inputs[index] ??= looksUp ? this.schedule.lookup(scope) : this.schedule.input(scope));
  }
}
