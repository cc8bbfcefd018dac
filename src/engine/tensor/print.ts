import { statesOfCell } from './strides.ts';
import type { Variable } from './variable.ts';

/** A text table with a column per state of the last variable and a row per combination of the others. */
export function printTensor(variables: readonly Variable[], values: Float64Array): string {
  const show = (value: number): string => String(Number(value.toPrecision(6)));
  const last = variables.at(-1);
  if (!last) return show(values[0]);
  const others = variables.slice(0, -1);
  const sizes = others.map(({ size }) => size);
  const rows = [[...others.map(({ name }) => name), ...last.states.map((state) => `${last.name}=${state}`)]];
  for (let row = 0; row < values.length / last.size; row++) {
    const labels = statesOfCell(sizes, row).map((state, i) => others[i].states[state]);
    rows.push([...labels, ...Array.from(values.subarray(row * last.size, (row + 1) * last.size), show)]);
  }
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  return rows
    .map((row) =>
      row
        .map((text, column) => text.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
