export type Entries = Readonly<Record<string, unknown>>;

/** What the value of a query's key must be: in words for the error, and as a test. */
export interface Shape<Value> {
  readonly expected: string;
  fits(value: unknown): value is Value;
}

/** A `Map` is refused, since it would be read as having no entries. */
export const isEntries = (value: unknown): value is Entries =>
  Object.prototype.toString.call(value) === '[object Object]';

export const ENTRIES: Shape<Entries> = { expected: 'an object', fits: isEntries };

export const NAME: Shape<string> = { expected: 'a name', fits: (value) => typeof value === 'string' };

export const NAMES: Shape<readonly string[]> = {
  expected: 'a list of names',
  fits: (value): value is string[] => Array.isArray(value) && Array.from(value).every(NAME.fits),
};

export const FLAG: Shape<boolean> = { expected: 'true or false', fits: (value) => typeof value === 'boolean' };
