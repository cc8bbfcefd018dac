// What a kind needs of Relata's XML to write and read its own elements. The formats folder has the parser.

/** An element to write. Attributes that are undefined or false are left out, and true is written as 1. */
export interface Tag {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly content: string | readonly (Tag | false | undefined | '')[];
}

export const tag = (name: string, attributes: Tag['attributes'] = {}, content: Tag['content'] = []): Tag => ({
  name,
  attributes,
  content,
});

/** Numbers in full precision, a string per row. */
export function numberRows(values: ArrayLike<number>, width: number, separator = ' '): string[] {
  return Array.from({ length: values.length / width }, (_, row) => {
    let text = String(values[row * width]);
    for (let i = 1; i < width; i++) text += separator + String(values[row * width + i]);
    return text;
  });
}

/** An element being read. Whatever is missing or malformed throws an `InputError` that names its line. */
export interface ElementReader {
  optional(attribute: string): string | undefined;
  required(attribute: string): string;
  flag(attribute: string): boolean;
  children(name: string): ElementReader[];
  number(text: string): number;
  /** A number that may be infinite. */
  bound(text: string): number;
  /** Its text, as any numbers. */
  numbers(): number[];
  /** Its text, as exactly so many numbers of 0 or more. */
  probabilities(owner: string, count: number): number[];
  /** The same, or those in the NumPy file that it names. */
  matrix(owner: string, rows: number, width: number): Float64Array;
  /** Gives this element's line to a fault that has none. */
  within<Result>(read: () => Result): Result;
}
