import { discretized } from '../../engine/tensor/variable.ts';
import { BINARY, integerDomain, type Domain } from '../../model/attributes/domain.ts';
import { comparable, foldCase, isBlank, parseCellNumber } from '../../model/cells.ts';

const MOST_STATES = 12;
const MOST_SPELLINGS = 1000;
const INTERVALS = 4;

/** Guesses a column's states from its values. Undefined if they are too many to be states. */
export function guessDomain(name: string, cells: readonly string[]): Domain | undefined {
  const spellings = new Set(cells);
  // Beside a plus, a minus is a result and no mark for a missing one.
  const isValue = (text: string): boolean => !isBlank(text) || (text === '-' && spellings.has('+'));
  const given = cells.filter(isValue);
  const texts = [...spellings].filter(isValue);
  // Spares a long column of names the comparisons below.
  if (texts.length > MOST_SPELLINGS && texts.some((text) => Number.isNaN(parseCellNumber(text)))) return undefined;
  const areCodes = texts.some((text) => /^0\d+$/.test(text) && spellings.has(text.replace(/^0+(?=\d)/, '')));
  const distinct = [
    ...new Map(texts.toReversed().map((text) => [areCodes ? foldCase(text) : comparable(text), text.trim()])).values(),
  ];
  const numbers = distinct.map(parseCellNumber).sort((a, b) => a - b);
  if (areCodes || numbers.some(Number.isNaN)) {
    const isCategory = distinct.length <= 2 * MOST_STATES && (distinct.length < given.length || distinct.length <= 2);
    return isCategory ? { type: 'enumerated', states: distinct.sort() } : undefined;
  }
  if (numbers.every((x) => x === 0 || x === 1)) return BINARY;
  const [lowest, highest] = [numbers[0], numbers.at(-1)!];
  if (numbers.every(Number.isSafeInteger) && highest - lowest < MOST_STATES)
    return integerDomain(name, lowest, highest);
  if (numbers.length <= MOST_STATES / 2)
    return { type: 'enumerated', states: numbers.map((x) => String(x).replace('Infinity', 'inf')) };
  const ticks = ticksFor(Float64Array.from(given, parseCellNumber).sort());
  return { type: 'discretized', states: discretized(name, ticks).states, ticks };
}

/** Intervals of about equal counts. A value that would fill one alone gets a state of its own: its tick is repeated. */
function ticksFor(sorted: Float64Array): number[] {
  const points: number[] = [];
  const stretches: Float64Array[] = [];
  let [start, restStart] = [0, 0];
  for (let end = 1; end <= sorted.length; end++) {
    if (sorted[end] === sorted[start]) continue;
    if (end - start >= Math.max(3, sorted.length / INTERVALS)) {
      points.push(sorted[start]);
      stretches.push(sorted.subarray(restStart, start));
      restStart = end;
    }
    start = end;
  }
  stretches.push(sorted.subarray(restStart));

  const rest = stretches.reduce((count, { length }) => count + length, 0);
  const cuts = stretches.flatMap((values) => {
    const parts = values.length && Math.round((Math.max(2, INTERVALS - points.length) * values.length) / rest);
    const quantiles = Array.from(
      { length: parts - 1 },
      (_, i) => values[Math.floor(((i + 1) * values.length) / parts)],
    );
    // A cut at the lowest value would leave the interval below it empty.
    return quantiles.filter((cut) => cut > values[0]);
  });
  return [...new Set([sorted[0], ...cuts, ...points, sorted.at(-1)!]), ...points].sort((a, b) => a - b || 0);
}
