import { isBlank, isNumeral, parseCellNumber } from '../../model/cells.ts';
import type { Row } from './header.ts';
import { withDecimalMark } from './number-styles.ts';

const TOTAL =
  /(^|\s)((sub-?)?total(s|e|es|t)?|totaal|sum(s|me|ma|a)?|som(me|a)?|(ins)?gesamt(summe|ergebnis)?|zwischensumme|celkem|razem|toplam|yhteensä|összesen|итого|всего|合計|合计|总计|합계)[\s:]|^(all|overall):?\s$/iu;
const MEAN = /^(mean|average|avg\.?|mittelwert|durchschnitt|moyenne|promedio|média):?$/iu;

/** Without a sign of currency or per cent. */
const bare = (cell: string): string => cell.replace(/^\p{Sc}\s*|\s*[\p{Sc}%]$/u, '');
const isText = (cell: string): boolean => !isBlank(cell) && !isNumeral(bare(cell));
const labelOf = (cells: Row): string => cells.find(isText) ?? '';

export const isLabelledSummary = (cells: Row): boolean => TOTAL.test(`${labelOf(cells)} `) || MEAN.test(labelOf(cells));

/** In the midst of a table, a bare "Total" is more likely a name. */
export const isSubtotal = (cells: Row): boolean =>
  cells.some((cell) => /^sub-?total|\stotal:?$|^total\s|^zwischensumme/i.test(cell));

/**
 * Whether a row holds no text but its label, and some number in it is the sum of the column above, or its mean if the
 * label says so. Under a label, the count of a column of texts will do.
 */
export function sumsUp(cells: Row, above: readonly Row[]): boolean {
  const label = labelOf(cells);
  if (cells.filter(isText).length > Number(isLabelledSummary(cells))) return false;
  return cells.some((cell, column) => {
    if (!isNumeral(bare(cell))) return false;
    const texts = above.map((row) => bare(row[column] ?? '')).filter((text) => !isBlank(text));
    if (!texts.some(isNumeral)) return label !== '' && texts.length > 1 && Number(cell) === texts.length;
    return (['.', ','] as const).some((mark) => {
      const stated = withDecimalMark(bare(cell), mark);
      const terms = texts.map((text) => withDecimalMark(text, mark)).filter(isNumeral);
      const numbers = terms.map(parseCellNumber);
      // One number is its own sum, which shows nothing.
      if (numbers.filter(Boolean).length < 2) return false;
      const sum = numbers.reduce((total, number) => total + number, 0);
      const isMean = MEAN.test(label);
      // A sheet shows rounded numbers and adds up the exact ones.
      const rounding = terms.reduce((total, term) => total + roundingOf(term) ** 2, 0) ** 0.5;
      const slack = isMean ? roundingOf(stated) || 0.5 : rounding && rounding + roundingOf(stated);
      return Math.abs(parseCellNumber(stated) - (isMean ? sum / numbers.length : sum)) <= slack + 1e-9 * Math.abs(sum);
    });
  });
}

/** Half a unit of the last decimal. Whole numbers count as exact. */
function roundingOf(text: string): number {
  const decimals = /\.(\d*[1-9]\d*)$/.exec(text)?.[1].length;
  return decimals ? 0.5 * 10 ** -decimals : 0;
}
