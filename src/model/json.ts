import { isUnsigned, unsignedArray, type Unsigned } from '../data/dictionary.ts';
import { isWholeModel } from './integrity.ts';
import { withAttributeKinds } from './migrations.ts';
import type { Model } from './model.ts';

// JSON has neither typed arrays nor infinities, so each is wrapped in an object that says what it is.

/** Also takes a model as it is stored, which may be of an older version or lack its columns. */
export function modelToJson(model: unknown): string {
  return JSON.stringify(model, (_, value: unknown) => {
    if (value instanceof Float64Array) return { $numbers: [...value] };
    if (isUnsigned(value)) return { $unsigned: [...value] };
    return value === Infinity || value === -Infinity ? { $infinity: Math.sign(value) } : value;
  });
}

/** Unchecked, since it may be of an older version. Undefined for anything that is no JSON. */
export function parseModelJson(text: string): unknown {
  try {
    return JSON.parse(text, (_, item: { $numbers?: number[]; $unsigned?: number[]; $infinity?: number } | null) => {
      if (item?.$numbers) return Float64Array.from(item.$numbers);
      if (item?.$unsigned) return narrowest(item.$unsigned);
      return item?.$infinity ? item.$infinity * Infinity : item;
    });
  } catch {
    return undefined;
  }
}

function narrowest(numbers: readonly number[]): Unsigned {
  const array = unsignedArray(
    numbers.length,
    numbers.reduce((most, number) => Math.max(most, number), 0),
  );
  array.set(numbers);
  return array;
}

export function modelFromJson(text: string): Model | undefined {
  // The clipboard carries no version.
  const value = withAttributeKinds(parseModelJson(text));
  return isWholeModel(value) ? value : undefined;
}
