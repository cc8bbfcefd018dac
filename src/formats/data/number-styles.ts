import { listOf } from '../../engine/error.ts';
import { isBlank, isNumeral } from '../../model/cells.ts';
import { excerpt } from '../errors.ts';
import type { RawTable } from './raw-table.ts';
import { isUnit } from './units.ts';

export type DecimalMark = '.' | ',';

/** Numbers as they are written with each decimal mark, where the other one may group thousands. */
const STYLES = {
  '.': /^[+−-]?(\d*|[1-9]\d{0,2}(([, '’]|\s)\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d+)?$/,
  ',': /^[+−-]?(\d*|[1-9]\d{0,2}(([. '’]|\s)\d{3})+)(,\d+)?$/,
};
/** Numbers that a single cell does not settle, or that are grouped by a point or a comma. */
const UNCLEAR = /^[+−-]?[1-9]\d{0,2}([.,]\d{2,3})*[.,]\d{3}([.,]\d+)?$/;
/** What spreadsheets, databases and statistics offices put for a missing number, beyond the marks of any column. */
const NO_NUMBER = /^(#[\p{L}\d/]+[!?]|#NV|[–—−…]|-{2,3}|\.{1,3}|n\.\s?[ad]\.?|<NA>|\\N)$/iu;

/** A number with a decimal point and no grouping. Any other text stays as it is. */
export function withDecimalMark(text: string, mark: DecimalMark): string {
  if (!STYLES[mark].test(text)) return text;
  return text.replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '').replace(',', '.');
}

/** The decimal marks that cells show beyond doubt: "0,75" and "1.250,5" show a comma, and "1,250" shows nothing. */
function marksIn(cells: Iterable<string>): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const text of cells) {
    const [fitsPoint, fitsComma] = [STYLES['.'].test(text), STYLES[','].test(text)];
    if (fitsPoint !== fitsComma) marks.add(fitsPoint ? '.' : ',');
  }
  return marks;
}

const onlyOf = (marks: Set<DecimalMark>): DecimalMark | undefined => (marks.size === 1 ? [...marks][0] : undefined);
const isNumberOrNone = (text: string): boolean => isBlank(text) || isNumeral(text) || NO_NUMBER.test(text);

/** For a column that does not show its own mark: the one in the table's other numbers, else the one its separator suggests. */
function markOfTable({ cells, separator }: RawTable, hasCommas: boolean): DecimalMark | undefined {
  const shown = marksIn(cells.filter((column) => column.every(isNumberOrNone)).flat());
  if (separator === ',' || separator === undefined) return shown.has('.') ? '.' : undefined;
  return onlyOf(shown) ?? (separator === ';' && hasCommas && shown.size === 0 ? ',' : undefined);
}

/** A text as a number and what stands beside it: "($5)" is -5 and "$", and "12 kg" is 12 and "kg". */
function numberAndUnit(text: string): { number: string; unit: string } {
  const wide = text.replace(/[\uff01-\uff5e]/g, (letter) => letter.normalize('NFKC'));
  // Accountants put a loss in brackets, and some programs put its sign last.
  const signed = wide.replace(/^\((.*\d.*)\)$|^(\d.*[.,]\d+)-$/, '-$1$2');
  if (isNumeral(signed)) return { number: signed, unit: '' };
  const [, sign, before, number, after] = /^([+−-]?)(\p{Sc}?)\s?([+−-]?\d[\d.,'’\s]*)(.*)$/u.exec(signed) ?? [];
  const unit = before + after;
  // A letter right after the digits is as likely part of a code, as in seat 12A.
  const isMeasure = number && (/^(\p{Sc}|%)$/u.test(unit) || ((/\s$/.test(number) || unit.length > 1) && isUnit(unit)));
  return isMeasure ? { number: sign + number.trim(), unit } : { number: text, unit: '' };
}

const LONGEST_NUMBER = 60;
const quoted = (texts: readonly string[]): string =>
  listOf(
    texts.map((text) => `"${excerpt(text)}"`),
    4,
  );

/**
 * A column's cells, with those numbers respelt that can only be read in view of the others. A column that holds text
 * stays as it is. So do the cells that are among a model's `states`, and, since a model does not tell its units,
 * numbers with any unit but a currency.
 */
export function plainNumbers(
  table: RawTable,
  position: number,
  report: string[],
  states?: readonly string[],
): readonly string[] {
  const cells = table.cells[position];
  const place = `In table ${table.name}, column ${table.header[position]}`;
  if (!cells.some((text) => /^\P{L}{0,3}\p{Nd}/u.test(text))) return cells;
  const known = new Set(states);
  const texts = [...new Set(cells)].filter((text) => !known.has(text) && !isBlank(text));
  const voids = texts.filter((text) => NO_NUMBER.test(text));
  const parts = texts
    .filter((text) => !NO_NUMBER.test(text))
    .map((text) => ({
      text,
      ...(isNumeral(text) || text.length > LONGEST_NUMBER ? { number: text, unit: '' } : numberAndUnit(text)),
    }));
  const words = new Set(parts.filter(({ number }) => !isNumeral(number)).map(({ text }) => text));
  if (!states && words.size > 0 && 4 * cells.filter((text) => words.has(text)).length <= cells.filter(isNumeral).length)
    report.push(`${place} holds numbers, but was read as text because of ${quoted([...words])}.`);
  const units = [...new Set(parts.map(({ unit }) => unit))].filter(Boolean);
  const hasOtherUnits = units.length > 1 || (states && units.some((unit) => !/\p{Sc}/u.test(unit)));
  if (words.size > 0 || hasOtherUnits) return cells;

  const mark = markOfColumn(
    table,
    parts.map(({ number }) => number),
    (remark) => report.push(`${place}, ${remark}`),
  );
  const changes = parts
    .map(({ text, number }) => [text, mark && UNCLEAR.test(number) ? withDecimalMark(number, mark) : number] as const)
    .filter(([text, number]) => text !== number);
  if (changes.length > 0) report.push(`${place}, numbers such as "${changes[0][0]}" were read as ${changes[0][1]}.`);
  if (voids.length > 0) report.push(`${place}, these count as empty: ${quoted(voids)}.`);
  const respelt = new Map([...changes, ...voids.map((text) => [text, ''] as const)]);
  return respelt.size > 0 ? cells.map((text) => respelt.get(text) ?? text) : cells;
}

/** Undefined if no number needs it, or nothing tells it. */
function markOfColumn(
  table: RawTable,
  numbers: readonly string[],
  remark: (text: string) => void,
): DecimalMark | undefined {
  const unclear = numbers.filter((text) => UNCLEAR.test(text));
  if (unclear.length === 0) return undefined;
  const own = marksIn(numbers);
  const withComma = unclear.find((text) => text.includes(','));
  const mark = own.size > 0 ? onlyOf(own) : markOfTable(table, withComma !== undefined);
  if (!mark && withComma)
    remark(
      `nothing tells whether the comma in "${withComma}" marks decimals or thousands, so it was not read as a number. Save the column with decimal points and no grouping.`,
    );
  else if (!mark && table.separator === ';')
    remark(`the point in "${unclear[0]}" was read as a decimal point, though it might group thousands.`);
  return mark;
}
