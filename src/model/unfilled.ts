import { rowsWhere } from './rows.ts';

export const FEW_CASES = 5;
/** EM spreads fractions of a case everywhere. Less than this counts as none. */
const LEAST_CASES = 0.05;

export const hasNoCases = (cases: number): boolean => cases < LEAST_CASES;

/** A CPD of any kind, as far as its marks go. */
export interface Marked {
  /**
   * The edited rows, in rising order, whose numbers nobody has given or accepted. If absent, they are the rows of a
   * table that learning found no case for and left uniform.
   */
  readonly unfilled?: readonly number[];
}

type MaybeLearnt = Marked & { readonly values?: Float64Array; readonly cases?: Float64Array };

/** The rows that hold stand-in numbers. An attribute with no CPD has no other kind. */
export function unfilledRows(cpd: MaybeLearnt): readonly number[] {
  const { unfilled, values, cases } = cpd;
  if (unfilled || !values || !cases) return unfilled ?? [];
  const width = values.length / cases.length;
  const isUniform = (row: number): boolean =>
    values.subarray(row * width, (row + 1) * width).every((p) => p === values[row * width]);
  // A row that no case touched and that is not uniform still has the numbers that someone gave it.
  return rowsWhere(cases.length, (row) => width > 1 && hasNoCases(cases[row]) && (cases[row] > 0 || isUniform(row)));
}

export function unfilledTest(cpd: MaybeLearnt | null): (row: number) => boolean {
  const rows = cpd && new Set(unfilledRows(cpd));
  return (row) => rows?.has(row) ?? true;
}

export function withUnfilled<Cpd extends MaybeLearnt & { kind: string }>(cpd: Cpd, rows: readonly number[]): Cpd {
  const unmarked = { ...cpd, unfilled: undefined };
  return rows.length > 0 || unfilledRows(unmarked).length > 0 ? { ...cpd, unfilled: rows } : unmarked;
}
