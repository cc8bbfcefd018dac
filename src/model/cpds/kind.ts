import type { Cpd as EngineCpd } from '../../engine/network/cpd.ts';
import type { Variable } from '../../engine/tensor/variable.ts';
import type { Id } from '../described.ts';
import type { ElementReader, Tag } from '../markup.ts';
import type { Marked } from '../unfilled.ts';
import type { Remapped, Remapping } from './remapping.ts';
import type { Shape } from './shape.ts';

/** The form that a CPD of any kind can take, and falls back on when it no longer fits its own. */
export interface TableCpd extends Marked {
  readonly kind: 'table';
  /** As the user wrote them: a row per combination of the parents' columns, the last varying fastest. */
  readonly values: Float64Array;
  /** After learning, the cases behind each row. */
  readonly cases?: Float64Array;
}

/** The rows that the user edits, and that marks refer to. Each has a number for each state. */
export interface RowLayout {
  count(shape: Shape): number;
  /** `conditions` has a text for each state of each column, such as "frost = yes". */
  name(conditions: readonly (readonly string[])[], row: number): string;
  /** The edited rows from which a row of the full table follows. */
  behind(shape: Shape, tableRow: number): readonly number[];
}

/** A CPD as the ground network holds it. It is made once for all objects of a class. */
export interface GroundCpd {
  readonly cpd: EngineCpd;
  /** One object's parents under `cpd`, from the variables of its columns. */
  parents(
    columns: Variable[],
    helpers: { add(size: number, parents: readonly Variable[], cpd: EngineCpd): Variable },
  ): Variable[];
}

/** The cases that fall on each cell of the full table. */
export interface Counts {
  readonly width: number;
  readonly counts: Float64Array;
  /** A pseudo-count for each cell. */
  readonly prior: number;
  /** 1 for each cell that must stay at zero. */
  readonly keptZeros: Uint8Array;
  /** The table so far. */
  readonly previous: Float64Array;
}

export interface Fitted {
  readonly values: Float64Array;
  /** Behind each row. */
  readonly cases: Float64Array;
}

export interface Learner<Cpd> {
  /** The full table, among those of this kind, that best explains the counts. EM calls it at each step. */
  fit(counts: Counts): Float64Array;
  /** What to keep of the last fit. */
  learnt(before: Cpd, shape: Shape, fitted: Fitted): Cpd | TableCpd;
}

/** All that one kind of CPD does. */
export interface CpdKind<Cpd> {
  /** Its name within a sentence. */
  readonly noun: string;
  /** Its numbers are not the table's, but few parameters from which the table follows. */
  readonly isParametric: boolean;

  /** Whether a stored one fits its shape. It may throw if parts are missing. */
  isWhole(cpd: Cpd, shape: Shape): boolean;
  /** What scaling its rows to 1 would mend, to follow the attribute's name. */
  sumFault(cpd: Cpd, shape: Shape): string | undefined;

  readonly layout: RowLayout;
  /** Like `expand`, it may give the model's own array, which must not be changed. */
  rows(cpd: Cpd, shape: Shape): Float64Array;
  withRows(cpd: Cpd, shape: Shape, rows: Float64Array): NonNullable<Cpd> | TableCpd;
  /** The full table. Throws `InputError` if that would be too large. */
  expand(cpd: Cpd, shape: Shape): Float64Array;
  /** The nearest of this kind to a table, or a start where there is none. Absent if the user cannot pick the kind. */
  convert?(table: TableCpd | null, shape: Shape, say: (notice: string) => void): Cpd;
  /** Of each column's influence, from 0 to 1. */
  strengths(cpd: Cpd, shape: Shape): number[];

  /** Carries the numbers over an edit to the structure. */
  remap(cpd: Cpd, remapping: Remapping, before: Shape, after: Shape): Remapped<Cpd | TableCpd>;
  /** For a copy, whose dependencies have new ids. */
  withIds(cpd: Cpd, newIdOf: (id: Id) => Id): Cpd;

  ground(cpd: Cpd, shape: Shape): GroundCpd;
  /** How many helpers its `parents` adds for one object. */
  helperCount(shape: Shape): number;
  /** Whether it is grounded as its full table over its columns. */
  isOneTable(shape: Shape): boolean;

  /** Null if learning leaves this kind alone. */
  readonly learner: Learner<Cpd> | null;

  /** The content of its `<LocalDistribution>`. */
  write(cpd: Cpd, shape: Shape): Tag[];
  /** Undefined if that holds another kind. */
  read(distribution: ElementReader, shape: Shape): NonNullable<Cpd> | TableCpd | undefined;
}
