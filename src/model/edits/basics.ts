import { InputError } from '../../engine/error.ts';
import type { ChanceSettings } from '../attributes/chance.ts';
import type { Attribute, ColumnAttribute, Id, Model } from '../model.ts';
import { schemaOf } from '../schema.ts';

/** Tells the user what an edit had to do beyond what was asked. */
export type Say = (notice: string) => void;
export type Edit = (model: Model, say: Say) => Model;

export const quietly: Say = () => {};

export function patched<Item extends { id: Id }>(items: readonly Item[], id: Id, patch: Partial<Item>): Item[] {
  return items.map((item) => (item.id === id ? { ...item, ...patch } : item));
}

export function replaceAttribute(model: Model, attribute: Attribute): Model {
  return { ...model, attributes: model.attributes.map((other) => (other.id === attribute.id ? attribute : other)) };
}

export function patchChance(model: Model, id: Id, patch: Partial<ChanceSettings>): Model {
  return replaceAttribute(model, { ...schemaOf(model).chance(id), ...patch });
}

export function patchColumn(model: Model, id: Id, patch: Pick<ColumnAttribute, 'isKey' | 'references'>): Model {
  return replaceAttribute(model, { ...schemaOf(model).plainColumn(id), ...patch });
}

export function moved<Item>(items: readonly Item[], from: number, to: number): Item[] {
  return items.toSpliced(from, 1).toSpliced(to, 0, items[from]);
}

export function filterRecord<Value>(
  record: Readonly<Record<Id, Value>>,
  keeps: (id: Id) => boolean,
): Record<Id, Value> {
  return Object.fromEntries(Object.entries(record).filter(([id]) => keeps(id)));
}

export function mapRecord<Value, Result>(
  record: Readonly<Record<Id, Value>>,
  change: (value: Value, id: Id) => Result,
): Record<Id, Result> {
  return Object.fromEntries(Object.entries(record).map(([id, value]) => [id, change(value, id)]));
}

export function checkedName(text: string, taken: readonly string[], what: string): string {
  const name = text.trim();
  if (name === '') throw new InputError('A name cannot be empty.');
  if (taken.includes(name)) throw new InputError(`There already is ${what} named "${name}".`);
  return name;
}
