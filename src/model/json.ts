import { isWholeModel } from './integrity.ts';
import type { Model } from './model.ts';

// JSON has neither typed arrays nor infinities, so each is wrapped in an object that says what it is.

export function modelToJson(model: Model): string {
  return JSON.stringify(model, (_, value: unknown) => {
    if (value instanceof Float64Array) return { $numbers: [...value] };
    return value === Infinity || value === -Infinity ? { $infinity: Math.sign(value) } : value;
  });
}

/** Unchecked, since it may be of an older version. Undefined for anything that is no JSON. */
export function parseModelJson(text: string): unknown {
  try {
    return JSON.parse(text, (_, item: { $numbers?: number[]; $infinity?: number } | null) =>
      item?.$numbers ? Float64Array.from(item.$numbers) : item?.$infinity ? item.$infinity * Infinity : item,
    );
  } catch {
    return undefined;
  }
}

export function modelFromJson(text: string): Model | undefined {
  const value = parseModelJson(text);
  return isWholeModel(value) ? value : undefined;
}
