import { attributeKindOf } from '../attributes/kinds.ts';
import { newId } from '../create.ts';
import type { Attribute, ColumnRef, Id, Model } from '../model.ts';

/** The same things under new ids. */
export function withNewIds(part: Model): Model {
  const ids = new Map<Id, Id>();
  for (const { id } of [
    ...part.classes,
    ...part.classes.flatMap(({ ends }) => ends),
    ...part.attributes,
    ...part.dependencies,
    ...part.notes,
  ])
    ids.set(id, newId());
  const of = (id: Id): Id => ids.get(id) ?? id;
  const rekeyed = <Value>(record: Readonly<Record<Id, Value>>): Record<Id, Value> =>
    Object.fromEntries(Object.entries(record).map(([id, value]) => [of(id), value]));
  const column = (ref: ColumnRef): ColumnRef => ({ ...ref, classId: of(ref.classId), column: of(ref.column) });
  return {
    ...part,
    classes: part.classes.map((item) => ({
      ...item,
      id: of(item.id),
      ends: item.ends.map((end) => ({ ...end, id: of(end.id), entity: of(end.entity) })),
    })),
    attributes: part.attributes.map((item): Attribute => {
      const moved = { ...item, id: of(item.id), ...(item.classId && { classId: of(item.classId) }) };
      return attributeKindOf(item).withIds(moved, of);
    }),
    dependencies: part.dependencies.map(({ id, parent, child, constraint, ...rest }) => ({
      ...rest,
      id: of(id),
      parent: of(parent),
      child: of(child),
      constraint:
        constraint &&
        constraint.map((condition) => ({ ...condition, left: column(condition.left), right: column(condition.right) })),
    })),
    notes: part.notes.map((note) => ({ ...note, id: of(note.id) })),
    layout: rekeyed(part.layout),
  };
}
