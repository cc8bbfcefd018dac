import { distinctTexts, type Column } from '../data/column.ts';
import { parseDecimal, stateOfNumber } from '../engine/tensor/variable.ts';
import type { Domain } from './attributes/domain.ts';
import { parseTyped } from './numbers.ts';

export const UNOBSERVED = -1;
export const UNKNOWN = -2;

const BLANK = /^\s*(na|#?n\/a|nan|null|[-?])?$/i;
/** Digits in threes, parted by any kind of space or by an apostrophe. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([\s'’]\d{3})+([.,]\d+)?$/;

export const isBlank = (text: string): boolean => BLANK.test(text.trim());
/** No-break and repeated spaces look like one plain space, and count as one. */
export const foldCase = (text: string): string => text.trim().replace(/\s+/g, ' ').normalize().toLowerCase();

/** A decimal comma is read as one unless it could as well separate thousands, as in "1,234". `inf` is a number. */
export function parseCellNumber(cell: string): number {
  const plain = parseDecimal(cell);
  if (!Number.isNaN(plain) || !/[\d∞]|inf/i.test(cell)) return plain;
  const text = cell.trim().replace('−', '-');
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) return NaN;
  return parseTyped(GROUPED.test(text) ? text.replace(/[\s'’]/g, '') : text);
}

/** Whether a text is a number in some country's spelling, even if it takes more than the text to tell which number. */
export const isNumeral = (text: string): boolean =>
  !Number.isNaN(parseCellNumber(text)) || /^[+−-]?[1-9]\d{0,2}(([.,]\d{3})+|(,\d\d)+,\d{3})([.,]\d+)?$/.test(text);

/** The same for texts that spell one number. Long integers stay text, since a double would merge neighbours. */
function numberKey(text: string): string | undefined {
  const value = parseCellNumber(text);
  return Math.abs(value) < Number.MAX_SAFE_INTEGER || (/inf|∞/i.test(text) && !Number.isNaN(value))
    ? String(value)
    : undefined;
}

/** The same for texts that differ only in letter case or in how they spell a number. */
export const comparable = (text: string): string => numberKey(text) ?? foldCase(text);

/**
 * What the cells of columns that are matched with each other must share to count as equal. Letter case and the spelling
 * of numbers are ignored only if that makes no two different cells of one column alike, as it would 3.1 and 3.10.
 */
export function matchingForm(columns: readonly (readonly string[])[]): (text: string) => string {
  const trimmed = (text: string): string => text.trim();
  const spellings = columns.map((cells) => [...new Set(cells.map(trimmed))].filter((text) => !isBlank(text)));
  const keepsApart = (form: (text: string) => string): boolean =>
    spellings.every((texts) => new Set(texts.map(form)).size === texts.length);
  return [comparable, foldCase, (text: string) => numberKey(text) ?? trimmed(text)].find(keepsApart) ?? trimmed;
}

/** Finds the cells of a foreign key among the keys that it refers to. Negative for a cell that names none. */
export function keyMatcher(keys: readonly string[], cells: Column): (text: string) => number {
  const indexBy = (form: (text: string) => string): ((text: string) => number | undefined) => {
    const index = new Map<string, number>();
    for (let i = keys.length - 1; i >= 0; i--) index.set(form(keys[i]), i);
    return (text) => index.get(form(text));
  };
  const exact = indexBy((text) => text.trim());
  let loose: typeof exact | undefined;
  return (text) =>
    exact(text) ??
    (isBlank(text) ? undefined : (loose ??= indexBy(matchingForm([keys, distinctTexts(cells)])))(text)) ??
    UNKNOWN;
}

/**
 * Finds a text among labels: exactly, then without outer spaces, then ignoring case, then as a number.
 * A loose match that fits two labels matches neither.
 */
export function labelMatcher(labels: readonly string[]): (text: string) => number {
  const exact = new Map<string, number>();
  for (let i = labels.length - 1; i >= 0; i--) exact.set(labels[i], i);
  let loose: Map<string | undefined, number>[] | undefined;
  const indexBy = (keyOf: (label: string) => string | undefined): Map<string | undefined, number> => {
    const index = new Map<string | undefined, number>();
    for (const [label, i] of exact) index.set(keyOf(label), index.has(keyOf(label)) ? UNKNOWN : i);
    index.delete(undefined);
    return index;
  };
  return (text) => {
    const found = exact.get(text) ?? exact.get(text.trim());
    if (found !== undefined) return found;
    if (text === '') return UNKNOWN;
    loose ??= [indexBy(foldCase), indexBy(numberKey)];
    return loose[0].get(foldCase(text)) ?? loose[1].get(numberKey(text)) ?? UNKNOWN;
  };
}

/** Gives the state that a cell names, `UNOBSERVED`, or `UNKNOWN`. */
export function stateMatcher(attribute: Pick<Domain, 'states' | 'ticks'>): (text: string) => number {
  const match = labelMatcher(attribute.states);
  const seen = new Map<string, number>();
  const read = (text: string): number => {
    if (isBlank(text)) return attribute.states.includes(text.trim()) ? match(text) : UNOBSERVED;
    const state = match(text);
    if (state >= 0) return state;
    const value = parseCellNumber(text);
    // Of several states that spell the number, such as 01 and 1, the plainest is meant.
    const found = attribute.ticks ? stateOfNumber(attribute, value) : attribute.states.indexOf(numberKey(text) ?? text);
    return found >= 0 ? found : UNKNOWN;
  };
  return (text) => seen.get(text) ?? seen.set(text, read(text)).get(text)!;
}

/** A relationship object's key. A part is quoted if it could be mistaken for two. */
export function joinKey(parts: readonly string[]): string {
  return parts.map((part) => (/[,"]/.test(part) ? JSON.stringify(part) : part)).join(',');
}

export function splitKey(key: string): string[] {
  return [...`${key},`.matchAll(/("(?:[^"\\]|\\.)*"|[^,]*),/gy)].map(([, part]) => {
    try {
      return part.startsWith('"') ? (JSON.parse(part) as string) : part;
    } catch {
      return part;
    }
  });
}
