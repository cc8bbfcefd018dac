// Distributions over an attribute's states, laid row after row in one array.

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

export function rowsWhere(count: number, test: (row: number) => boolean): number[] {
  const rows: number[] = [];
  for (let row = 0; row < count; row++) if (test(row)) rows.push(row);
  return rows;
}

export const splitRows = (values: Float64Array, width: number): Float64Array[] =>
  Array.from({ length: values.length / width }, (_, row) => values.subarray(row * width, (row + 1) * width));

const faultyRows = new WeakMap<object, number[]>();

export function rowsOffOne(values: Float64Array | readonly number[], width: number): number[] {
  if (!faultyRows.has(values)) {
    const rows: number[] = [];
    for (let start = 0; start < values.length; start += width) {
      if (Math.abs(sumOf(values, start, width) - 1) > ROW_TOLERANCE * (1 + 1e-9)) rows.push(start / width);
    }
    faultyRows.set(values, rows);
  }
  return faultyRows.get(values)!;
}

/** The largest total variation distance between two of the rows. */
export function widestGap(rows: readonly Float64Array[]): number {
  let widest = 0;
  for (let i = 1; i < rows.length; i++) {
    for (let j = 0; j < i && widest < 1; j++) {
      let gap = 0;
      for (let state = 0; state < rows[i].length; state++) gap += Math.abs(rows[i][state] - rows[j][state]) / 2;
      widest = Math.max(widest, gap);
    }
  }
  return widest;
}
