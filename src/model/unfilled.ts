import { sumOf } from './cpd.ts';
import type { ChanceAttribute, NoisyMaxCpd, TableCpd } from './model.ts';
import type { Schema } from './schema.ts';

export const FEW_CASES = 5;
/** EM spreads fractions of a case everywhere. Less than this counts as none. */
const LEAST_CASES = 0.05;

export const hasNoCases = (cases: number): boolean => cases < LEAST_CASES;

/** The rows of a table, or a noisy-MAX's row for each parent state and then its leak. */
export function editableRowCount(schema: Schema, { id, cpd }: ChanceAttribute): number {
  return cpd?.kind === 'noisyMax' ? sumOf(schema.columnSizes(id)) + 1 : schema.rowCount(id);
}

export function rowsWhere(count: number, test: (row: number) => boolean): number[] {
  const rows: number[] = [];
  for (let row = 0; row < count; row++) if (test(row)) rows.push(row);
  return rows;
}

/** The rows that hold stand-in numbers. An attribute with no CPD has no other kind. */
export function unfilledRows(cpd: TableCpd | NoisyMaxCpd): readonly number[] {
  if (cpd.unfilled || cpd.kind !== 'table' || !cpd.cases) return cpd.unfilled ?? [];
  const { values, cases } = cpd;
  const width = values.length / cases.length;
  const isUniform = (row: number): boolean =>
    values.subarray(row * width, (row + 1) * width).every((p) => p === values[row * width]);
  // A row that no case touched and that is not uniform still has the numbers that someone gave it.
  return rowsWhere(cases.length, (row) => width > 1 && hasNoCases(cases[row]) && (cases[row] > 0 || isUniform(row)));
}

export function unfilledTest(cpd: ChanceAttribute['cpd']): (row: number) => boolean {
  const rows = cpd && new Set(unfilledRows(cpd));
  return (row) => rows?.has(row) ?? true;
}

export function withUnfilled<Cpd extends TableCpd | NoisyMaxCpd>(cpd: Cpd, rows: readonly number[]): Cpd {
  const unmarked = { ...cpd, unfilled: undefined };
  return rows.length > 0 || unfilledRows(unmarked).length > 0 ? { ...cpd, unfilled: rows } : unmarked;
}
