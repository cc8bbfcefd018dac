export type Unsigned = Uint8Array | Uint16Array | Uint32Array;

/** The narrowest array that can hold `largest`. */
export function unsignedArray(length: number, largest: number): Unsigned {
  return new (largest < 2 ** 8 ? Uint8Array : largest < 2 ** 16 ? Uint16Array : Uint32Array)(length);
}

export const isUnsigned = (value: unknown): value is Unsigned =>
  value instanceof Uint8Array || value instanceof Uint16Array || value instanceof Uint32Array;

/** Distinct texts, numbered from 0. They lie in one string, since a million strings are slow to clone and to collect. */
export interface Dictionary {
  readonly packed: string;
  /** Where each text ends in `packed`. */
  readonly ends: Unsigned;
  /** A few more texts, numbered after the others, so that typing in a cell does not copy them all. */
  readonly added: readonly string[];
}

export function dictionaryOf(texts: readonly string[]): Dictionary {
  const packed = texts.join('');
  const ends = unsignedArray(texts.length, packed.length);
  for (let code = 0, end = 0; code < texts.length; code++) ends[code] = end += texts[code].length;
  return { packed, ends, added: [] };
}

export const sizeOf = ({ ends, added }: Dictionary): number => ends.length + added.length;

export function textOf({ packed, ends, added }: Dictionary, code: number): string {
  return code < ends.length ? packed.slice(code > 0 ? ends[code - 1] : 0, ends[code]) : added[code - ends.length];
}

/** -1 if the text is not there. It scans, which for a few texts is quicker than building an index. */
export function codeOf({ packed, ends, added }: Dictionary, text: string): number {
  for (let code = 0, start = 0; code < ends.length; start = ends[code++])
    if (ends[code] - start === text.length && packed.startsWith(text, start)) return code;
  return added.includes(text) ? ends.length + added.indexOf(text) : -1;
}

export function isDictionary(value: unknown): value is Dictionary {
  const { packed, ends, added } = (value ?? {}) as Partial<Dictionary>;
  if (typeof packed !== 'string' || !isUnsigned(ends) || !Array.isArray(added)) return false;
  for (let code = 1; code < ends.length; code++) if (ends[code] < ends[code - 1]) return false;
  return (ends.at(-1) ?? 0) === packed.length && added.every((text) => typeof text === 'string');
}
