import { statesOfCell } from '../engine/tensor/strides.ts';
import { checkTableSize } from './limits.ts';
import type { ChanceAttribute, NoisyMaxCpd } from './model.ts';
import type { Schema } from './schema.ts';

export const ROW_TOLERANCE = 1e-4;

export function sumOf(values: ArrayLike<number>, start = 0, count = values.length): number {
  let sum = 0;
  for (let i = start; i < start + count; i++) sum += values[i];
  return sum;
}

/** Each row scaled to sum to 1, as inference reads it. An all-zero row is uniform. */
export function normalisedRows(values: ArrayLike<number>, width: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let start = 0; start < values.length; start += width) {
    const sum = sumOf(values, start, width);
    for (let i = start; i < start + width; i++) result[i] = sum > 0 ? values[i] / sum : 1 / width;
  }
  return result;
}

export const oneHot = (width: number, state: number): number[] =>
  Array.from({ length: width }, (_, i) => Number(i === state));

/** The distribution of the stronger of two independent states. Sums of products only, so zeros stay exact. */
export function strongerOf(a: ArrayLike<number>, b: ArrayLike<number>, order: readonly number[]): number[] {
  const result = order.map(() => 0);
  let aBelow = 0;
  let bBelow = 0;
  for (const state of order) {
    result[state] = a[state] * (bBelow + b[state]) + aBelow * b[state];
    aBelow += a[state];
    bBelow += b[state];
  }
  return result;
}

export function effectRows(cpd: NoisyMaxCpd, dependencyId: string): Float64Array[] {
  const width = cpd.order.length;
  const values = normalisedRows(cpd.effects[dependencyId], width);
  return Array.from({ length: values.length / width }, (_, row) => values.subarray(row * width, (row + 1) * width));
}

/** An attribute's CPD written out in full. The result may be the model's own array, so it must not be changed. */
export function tableOf(schema: Schema, { id, states, cpd }: ChanceAttribute): Float64Array {
  if (cpd?.kind === 'table') return cpd.values;
  const rows = schema.rowCount(id);
  checkTableSize(schema.fullName(id), rows * states.length);
  const values = new Float64Array(rows * states.length).fill(1 / states.length);
  if (!cpd) return values;
  const sizes = schema.columnSizes(id);
  const effects = schema.dependenciesOf(id).map((dependency) => effectRows(cpd, dependency.id));
  const leak = normalisedRows(cpd.leak, states.length);
  for (let row = 0; row < rows; row++) {
    const causes = statesOfCell(sizes, row).map((state, i) => effects[i][state]);
    values.set(
      causes.reduce<ArrayLike<number>>((soFar, cause) => strongerOf(soFar, cause, cpd.order), leak),
      row * states.length,
    );
  }
  return values;
}

/** "frost = yes, pests = many" */
export function describeRow(schema: Schema, child: string, row: number): string {
  const dependencies = schema.dependenciesOf(child);
  return statesOfCell(schema.columnSizes(child), row)
    .map(
      (state, i) => `${schema.attribute(dependencies[i].parent).name} = ${schema.columnStates(dependencies[i])[state]}`,
    )
    .join(', ');
}
