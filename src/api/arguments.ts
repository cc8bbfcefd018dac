// What a JavaScript caller passes is checked here, where a fault can still be told in the caller's terms.
import { InputError, listOf } from '../engine/error.ts';
import { isEntries, type Shape } from '../reasoner/shapes.ts';

export type Shapes<Options> = { readonly [Key in keyof Options]-?: Shape<unknown> };

/** "a list", "a Promise" or "undefined", for a message. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'string') return 'text';
  const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
  const name = typeof value === 'object' && tag !== 'Object' ? tag : typeof value;
  return `${/^[aeio]/i.test(name) ? 'an' : 'a'} ${name}`;
}

export const shape = (expected: string, test: (value: unknown) => boolean): Shape<unknown> => ({
  expected,
  fits: (value): value is unknown => test(value),
});

/** An unknown key is refused, since a misspelt option would give an answer to another question. */
export function checkOptions(options: unknown, shapes: Readonly<Record<string, Shape<unknown>>>): void {
  if (!isEntries(options)) throw new InputError(`The options must be an object, not ${kindOf(options)}.`);
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(shapes, key))
      throw new InputError(`There is no option "${key}". There are ${listOf(Object.keys(shapes))}.`);
    if (value !== undefined && !shapes[key].fits(value))
      throw new InputError(`The option "${key}" must be ${shapes[key].expected}.`);
  }
}
