import { isBlank, isNumeral } from '../../model/cells.ts';
import { filled, holdsNumbers, isKeyName, type Row } from './header.ts';
import { isLabelledSummary, isSubtotal, sumsUp } from './totals.ts';
import { isUnit } from './units.ts';

/** A row that is, or may be, something else than an object. */
export interface StrayRow {
  readonly row: number;
  /** Completes "it is…", or "it may be…" if the row is kept. */
  readonly kind: string;
  readonly isKept: boolean;
}

const MOST_CLOSING_ROWS = 4;
const NOTE = /^(```$|#\s|\*+\s*\p{L}|\(\d+ rows?|(sources?|notes?|quelle|fuente)\s*:)/iu;

/** The rows under a header that people add for other people: units, notes, totals. In doubt a row is kept. */
export function strayRows(header: Row, rows: readonly Row[]): StrayRow[] {
  if (header.length < 2 || rows.length < 2) return [];
  const strays = new Map<number, StrayRow>();
  const mark = (row: number, kind: string, isKept = false): void => void strays.set(row, { row, kind, isKept });
  const unmarked = (): number[] => [...rows.keys()].filter((row) => !strays.has(row));
  const at = (positions: readonly number[]): Row[] => positions.map((row) => rows[row]);

  const isLoneText = (cells: Row): boolean => cells[0] !== '' && filled(cells) === 1 && !isNumeral(cells[0]);
  const names = rows.filter((cells) => filled(cells) > 1).map(([name]) => name);
  const hasPhrases = names.some((name) => name.includes(' '));
  const isNumbered = names.length > 0 && names.every(isNumeral);
  rows.forEach((cells, row) => {
    if (header.every((title, column) => title === (cells[column] ?? ''))) mark(row, 'the header again');
    else if (!isLoneText(cells)) return;
    else if (NOTE.test(cells[0]) || (isNumbered && cells[0].split(' ').length > 2)) mark(row, 'a note');
  });

  const left = unmarked();
  let end = left.length;
  while (end > Math.max(1, left.length - MOST_CLOSING_ROWS) && isLabelledSummary(rows[left[end - 1]])) end--;
  const [first, ...others] = left.slice(0, end);
  if (others.length > 0 && holdsUnits(header, rows[first], at(others))) mark(first, 'a row of units');

  let group: Row[] = [];
  for (const row of left.filter((position) => !strays.has(position))) {
    if (!isSubtotal(rows[row]) || !sumsUp(rows[row], group)) group.push(rows[row]);
    else {
      mark(row, 'a row of totals');
      group = [];
    }
  }
  const body = left.slice(0, end).filter((row) => !strays.has(row));
  for (const row of left.slice(end).filter((position) => !strays.has(position))) {
    const isSummary = sumsUp(rows[row], at(body));
    mark(row, isSummary ? 'a row of totals' : 'a row of totals, though it does not add up', !isSummary);
    if (!isSummary) body.push(row);
  }
  if (end === left.length && body.length > 2) {
    const [last, above] = [rows[body.at(-1)!], at(body.slice(0, -1))];
    if (lacksKey(header, last, above) && sumsUp(last, above)) mark(body.at(-1)!, 'a row of totals');
  }

  for (const row of body)
    if (!strays.has(row) && isLoneText(rows[row]) && (isNumbered || (!hasPhrases && rows[row][0].includes(' '))))
      mark(row, 'a title or a note', true);
  return [...strays.values()].sort((a, b) => a.row - b.row);
}

/** Whether a row is empty in a column that names each of the others. */
function lacksKey(header: Row, cells: Row, others: readonly Row[]): boolean {
  return header.some((title, column) => {
    if (cells[column] || !(isKeyName(title) || (column === 0 && (title === '' || !holdsNumbers(others, 0)))))
      return false;
    const keys = new Set(others.map((row) => row[column] ?? ''));
    return keys.size === others.length && !keys.has('');
  });
}

function holdsUnits(header: Row, cells: Row, below: readonly Row[]): boolean {
  const given = [...cells.keys()].filter((column) => !isBlank(cells[column]));
  const isValue = (column: number): boolean => below.some((row) => row[column] === cells[column]);
  if (cells.some(isNumeral)) return false;
  const overNumbers = given.filter((column) => holdsNumbers(below, column));
  if (overNumbers.length === 0 || given.some(isValue)) return false;
  const units = new Set(given.filter((column) => isUnit(cells[column])).map((column) => cells[column]));
  return (
    given.every((column) => isUnit(cells[column])) ||
    (units.size > 1 && overNumbers.length > 1) ||
    lacksKey(header, cells, below)
  );
}
