import { parseDecimal } from '../engine/tensor/variable.ts';

/** Only what is certain or impossible reads as 100% or 0%. */
export function formatPercent(p: number): string {
  if (p === 0 || p === 1) return `${100 * p}%`;
  return p < 0.0005 ? '<0.1%' : p >= 0.9995 ? '>99.9%' : `${(100 * p).toFixed(1)}%`;
}

/** From a natural logarithm, since the probability of much evidence is too small for a double. */
export function formatLogProbability(log: number): string {
  if (log > Math.log(1e-3)) return String(Number(Math.exp(log).toPrecision(4)));
  const power = Math.floor(log / Math.LN10);
  const digits = Math.exp(log - power * Math.LN10).toFixed(2);
  return digits === '10.00' ? `1.00e${power + 1}` : `${digits}e${power}`;
}

/** Drops the last digits' noise, so that an average of 0.1 and 0.2 reads 0.15. */
export const tidyNumber = (value: number): number => Number(value.toPrecision(15));

export const formatNumber = (value: number, digits = 4): string => String(Number(value.toPrecision(digits)));
export const formatCount = (count: number): string =>
  count < 1e13 ? Math.round(count).toLocaleString('en') : count.toExponential(1);

/** A number with a decimal point or comma, or `inf`. NaN for anything else. */
export function parseTyped(text: string): number {
  const infinite = /^\s*([+-]?)(inf(inity)?|∞)\s*$/i.exec(text);
  return infinite ? Number(`${infinite[1]}Infinity`) : parseDecimal(text.replace(',', '.'));
}

/** Reads 0.25, 0,25, 25% and 1/4. NaN for anything that is no probability. */
export function parseProbability(text: string): number {
  const [, percent] = /^(.*)%\s*$/.exec(text) ?? [];
  const [numerator, denominator, extra] = text.split('/');
  const value =
    percent !== undefined
      ? Number((parseTyped(percent) / 100).toPrecision(15))
      : denominator === undefined
        ? parseTyped(text)
        : parseTyped(numerator) / parseTyped(denominator);
  return extra === undefined && value >= 0 && value <= 1 ? Math.abs(value) : NaN;
}
