import { InputError } from '../engine/error.ts';

/** Each is documented in docs/limits.md. */
export const LIMITS = {
  fileBytes: 256 * 2 ** 20,
  unpackedBytes: 256 * 2 ** 20,
  filesInArchive: 10_000,
  nesting: 100,
  states: 10_000,
  tableCells: 2 ** 24,
  cellsInModel: 2 ** 26,
  objects: 2_000_000,
  linksPerObject: 1000,
  groundVariables: 4_000_000,
  jointCells: 1_000_000,
  joinSteps: 200_000_000,
} as const;

export function checkTableSize(name: string, cells: number): void {
  if (cells <= LIMITS.tableCells) return;
  const limit = LIMITS.tableCells.toLocaleString('en');
  throw new InputError(
    `The table of ${name} would have ${cells.toLocaleString('en')} cells, and the limit is ${limit}.`,
  );
}

export function checkLinkCount(name: string, k: number): void {
  if (!Number.isInteger(k) || k < 1 || k > LIMITS.linksPerObject)
    throw new InputError(`k of ${name} must be a whole number from 1 to ${LIMITS.linksPerObject}.`);
}
