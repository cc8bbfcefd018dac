import { isWholeModel } from './integrity.ts';
import type { Model } from './model.ts';

// JSON has neither typed arrays nor infinities, so each is wrapped in an object that says what it is.

export function modelToJson(model: Model): string {
  return JSON.stringify(model, (_, value: unknown) => {
    if (value instanceof Float64Array) return { $numbers: [...value] };
    return value === Infinity || value === -Infinity ? { $infinity: Math.sign(value) } : value;
  });
}

export function modelFromJson(text: string): Model | undefined {
  try {
    const value: unknown = JSON.parse(text, (_, item: { $numbers?: number[]; $infinity?: number } | null) =>
      item?.$numbers ? Float64Array.from(item.$numbers) : item?.$infinity ? item.$infinity * Infinity : item,
    );
    return isWholeModel(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
