import { InputError, MemoryBudgetError } from '../error.ts';
import { Arena, type KernelSet } from '../kernels/arena.ts';
import { writeLoops } from '../kernels/loops.ts';
import { contractLookup, type Placed } from '../kernels/reference.ts';
import { LOG_MAX_PRODUCT, LOG_SUM_PRODUCT, MAX_PRODUCT } from '../tensor/algebra.ts';
import { drive, finish, type Work, type WorkOptions } from '../work.ts';
import { planMemory, usableBytes, type MemoryPlan } from './memory.ts';
import { Scaling } from './scaling.ts';
import type { PlannedTable, Schedule } from './schedule.ts';

export interface RunOptions {
  /** In bytes; 2 GB by default, and never more than 4 GB. */
  readonly memoryBudget?: number;
  readonly kernels?: KernelSet;
}

/** Writes an input's numbers straight into the arena. */
export type InputSource = (cells: Float64Array, at: number) => void;

const COST_BETWEEN_PAUSES = 2 ** 21;
const COST_OF_A_CALL = 256;
const NO_AXES: readonly never[] = [];

/** Carries out a schedule. After an input changes, the next run recomputes only what depends on it. */
export class Runner {
  /** How many tables the last run computed or loaded. */
  recomputed = 0;
  private readonly memory: MemoryPlan;
  private readonly tables: readonly PlannedTable[];
  private readonly wanted: KernelSet;
  private readonly sources: (InputSource | undefined)[];
  /** The run in which each table was last computed; 0 when it has no value. */
  private readonly computedIn: number[];
  private runs = 0;
  private arena: Arena | undefined;
  private scaling: Scaling | undefined;
  private inLogs = false;

  /** Throws `MemoryBudgetError`, without allocating, if the schedule does not fit. */
  constructor(
    private readonly schedule: Schedule,
    { memoryBudget, kernels = 'simd' }: RunOptions = {},
  ) {
    const budget = usableBytes(memoryBudget);
    this.memory = planMemory(schedule, budget);
    if (!(this.memory.bytes <= budget)) throw new MemoryBudgetError(this.memory.bytes, budget);
    this.tables = schedule.tables.slice();
    this.wanted = kernels;
    this.sources = new Array<InputSource | undefined>(this.tables.length).fill(undefined);
    this.computedIn = new Array<number>(this.tables.length).fill(0);
  }

  /** The memory that a run takes. */
  get bytes(): number {
    return this.memory.bytes;
  }

  /** The kernels that the last run used. */
  get kernels(): KernelSet {
    return this.inLogs ? 'typescript' : (this.arena?.kernels ?? this.wanted);
  }

  set(input: PlannedTable, values: ArrayLike<number>): this {
    if (input.left || this.tables[input.id] !== input) throw new InputError('That is no input of this schedule.');
    if (values.length !== input.size)
      throw new InputError(`The input needs ${input.size} numbers, not ${values.length}.`);
    const copy = Float64Array.from(values);
    this.supply(input, (cells, at) => cells.set(copy, at));
    return this;
  }

  /** A copy of a stored table's numbers, in the order of its axes, computed first if need be. */
  get(table: PlannedTable): Float64Array {
    if (!this.schedule.stored.includes(table)) throw new InputError('Only a stored table can be read.');
    if (this.arena?.owner !== this || this.computedIn.includes(0)) finish(this.work());
    const at = this.memory.positions[table.id];
    return this.arena!.cells.slice(at, at + table.size);
  }

  run(options?: WorkOptions): Promise<void> {
    return drive(this.work(), options);
  }

  /** @internal */
  supply(input: PlannedTable, source: InputSource): void {
    this.sources[input.id] = source;
    this.computedIn[input.id] = 0;
  }

  /** @internal Guards a sum- or max-product of numbers that are not negative against underflow. */
  guardRange(): this {
    this.scaling = new Scaling(this.tables.length);
    return this;
  }

  /** @internal */
  logAt(table: PlannedTable, cell: number): number {
    const value = this.arena!.cells[this.memory.positions[table.id] + cell];
    return this.inLogs ? value : Math.log(value) + this.scaling!.logScale(table);
  }

