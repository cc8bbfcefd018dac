import type { Heuristic } from '../elimination/greedy.ts';
import { MemoryBudgetError } from '../error.ts';
import { usableBytes } from '../schedule/memory.ts';
import { Runner, type RunOptions } from '../schedule/runner.ts';
import { Schedule, type PlannedTable } from '../schedule/schedule.ts';
import type { Algebra } from '../tensor/algebra.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { Messages } from './messages.ts';
import type { Part } from './parts.ts';
import type { Setting } from './setting.ts';
import type { Site } from './site.ts';

export interface PlanOptions extends RunOptions {
  /** With none, several are tried, and for longer when the plan is costly. */
  readonly heuristic?: Heuristic;
  /** Variables to eliminate after all the others. */
  readonly eliminateLast?: readonly Variable[];
}

/** What every exact query has: join trees written into one schedule, which also gives the evidence's probability. */
export class Plan {
  readonly schedule = new Schedule<Site>();
  readonly trees: Messages[] = [];
  /** The tables at the roots of the first part, which holds all the evidence. */
  readonly roots: PlannedTable<Site>[] = [];
  /** Set by `close`. */
  runner!: Runner;

  constructor(
    readonly setting: Setting,
    private readonly options: PlanOptions,
  ) {}

  /** `ask` names the messages that the query needs beyond those for the evidence's probability. */
  addPart(part: Part, ask?: (tree: Messages) => void, algebraOfStage?: (stage: number) => Algebra): Messages {
    if (part.triangulation.cells === Infinity) {
      throw new MemoryBudgetError(Infinity, usableBytes(this.options.memoryBudget));
    }
    const tree = new Messages(this.schedule, part, algebraOfStage);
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
    for (const site of this.setting.members) this.reload(site);
  }

  reload(site: Site): void {
    if (site.input) this.runner.supply(site.input, site);
  }

  /** Gives the logarithm of the product of the roots and the constants: -Infinity for impossible evidence. */
  *run(): Work<number> {
    const { runner } = this;
    yield* runner.work();
    let total = this.setting.logConstant();
    for (const root of this.roots) total += root.size === 1 ? runner.logAt(root, 0) : 0;
    return total;
  }
}
