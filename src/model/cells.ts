import { parseDecimal, stateOfNumber } from '../engine/tensor/variable.ts';
import type { Attribute, DataTable, Id } from './model.ts';

export const UNOBSERVED = -1;
export const UNKNOWN = -2;

const BLANKS = new Set(['', 'null', 'na', '?']);

export const isBlank = (text: string): boolean => text.length < 12 && BLANKS.has(text.trim().toLowerCase());
export const foldCase = (text: string): string => text.trim().normalize().toLowerCase();

/** A decimal comma is read as one unless it could as well separate thousands, as in "1,234". */
export function parseCellNumber(text: string): number {
  return parseDecimal(/^\s*[+-]?[1-9]\d{0,2},\d{3}\s*$/.test(text) ? '' : text.replace(',', '.'));
}

/** The same for texts that spell one number. Long integers stay text, since a double would merge neighbours. */
function numberKey(text: string): string | undefined {
  const value = parseCellNumber(text);
  return Math.abs(value) < Number.MAX_SAFE_INTEGER ? String(value) : undefined;
}

/** What two plain cells must share to count as equal. */
export const comparable = (text: string): string => numberKey(text) ?? foldCase(text);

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
export function stateMatcher(attribute: Pick<Attribute, 'states' | 'ticks'>): (text: string) => number {
  const match = labelMatcher(attribute.states);
  const seen = new Map<string, number>();
  const read = (text: string): number => {
    const state = match(text);
    if (state >= 0) return state;
    if (isBlank(text)) return UNOBSERVED;
    const interval = attribute.ticks ? stateOfNumber(attribute, parseCellNumber(text)) : -1;
    return interval >= 0 ? interval : UNKNOWN;
  };
  return (text) => seen.get(text) ?? seen.set(text, read(text)).get(text)!;
}

export const NO_ROWS: DataTable = { rowCount: 0, columns: {} };

export function cellsOf(table: DataTable, column: Id): readonly string[] {
  return table.columns[column] ?? new Array<string>(table.rowCount).fill('');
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
