import { tableCpd } from '../../engine/network/cpd.ts';
import { statesOfCell } from '../../engine/tensor/strides.ts';
import { checkTableSize } from '../limits.ts';
import { numberRows, tag, type ElementReader, type Tag } from '../markup.ts';
import { normalisedRows, rowsOffOne, rowsWhere, sumOf, widestGap } from '../rows.ts';
import { hasNoCases, unfilledTest, withUnfilled } from '../unfilled.ts';
import type { Counts, CpdKind, Fitted, GroundCpd, RowLayout, TableCpd } from './kind.ts';
import { remapTable } from './remap-table.ts';
import { describeRow, type Shape } from './shape.ts';

const layout: RowLayout = {
  count: ({ rowCount }) => rowCount,
  name(conditions, row) {
    const sizes = conditions.map(({ length }) => length);
    return statesOfCell(sizes, row)
      .map((state, i) => conditions[i][state])
      .join('; ');
  },
  behind: (_, row) => [row],
};

/** What is the same for every kind that is edited and grounded row by row. */
export const TABULAR = {
  isParametric: false,
  layout,
  withIds: <Cpd>(cpd: Cpd): Cpd => cpd,
  helperCount: (): number => 0,
  isOneTable: (): boolean => true,
};

export const table: CpdKind<TableCpd> = {
  ...TABULAR,
  noun: 'table',
  isWhole: ({ values }, { rowCount, states }) =>
    values instanceof Float64Array && values.length === rowCount * states.length,
  sumFault,
  rows: ({ values }) => values,
  withRows: (cpd, _, values) => ({ ...cpd, values }),
  expand: ({ values }) => values,
  convert: (given, shape) => given ?? unfilledTable(shape),
  strengths: ({ values }, shape) => strengthsIn(values, shape),
  remap(cpd, remapping, _, after) {
    checkSize(after);
    return remapTable(cpd.values, cpd, remapping);
  },
  ground: ({ values }, shape) => groundTable(values, shape),
  learner: { fit: frequencies, learnt },
  write: ({ values, cases }, shape) => [tableTag(values, shape), ...(cases ? [tag('Cases', {}, cases.join(' '))] : [])],
  read: readTable,
};

export const checkSize = ({ fullName, rowCount, states }: Shape): void =>
  checkTableSize(fullName, rowCount * states.length);

export function uniformRows(shape: Shape): Float64Array {
  checkSize(shape);
  return new Float64Array(shape.rowCount * shape.states.length).fill(1 / shape.states.length);
}

export function unfilledTable(shape: Shape): TableCpd {
  const values = uniformRows(shape);
  return { kind: 'table', values, unfilled: rowsWhere(shape.rowCount, () => true) };
}

function sumFault({ values }: TableCpd, shape: Shape): string | undefined {
  const width = shape.states.length;
  const [row, ...others] = rowsOffOne(values, width);
  if (row === undefined) return undefined;
  const sum = sumOf(values, row * width, width);
  const where = values.length > width ? `a row (${describeRow(shape, row)})` : 'a row';
  const fault = sum === 0 ? 'of zeros, taken as uniform' : `that sums to ${Number(sum.toPrecision(6))}, scaled to 1`;
  return `has ${where} ${fault}${others.length ? `, and ${others.length} more that do not sum to 1` : ''}.`;
}

/** The widest gap that changing one column makes between rows, averaged over the other columns' states. */
export function strengthsIn(values: Float64Array, { sizes, states: { length: width } }: Shape): number[] {
  const scaled = normalisedRows(values, width);
  return sizes.map((size, position) => {
    const stride = sizes.slice(position + 1).reduce((product, later) => product * later, width);
    const rowAt = (start: number): Float64Array => scaled.subarray(start, start + width);
    let total = 0;
    for (let block = 0; block < scaled.length; block += stride * size) {
      for (let start = block; start < block + stride; start += width)
        total += widestGap(Array.from({ length: size }, (_, state) => rowAt(start + state * stride)));
    }
    return total / (scaled.length / width / size);
  });
}

export const groundTable = (values: Float64Array, { fullName, states }: Shape): GroundCpd => ({
  cpd: tableCpd(fullName, values, states.length),
  parents: (columns) => columns,
});

/** A row with no case and no prior keeps its previous numbers. */
export function frequencies({ width, counts, prior, keptZeros, previous }: Counts): Float64Array {
  const values = counts.map((count, cell) => (keptZeros[cell] ? 0 : count + prior));
  for (let start = 0; start < values.length; start += width) {
    const total = sumOf(values, start, width);
    for (let cell = start; cell < start + width; cell++)
      values[cell] = total > 0 ? values[cell] / total : previous[cell];
  }
  return values;
}

/** A row with no case is filled only if it was so before, and still holds those numbers. */
export function learnt(
  before: TableCpd | null,
  { states: { length: width } }: Shape,
  { values, cases }: Fitted,
): TableCpd {
  const [old, now] = [before?.values ?? values, values].map((rows) => normalisedRows(rows, width));
  const wasUnfilled = unfilledTest(before);
  const hasMoved = (row: number): boolean =>
    now.subarray(row * width, (row + 1) * width).some((p, i) => Math.abs(p - old[row * width + i]) > 1e-9);
  const isUnfilled = (row: number): boolean =>
    width > 1 && hasNoCases(cases[row]) && (wasUnfilled(row) || hasMoved(row));
  return withUnfilled({ kind: 'table', values, cases }, rowsWhere(cases.length, isUnfilled));
}

export function tableTag(values: Float64Array, { states }: Shape, attributes: Tag['attributes'] = {}): Tag {
  const lines = numberRows(values, states.length).map((row) => `        ${row}\n`);
  return tag('TabularCPD', attributes, `\n${lines.join('')}      `);
}

export function readTable(distribution: ElementReader, shape: Shape): TableCpd | undefined {
  const { fullName, rowCount, states } = shape;
  const [[element], [cases]] = [distribution.children('TabularCPD'), distribution.children('Cases')];
  if (!element) return undefined;
  checkSize(shape);
  const values = element.matrix(fullName, rowCount, states.length);
  return { kind: 'table', values, ...(cases && { cases: new Float64Array(cases.probabilities(fullName, rowCount)) }) };
}
