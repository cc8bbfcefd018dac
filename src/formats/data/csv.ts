import Papa from 'papaparse';
import { InputError } from '../../engine/error.ts';
import { parseDecimal } from '../../engine/tensor/variable.ts';
import { LIMITS } from '../../model/limits.ts';
import { excerpt, LineError } from '../errors.ts';
import { SEPARATORS } from './detect-table.ts';
import { nameMatcher, type RawTable } from './raw-table.ts';

const ROWS_SEARCHED_FOR_HEADER = 60;

/** A spreadsheet runs a cell that starts like this as a formula, unless an apostrophe goes before it. */
const FORMULA = /^'*[=+\-@\t\r]/;

const parse = (text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> =>
  Papa.parse<string[]>(text, { delimiter, newline: '\n', preview });
const filled = (row: readonly string[]): number => row.reduce((count, cell) => count + Number(cell.trim() !== ''), 0);

function cleaned(cell: string): string {
  // A parser takes a quote after ", " as part of the text.
  const text = /^\s+".*"\s*$/s.test(cell) ? cell.trim().slice(1, -1).replaceAll('""', '"').trim() : cell.trim();
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** The header is the row, and the separator the one, under which most of the expected names appear. */
function findHeader(text: string, expected: readonly string[]): { delimiter: string; row: number } {
  const match = nameMatcher(expected);
  let best = { delimiter: ',', row: 0, score: -1 };
  for (const delimiter of SEPARATORS) {
    parse(text.slice(0, 200_000), delimiter, ROWS_SEARCHED_FOR_HEADER).data.forEach((cells, row, rows) => {
      const known = new Set(cells.map((cell) => match(cleaned(cell))).filter((column) => column >= 0)).size;
      // With no names to go by, it is the first of the widest rows that the next one matches in width.
      const isRegular = rows.slice(row + 1).find(filled)?.length === cells.length;
      const score =
        known * 1e4 +
        (known > 0 ? 0 : Number(isRegular) * 1e3) +
        Math.min(999, known > 0 ? cells.length : filled(cells) > 1 || cells.length === 1 ? cells.length : 0);
      if (filled(cells) > 0 && score > best.score && !/^sep=.?$/i.test(cells.join(delimiter)))
        best = { delimiter, row, score };
    });
  }
  return best;
}

/** Counts lines, which takes a fraction of the time that parsing them would. */
function checkLength(text: string): void {
  let room = LIMITS.objects + ROWS_SEARCHED_FOR_HEADER;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1))
    if (--room < 0) throw new InputError(`The table has more than ${LIMITS.objects.toLocaleString('en')} lines.`);
}

export function readCsv(name: string, text: string, expected: readonly string[], report: string[]): RawTable {
  checkLength(text);
  const { delimiter, row: headerRow } = findHeader(text, expected);
  const { data, errors } = parse(text, delimiter);

  const lineOf = (row: number): number =>
    data.slice(0, row).reduce((line, cells) => line + cells.join('').split('\n').length, 1);
  const damage = errors.find(({ row = 0 }) => row >= headerRow);
  if (damage) throw new LineError(lineOf(damage.row ?? 0), 'a quotation mark is out of place or never closed.');
  if (!data.some(filled)) throw new InputError('The file is empty.');

  const header = data[headerRow].map(cleaned);
  const cells = header.map((): string[] => []);
  let short = 0;
  for (let row = headerRow + 1; row < data.length; row++) {
    const values = data[row];
    if (filled(values) === 0) continue;
    const extra =
      values.length > header.length ? values.slice(header.length).find((cell) => cell.trim() !== '') : undefined;
    if (extra !== undefined)
      throw new LineError(
        lineOf(row),
        `the row has more cells than the header's ${header.length}: "${excerpt(extra.trim())}" has no column.`,
      );
    if (values.length <= header.findLastIndex(Boolean)) short++;
    for (let column = 0; column < header.length; column++) cells[column].push(cleaned(values[column] ?? ''));
  }
  const title = data.slice(0, headerRow).find(filled);
  if (title)
    report.push(`In ${name}, the text above the header was passed over: "${excerpt(title.join(' ').trim())}".`);
  if (short > 0)
    report.push(`In ${name}, ${short} row(s) have fewer cells than the header. The missing cells count as empty.`);
  return { name, header, cells };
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
