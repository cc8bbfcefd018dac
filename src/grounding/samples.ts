import { tableOf, type DataTable } from '../data/table.ts';
import type { Id, ModelClass } from '../model/model.ts';
import { pathOf } from '../model/paths.ts';
import { isProbabilistic, isUncertain, type Schema } from '../model/schema.ts';

/** Made-up rows for a class among others with no data, linked so that the model's dependencies find the parents they expect. */
export function sampleTable(
  schema: Schema,
  modelClass: ModelClass,
  keysOf: (entity: Id) => readonly string[],
): DataTable {
  const links = modelClass.kind === 'entity' ? [] : sampleLinks(schema, modelClass, keysOf);
  const rowCount = modelClass.kind === 'entity' ? keysOf(modelClass.id).length : links.length;
  const columns: Record<Id, string[]> = {};
  for (const { id, attribute, target } of schema.columnsOf(modelClass.id)) {
    if (attribute && isProbabilistic(attribute)) continue;
    const end = modelClass.ends.findIndex((candidate) => candidate.id === id);
    columns[id] = Array.from({ length: rowCount }, (_, row) => {
      if (end >= 0) return links[row][end];
      if (!target) return String(row + 1);
      const keys = keysOf(target.id);
      return (target.id === modelClass.id ? keys[row - 1] : keys[row % keys.length]) ?? '';
    });
  }
  return tableOf(rowCount, columns);
}

function sampleLinks(schema: Schema, relationship: ModelClass, keysOf: (entity: Id) => readonly string[]): string[][] {
  const { ends } = relationship;
  const keys = ends.map(({ entity }) => keysOf(entity));
  if (isUncertain(relationship) || keys.some((list) => list.length === 0)) return [];
  // An end that repeats an entity looks one object further on, so nothing is its own ancestor.
  const shifts = ends.map(({ entity }, i) => ends.slice(0, i).filter((end) => end.entity === entity).length);
  const count = Math.max(
    1,
    ...keys.map((list, i) => list.length - Math.max(...shifts.filter((_, j) => ends[j].entity === ends[i].entity))),
  );
  const links = Array.from({ length: count }, (_, row) => keys.map((list, i) => list[(row + shifts[i]) % list.length]));
  const extra = keys.map((list, end) => list[end]);
  const isNew = extra.every(Boolean) && !links.some((link) => link.every((key, end) => key === extra[end]));
  return isNew && takesMoreLinks(schema, relationship) ? links.toSpliced(1, 0, extra) : links;
}

/** Whether objects can have several links each without a cycle, or a dependency that lacks an aggregator for them. */
export function takesMoreLinks(schema: Schema, { id, ends, cardinality }: ModelClass): boolean {
  const needsOneLink = schema.dependencies.some(
    (dependency) =>
      !dependency.aggregator &&
      (pathOf(schema, dependency) ?? []).some((step) => step.holder === id && step.isReversed),
  );
  return ends.length === 2 && ends[0].entity !== ends[1].entity && cardinality === 'm:n' && !needsOneLink;
}
