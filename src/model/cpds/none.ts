import type { CpdKind } from './kind.ts';
import { remapTable } from './remap-table.ts';
import type { Shape } from './shape.ts';
import { checkSize, frequencies, groundTable, learnt, TABULAR, uniformRows } from './table.ts';

/** A uniform attribute keeps its arrows while its table is this small, so the structure shows as drawn. */
const MOST_UNIFORM_CELLS = 4096;

const isOneTable = ({ rowCount, states }: Shape): boolean =>
  rowCount === 1 || rowCount * states.length <= MOST_UNIFORM_CELLS;

/** No number has been given yet. The attribute is uniform, and its first number makes it a table. */
export const none: CpdKind<null> = {
  ...TABULAR,
  noun: 'uniform',
  isWhole: () => true,
  sumFault: () => undefined,
  rows: (_, shape) => uniformRows(shape),
  withRows: (_, __, values) => ({ kind: 'table', values }),
  expand: (_, shape) => uniformRows(shape),
  strengths: (_, { sizes }) => sizes.map(() => 0),
  remap(_, remapping, before, after) {
    // It stays without numbers, unless a new state must start at 0.
    if (!remapping.states.includes(-1)) return { cpd: null, misfit: 0, averagesLost: false };
    checkSize(after);
    return remapTable(uniformRows(before), null, remapping);
  },
  ground(_, shape) {
    if (isOneTable(shape)) return groundTable(uniformRows(shape), shape);
    const { cpd } = groundTable(new Float64Array(shape.states.length), shape);
    return { cpd, parents: (columns) => columns.filter(({ size }) => size === 1) };
  },
  isOneTable,
  learner: { fit: frequencies, learnt },
  write: () => [],
  read: () => undefined,
};