  /** @internal Writes a table, scaled to sum to 1, to `target` at `start` plus each cell's `spread` or own index. */
  readNormalised(table: PlannedTable, target: Float64Array, start: number, spread?: readonly number[]): void {
    const { cells } = this.arena!;
    const at = this.memory.positions[table.id];
    let total = 0;
    let top = -Infinity;
    if (this.inLogs) for (let i = 0; i < table.size; i++) top = Math.max(top, cells[at + i]);
    for (let i = 0; i < table.size; i++) total += this.inLogs ? Math.exp(cells[at + i] - top) : cells[at + i];
    for (let i = 0; i < table.size; i++) {
      target[start + (spread ? spread[i] : i)] = (this.inLogs ? Math.exp(cells[at + i] - top) : cells[at + i]) / total;
    }
  }

  /** @internal */
  *work(): Work<void> {
    const arena = this.claim();
    arena.busy = true;
    this.recomputed = 0;
    try {
      const cursor = { next: 0, cost: 0 };
      this.runs++;
      while (!this.advance(arena, cursor))
        yield cursor.cost / (this.schedule.cost + COST_OF_A_CALL * this.tables.length);
    } finally {
      arena.busy = false;
    }
  }

  private claim(): Arena {
    if (this.arena?.owner === this) {
      if (!this.memory.keepsAll && this.computedIn.includes(0)) this.computedIn.fill(0);
      return this.arena;
    }
    const arena = (this.arena = Arena.claim(this.wanted, this, this.memory.bytes / 8));
    this.computedIn.fill(0);
    for (const { id, axes, projected, left, right } of this.tables) {
      if (left) writeLoops(arena.program, this.memory.loops[id], axes, projected, left.axes, right?.axes ?? NO_AXES);
    }
    return arena;
  }

  /** Computes stale tables for a while. True when none is left. */
  private advance(arena: Arena, cursor: { next: number; cost: number }): boolean {
    const { tables, computedIn } = this;
    for (let spent = 0; cursor.next < tables.length;) {
      if (spent > COST_BETWEEN_PAUSES) return false;
      const table = tables[cursor.next++];
      const { id, left, right } = table;
      cursor.cost += table.cost + COST_OF_A_CALL;
      const age = computedIn[id];
      if (age > 0 && !(left && (computedIn[left.id] > age || (right && computedIn[right.id] > age)))) continue;
      if (left) this.compute(arena, table, left, right);
      else this.load(arena, table);
      computedIn[id] = this.runs;
      this.recomputed++;
      spent += table.cost + COST_OF_A_CALL;
      if (this.scaling && !this.inLogs && !this.scaling.record(table, arena.cells, this.memory.positions[id])) {
        this.inLogs = true;
        computedIn.fill(0);
        cursor.next = cursor.cost = 0;
      }
    }
    return true;
  }

  private load(arena: Arena, table: PlannedTable): void {
    const source = this.sources[table.id];
    if (!source) throw new InputError(`Input ${table.id} of the schedule has not been set.`);
    const { cells } = arena;
    const at = this.memory.positions[table.id];
    source(cells, at);
    if (table.isLookup) return;
    if (this.inLogs) for (let cell = at; cell < at + table.size; cell++) cells[cell] = Math.log(cells[cell]);
    else arena.measure(at, table.size);
  }

  private compute(arena: Arena, table: PlannedTable, left: PlannedTable, right: PlannedTable | undefined): void {
    const { positions, loops, scratch } = this.memory;
    const out = positions[table.id];
    const algebra = !this.inLogs ? table.algebra : table.algebra === MAX_PRODUCT ? LOG_MAX_PRODUCT : LOG_SUM_PRODUCT;
    if (left.isLookup || right?.isLookup) {
      const [lookup, other] = left.isLookup ? [left, right] : [right!, left];
      contractLookup(
        arena.cells,
        this.placed(lookup),
        other && this.placed(other),
        this.placed(table),
        algebra,
        this.inLogs,
      );
      arena.measure(out, table.size);
    } else {
      arena.contract(
        loops[table.id],
        scratch,
        positions[left.id],
        right ? positions[right.id] : -1,
        out,
        table.size,
        algebra,
      );
    }
  }

  private placed({ id, axes }: PlannedTable): Placed {
    return { axes, at: this.memory.positions[id] };
  }
}
