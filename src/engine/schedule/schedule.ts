import { SUM_PRODUCT, type Algebra } from '../tensor/algebra.ts';
import { cellCount, type Axis } from '../tensor/strides.ts';

/** A table that need not exist yet: an input, or the result of combining and projecting one or two others. */
export interface PlannedTable<A extends Axis = Axis> {
  readonly id: number;
  readonly axes: readonly A[];
  readonly size: number;
  readonly left: PlannedTable<A> | undefined;
  readonly right: PlannedTable<A> | undefined;
  readonly projected: readonly A[];
  readonly algebra: Algebra;
  /** The cells that computing it visits. */
  readonly cost: number;
  /** A deterministic input, held as the state of its last axis for each combination of the others. */
  readonly isLookup: boolean;
}

export interface Operation<A extends Axis = Axis> {
  /** `combine` projects in the same pass whatever its result does not keep. */
  readonly kind: 'load' | 'combine' | 'project' | 'store' | 'free';
  readonly table: PlannedTable<A>;
  /** The operations that must be done first. */
  readonly after: readonly Operation<A>[];
}

const NO_AXES: readonly never[] = [];

/** A DAG of table operations, with its cost known before any number is. A `Runner` carries it out. */
export class Schedule<A extends Axis = Axis> {
  /** Each comes after the tables that it is made from. */
  readonly tables: PlannedTable<A>[] = [];
  readonly stored: PlannedTable<A>[] = [];
  /** The cells that a full run visits: one combine-and-project step each. */
  cost = 0;
  private listed: Operation<A>[] | undefined;

  input(axes: readonly A[]): PlannedTable<A> {
    return this.add(axes, cellCount(axes), undefined, undefined, NO_AXES, SUM_PRODUCT, 0, false);
  }

  /** @internal */
  lookup(axes: readonly A[]): PlannedTable<A> {
    const rows = cellCount(axes) / axes[axes.length - 1].size;
    return this.add(axes, rows, undefined, undefined, NO_AXES, SUM_PRODUCT, 0, true);
  }

  /** Combines two tables, and projects out every axis that `keep` does not list. It keeps all by default. */
  combine(
    left: PlannedTable<A>,
    right: PlannedTable<A>,
    keep?: readonly A[],
    algebra: Algebra = SUM_PRODUCT,
  ): PlannedTable<A> {
    if (left.isLookup && right.isLookup) right = this.derive(right, undefined, undefined, algebra);
    return this.derive(left, right, keep, algebra);
  }

  project(table: PlannedTable<A>, keep: readonly A[], algebra: Algebra = SUM_PRODUCT): PlannedTable<A> {
    for (const axis of table.axes) if (!keep.includes(axis)) return this.derive(table, undefined, keep, algebra);
    return table;
  }

  /** Marks a table as a result. Any other is freed after its last use when memory is short. */
  store(table: PlannedTable<A>): PlannedTable<A> {
    if (table.isLookup) table = this.derive(table, undefined, undefined, SUM_PRODUCT);
    this.stored.push(table);
    this.listed = undefined;
    return table;
  }

  /** Every operation, in the order in which a run that frees tables does them. */
  get operations(): readonly Operation<A>[] {
    return (this.listed ??= listOperations(this));
  }

  /** The operations that can start once those in `done` have finished. */
  ready(done: ReadonlySet<Operation<A>> = new Set()): Operation<A>[] {
    return this.operations.filter((step) => !done.has(step) && step.after.every((earlier) => done.has(earlier)));
  }

  private derive(
    left: PlannedTable<A>,
    right: PlannedTable<A> | undefined,
    keep: readonly A[] | undefined,
    algebra: Algebra,
  ): PlannedTable<A> {
    // The result follows the larger operand's layout, so that operand is read in nearly sequential order.
    const larger = right && right.size > left.size ? right : left;
    const smaller = larger === left ? right : left;
    const axes: A[] = [];
    const projected: A[] = [];
    if (smaller) {
      for (const axis of smaller.axes) {
        if (!larger.axes.includes(axis)) (!keep || keep.includes(axis) ? axes : projected).push(axis);
      }
    }
    for (const axis of larger.axes) (!keep || keep.includes(axis) ? axes : projected).push(axis);
    const size = cellCount(axes);
    const lookup = left.isLookup ? left : right?.isLookup ? right : undefined;
    const visited = (size * cellCount(projected)) / (lookup ? lookup.axes[lookup.axes.length - 1].size : 1);
    return this.add(axes, size, left, right, projected, algebra, Math.max(size, visited), false);
  }

  private add(
    axes: readonly A[],
    size: number,
    left: PlannedTable<A> | undefined,
    right: PlannedTable<A> | undefined,
    projected: readonly A[],
    algebra: Algebra,
    cost: number,
    isLookup: boolean,
  ): PlannedTable<A> {
    const table = { id: this.tables.length, axes, size, left, right, projected, algebra, cost, isLookup };
    this.tables.push(table);
    this.cost += cost;
    this.listed = undefined;
    return table;
  }
}

function listOperations<A extends Axis>({ tables, stored }: Schedule<A>): Operation<A>[] {
  const results = new Set(stored);
  const operandsOf = ({ left, right }: PlannedTable<A>): PlannedTable<A>[] =>
    [...new Set([left, right])].filter((operand) => operand !== undefined);
  const makers: Operation<A>[] = [];
  const users = tables.map((): Operation<A>[] => []);
  for (const table of tables) {
    const kind = table.right ? 'combine' : table.left ? 'project' : 'load';
    makers.push({ kind, table, after: operandsOf(table).map(({ id }) => makers[id]) });
    for (const { id } of operandsOf(table)) users[id].push(makers[table.id]);
  }
  return makers.flatMap((maker) => {
    const steps = [maker];
    if (results.has(maker.table)) steps.push({ kind: 'store', table: maker.table, after: [maker] });
    for (const table of [...operandsOf(maker.table), maker.table]) {
      const after = [makers[table.id], ...users[table.id]];
      if (!results.has(table) && after.at(-1) === maker) steps.push({ kind: 'free', table, after });
    }
    return steps;
  });
}
