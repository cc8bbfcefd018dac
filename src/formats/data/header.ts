import { isBlank, isNumeral } from '../../model/cells.ts';
import { nameMatcher } from './raw-table.ts';

export type Row = readonly string[];

export const filled = (row: Row): number => row.reduce((count, cell) => count + Number(cell !== ''), 0);
export const isKeyName = (title: string): boolean =>
  /(^|[\s_.-])(id|key|no|nr|code)\.?$|^#$/i.test(title) || /[a-z]I[Dd]$/.test(title);

/** Whether the rows have numbers in a column, and nothing else but blanks. */
export function holdsNumbers(rows: readonly Row[], column: number): boolean {
  const isEmpty = (row: Row): boolean => isBlank(row[column] ?? '');
  return !rows.every(isEmpty) && rows.every((row) => isEmpty(row) || isNumeral(row[column]));
}

/** A file's first rows, as one separator parts them. */
export interface Reading {
  readonly separator: string;
  readonly rows: readonly Row[];
}

/**
 * The header is the row, and the separator the one, under which most of the expected names appear. With no names to go
 * by, the separator is the one that fits most rows under a header. Of equal readings the first is taken.
 */
export function findHeader(
  readings: readonly Reading[],
  expected: readonly string[],
): { separator: string; row: number } {
  const match = nameMatcher(expected);
  const named = readings.flatMap(({ separator, rows }) =>
    rows.flatMap((cells, row) => {
      const known = new Set(cells.map(match).filter((column) => column >= 0)).size;
      return known > 0 ? [{ separator, row, score: known * 1e4 + cells.length }] : [];
    }),
  );
  const guessed = ({ separator, rows }: Reading): (typeof named)[number] => {
    const row = headerRowOf(rows);
    const header = rows[row] ?? [];
    // Under a line of text, a row of numbers alone is one column cut at its decimal commas.
    const isCut = row > 0 && separator === ',' && header.length === 2 && header.every(isNumeral);
    const fitting = rows.slice(row).filter(({ length }) => length > 1).length;
    return { separator, row, score: isCut ? -1 : header.length > 1 ? fitting : 0 };
  };
  return (named.length > 0 ? named : readings.map(guessed)).reduce((best, next) =>
    next.score > best.score ? next : best,
  );
}

/** The first row that is as wide as the table, and is no title or comment. */
function headerRowOf(rows: readonly Row[]): number {
  const isAside = (cells: Row, row: number): boolean =>
    filled(cells) === 0 ||
    /^(sep=.?|```\w*)$/i.test(cells.join('')) ||
    (cells[0].startsWith('# ') && !(rows[row + 1]?.length === cells.length && rows[row + 1].some(isNumeral)));
  const positions = [...rows.keys()].filter((row) => !isAside(rows[row], row));
  const width = usualWidth(positions.map((row) => rows[row]));
  const isNames = (row: number): boolean => {
    const [cells, next] = [rows[row], rows[row + 1] ?? []];
    if (filled(cells) < 2) return width < 2 || (width === 2 && cells[0] === '' && next[0] !== '');
    // Too few names are better refused than replaced by the first row of data.
    return cells.length >= width || (cells.length === width - 1 && next.some(isNumeral));
  };
  const first = positions.find(isNames) ?? positions[0] ?? 0;
  const full = positions.find((row) => row >= first && 2 * filled(rows[row]) > width) ?? first;
  return full > first && groupsNames(rows[first], rows[full], rows.slice(full + 1)) ? full : first;
}

/** The median width of the later rows, without the columns that all leave empty at the end. */
function usualWidth(rows: readonly Row[]): number {
  const widths = rows.slice(Math.floor(rows.length / 2)).map(({ length }) => length);
  const median = widths.sort((a, b) => a - b)[Math.floor(widths.length / 2)] ?? 0;
  return Math.min(median, Math.max(...rows.map((cells) => cells.findLastIndex(Boolean) + 1)));
}

/**
 * Whether the names are in `lower`, and `upper` only groups them. A group's title stands over its first column or over
 * each, so `upper` leaves columns without a name of their own.
 */
export function groupsNames(upper: Row, lower: Row, below: readonly Row[]): boolean {
  const named = lower.flatMap((name, column) => (name === '' ? [] : [column]));
  const gaps = named.filter((column) => !upper[column] || upper[column] === upper[column - 1]);
  const isName = (column: number): boolean =>
    !isNumeral(lower[column]) && !isBlank(lower[column]) && !below.some((row) => row[column] === lower[column]);
  return (
    gaps.length > 0 &&
    named.every(isName) &&
    named.some((column) => holdsNumbers(below, column) || (column === 0 && isKeyName(lower[0])))
  );
}

/** One name for each column from two rows. A name that occurs under several groups gets its group's title before it. */
export function joinedHeader(upper: Row, lower: Row): string[] {
  let group = '';
  return Array.from({ length: Math.max(upper.length, lower.length) }, (_, column) => {
    const name = lower[column];
    group = upper[column] || group;
    if (!name) return upper[column] ?? '';
    return lower.indexOf(name) === lower.lastIndexOf(name) ? name : `${group} ${name}`.trim();
  });
}
