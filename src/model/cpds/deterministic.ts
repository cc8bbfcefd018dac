import { formatNumber } from '../numbers.ts';
import { normalisedRows, splitRows } from '../rows.ts';
import { unfilledRows, unfilledTest, withUnfilled, type Marked } from '../unfilled.ts';
import type { CpdKind, TableCpd } from './kind.ts';
import { remapTable } from './remap-table.ts';
import type { Shape } from './shape.ts';
import { checkSize, groundTable, readTable, strengthsIn, tableTag, TABULAR, unfilledTable } from './table.ts';

/** The parents' states fix the attribute's. */
export interface DeterministicCpd extends Marked {
  readonly kind: 'deterministic';
  /** The state in each row of the table. */
  readonly outcomes: readonly number[];
}

export const deterministic: CpdKind<DeterministicCpd> = {
  ...TABULAR,
  noun: 'deterministic',
  isWhole: ({ outcomes }, { rowCount, states }) =>
    outcomes.length === rowCount && outcomes.every((state) => Number.isInteger(state) && state in states),
  sumFault: () => undefined,
  rows: expand,
  withRows: (_, { states }, values) => ifCertain({ kind: 'table', values }, states.length),
  expand,
  convert,
  strengths: (cpd, shape) => strengthsIn(expand(cpd, shape), shape),
  remap(cpd, remapping, before, after) {
    checkSize(after);
    const remapped = remapTable(expand(cpd, before), cpd, remapping);
    return { ...remapped, cpd: ifCertain(remapped.cpd, after.states.length) };
  },
  ground: (cpd, shape) => groundTable(expand(cpd, shape), shape),
  learner: null,
  write: (cpd, shape) => [tableTag(expand(cpd, shape), shape, { deterministic: true })],
  read: (distribution, shape) =>
    distribution.children('TabularCPD')[0]?.flag('deterministic')
      ? ifCertain(readTable(distribution, shape)!, shape.states.length)
      : undefined,
};

function expand({ outcomes }: DeterministicCpd, { states: { length: width } }: Shape): Float64Array {
  const values = new Float64Array(outcomes.length * width);
  outcomes.forEach((state, row) => (values[row * width + state] = 1));
  return values;
}

/** The table as a deterministic CPD if each of its rows is certain of one state, or else as it is. */
export function ifCertain(table: TableCpd, width: number): DeterministicCpd | TableCpd {
  const outcomes: number[] = [];
  for (const [cell, p] of table.values.entries()) {
    if (p === 0) continue;
    if (p !== 1 || Math.floor(cell / width) !== outcomes.length) return table;
    outcomes.push(cell % width);
  }
  if (outcomes.length * width !== table.values.length) return table;
  return withUnfilled({ kind: 'deterministic', outcomes }, unfilledRows(table));
}

function convert(given: TableCpd | null, shape: Shape, say: (notice: string) => void): DeterministicCpd {
  const [table, width] = [given ?? unfilledTable(shape), shape.states.length];
  const wasUnfilled = unfilledTest(table);
  const unfilled: number[] = [];
  let misfit = 0;
  const outcomes = splitRows(normalisedRows(table.values, width), width).map((chances, row) => {
    const most = Math.max(...chances);
    if (wasUnfilled(row) || chances.indexOf(most) !== chances.lastIndexOf(most)) unfilled.push(row);
    if (!wasUnfilled(row)) misfit = Math.max(misfit, 1 - most);
    return chances.indexOf(most);
  });
  if (misfit > 0)
    say(
      `Each row of ${shape.name} now gives its most probable state, which moves a probability by up to ${formatNumber(misfit, 2)}. Undo brings the numbers back.`,
    );
  return withUnfilled({ kind: 'deterministic', outcomes }, unfilled);
}
