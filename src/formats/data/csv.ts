import Papa from 'papaparse';
import { InputError } from '../../engine/error.ts';
import { parseDecimal } from '../../engine/tensor/variable.ts';
import type { Work } from '../../engine/work.ts';
import { isNumeral } from '../../model/cells.ts';
import { LIMITS } from '../../model/limits.ts';
import { excerpt, LineError } from '../errors.ts';
import { SEPARATORS } from './detect-table.ts';
import { filled, findHeader, groupsNames, holdsNumbers, joinedHeader, type Row } from './header.ts';
import { nameMatcher, type RawTable } from './raw-table.ts';
import { strayRows } from './stray-rows.ts';

const ROWS_SEARCHED_FOR_HEADER = 60;
const MOST_ROWS_REPORTED = 10;

/** A spreadsheet runs a cell that starts like this as a formula, unless an apostrophe goes before it. */
const FORMULA = /^'*[=+\-@\t\r]/;

const parse = (text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> =>
  Papa.parse<string[]>(text, { delimiter, newline: '\n', preview });

function cleaned(written: string): string {
  // Fixed-width exports pad with NUL, and web pages leave spaces of no width.
  const cell = written.replace(/[\0\u200b\ufeff]/g, '');
  // A parser takes a quote after ", " as part of the text.
  const text = /^\s+".*"\s*$/s.test(cell) ? cell.trim().slice(1, -1).replaceAll('""', '"').trim() : cell.trim();
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** Counts lines, which takes a fraction of the time that parsing them would. */
function checkLength(text: string, headerLines: number): void {
  let room = LIMITS.objects + headerLines;
  for (let at = 0; at >= 0 && at < text.length - 1; at = text.indexOf('\n', at + 1))
    if (--room < 0) throw new InputError(`The table has more than ${LIMITS.objects.toLocaleString('en')} lines.`);
}

const shown = (cells: Row): string => `"${excerpt(cells.filter(Boolean).join(' '))}"`;

export function* readCsv(name: string, text: string, expected: readonly string[], report: string[]): Work<RawTable> {
  const firstRows = (delimiter: string): Row[] =>
    parse(text.slice(0, 200_000), delimiter, ROWS_SEARCHED_FOR_HEADER).data.map((cells) => cells.map(cleaned));
  const readings = SEPARATORS.map((separator) => ({ separator, rows: firstRows(separator) }));
  const { separator, row: found } = findHeader(readings, expected);
  checkLength(text, found + 1);
  const { data, errors } = parse(text, separator);
  yield 0.2;
  let nextLine = 1;
  const lines = data.map((cells) => {
    const line = nextLine++;
    cells.forEach((cell, column) => {
      if (cell.includes('\n')) nextLine += cell.split('\n').length - 1;
      cells[column] = cleaned(cell);
    });
    return line;
  });
  yield 0.4;
  const damage = errors.find(({ row = 0 }) => row >= found);
  if (damage) throw new LineError(lines[damage.row ?? 0], 'a quotation mark is out of place or never closed.');
  if (!data.some(filled)) throw new InputError('The file is empty.');

  const { header, first, last } = headerAround(data, found, expected);
  const title = data.slice(0, first).find(filled);
  if (title) report.push(`In ${name}, the text above the header was passed over: ${shown(title)}.`);
  if (first < last)
    report.push(`In ${name}, line ${lines[first]} was taken as titles of groups of columns: ${shown(data[first])}.`);

  if (
    header.length > 1 &&
    header.every(
      (title, column) =>
        isNumeral(title) === holdsNumbers(data.slice(last + 1, last + ROWS_SEARCHED_FOR_HEADER), column),
    ) &&
    header.some(isNumeral)
  )
    report.push(`In ${name}, line ${lines[last]} was taken as the columns' names, but may be data: ${shown(header)}.`);

  const positions = [...data.keys()].filter((row) => row > last && filled(data[row]) > 0);
  const strays = strayRows(
    header,
    positions.map((row) => data[row]),
  ).map((stray) => ({ ...stray, row: positions[stray.row] }));
  yield 0.8;
  for (const isKept of [false, true]) {
    const some = strays.filter((stray) => stray.isKept === isKept);
    const verdict = isKept ? 'was kept as data, but may be' : 'was left out as';
    for (const { row, kind } of some.slice(0, MOST_ROWS_REPORTED))
      report.push(`In ${name}, line ${lines[row]} ${verdict} ${kind}: ${shown(data[row])}.`);
    if (some.length > MOST_ROWS_REPORTED)
      report.push(
        `In ${name}, ${some.length - MOST_ROWS_REPORTED} more such lines were ${isKept ? 'kept' : 'left out'}.`,
      );
  }
  const leftOut = new Set(strays.filter(({ isKept }) => !isKept).map(({ row }) => row));
  const kept = positions.filter((row) => !leftOut.has(row));

  for (const row of kept) {
    const extra = data[row].find((cell, column) => column >= header.length && cell !== '');
    if (extra !== undefined)
      throw new LineError(
        lines[row],
        `the row has more cells than the header's ${header.length}: "${excerpt(extra)}" has no column.`,
      );
  }
  const lastNamed = header.findLastIndex(Boolean);
  const short = kept.filter((row) => data[row].length <= lastNamed).length;
  if (short > 0)
    report.push(`In ${name}, ${short} row(s) have fewer cells than the header. The missing cells count as empty.`);
  const cells = header.map((_, column) => kept.map((row) => data[row][column] ?? ''));
  return { name, header, cells, separator };
}

/** The header, with the row above or below the one that was found if the two belong together. */
function headerAround(
  data: readonly Row[],
  row: number,
  expected: readonly string[],
): { header: Row; first: number; last: number } {
  const match = nameMatcher(expected);
  const known = (cells: Row): number => cells.filter((cell) => match(cell) >= 0).length;
  const below = data.slice(row + 2, row + ROWS_SEARCHED_FOR_HEADER);
  const first = [row, row - 1].find((top) => {
    const [upper, lower] = [data[top], data[top + 1]];
    if (!upper || !lower) return false;
    if (known(data[row]) > 0) return known(joinedHeader(upper, lower)) > known(data[row]);
    if (top === row) return groupsNames(upper, lower, below);
    const lacksName = (name: string, column: number): boolean =>
      name === '' ? upper[column] !== '' && filled(upper) > 1 : lower.indexOf(name) < column;
    return upper.length === lower.length && filled(upper) > 0 && lower.some(lacksName);
  });
  if (first === undefined) return { header: data[row], first: row, last: row };
  return { header: joinedHeader(data[first], data[first + 1]), first, last: first + 1 };
}

const inert = (cell: string | number): string =>
  typeof cell === 'string' && FORMULA.test(cell) && Number.isNaN(parseDecimal(cell.replace(',', '.')))
    ? `'${cell}`
    : String(cell);

/** With a byte-order mark, without which Excel misreads UTF-8. */
export function writeCsv(rows: readonly (readonly (string | number)[])[]): string {
  return `\ufeff${Papa.unparse(
    rows.map((row) => row.map(inert)),
    { newline: '\r\n' },
  )}\r\n`;
}

/** The form in which spreadsheets put cells on the clipboard. */
export const writeTabbed = (rows: readonly (readonly string[])[]): string =>
  Papa.unparse(
    rows.map((row) => row.map(inert)),
    { delimiter: '\t', newline: '\n' },
  );

export function readTabbed(text: string): string[][] {
  return parse(text.replace(/\r\n?/g, '\n').replace(/\n$/, ''), '\t').data.map((row) => row.map(cleaned));
}
