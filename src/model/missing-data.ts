import { distinctTexts, findRow } from '../data/column.ts';
import { columnIn } from '../data/table.ts';
import { listOf } from '../engine/error.ts';
import { closure } from '../engine/graph/dag.ts';
import { isBlank } from './cells.ts';
import type { Dependency, Id, Model, ModelClass } from './model.ts';
import { pathOf } from './paths.ts';
import type { Problem } from './problems.ts';
import { groupBy, hasParentStates, isUncertain, schemaOf, type Schema } from './schema.ts';

export const SAMPLE_KEYS: readonly string[] = ['1', '2', '3'];

/**
 * The classes that sample objects stand in for: those that no link or dependency ties to a class with data. Any other
 * class with no table has no objects, since made-up ones would move the probabilities of real ones.
 */
export function sampleClasses(model: Pick<Model, 'classes' | 'attributes' | 'dependencies' | 'tables'>): Set<Id> {
  const ids = model.classes.map(({ id }) => id);
  if (ids.every((id) => model.tables[id])) return new Set();
  const schema = schemaOf(model);
  const ownerOf = (attribute: Id): Id => schema.attribute(attribute).classId ?? attribute;
  // A cause of no class that two classes merely share carries nothing from one to the other.
  const carriers = closure(
    model.attributes.filter(({ classId }) => classId).map(({ id }) => id),
    (id) => schema.dependentsOf(id).map(({ child }) => child),
  );
  const ties = [
    ...ids.flatMap((id) => schema.columnsOf(id).flatMap(({ target }) => (target ? [[id, target.id]] : []))),
    ...model.dependencies
      .filter(({ parent }) => carriers.has(parent))
      .flatMap((dependency) =>
        [ownerOf(dependency.parent), ...joinedBy(schema, dependency)].map((id) => [id, ownerOf(dependency.child)]),
      ),
  ];
  const neighbours = groupBy([...ties, ...ties.map((tie) => tie.toReversed())], ([from]) => from);
  const real = closure(Object.keys(model.tables), (id) => (neighbours.get(id) ?? []).map(([, to]) => to));
  return new Set(ids.filter((id) => !real.has(id)));
}

/** The classes in which a dependency looks for parents. */
function joinedBy(schema: Schema, dependency: Dependency): Id[] {
  const { classId } = schema.attribute(dependency.parent);
  return [
    ...(classId ? [classId] : []),
    ...(dependency.constraint?.flatMap(({ left, right }) => [left.classId, right.classId]) ??
      (pathOf(schema, dependency) ?? []).flatMap(({ holder, target }) => [holder, target])),
  ];
}

/** The keys by which the tables name an entity's objects. */
export function namedKeys(model: Model, entity: Id): string[] {
  const cells = Object.entries(model.tables).flatMap(([id, { columns }]) =>
    schemaOf(model)
      .columnsOf(id)
      .flatMap((column) =>
        column.target?.id === entity && columns[column.id] ? distinctTexts(columns[column.id]) : [],
      ),
  );
  return [...new Set(cells.map((text) => text.trim()))].filter((key) => !isBlank(key));
}

/** The objects and links that real data lack. */
export function missingData(model: Model): Problem[] {
  const samples = sampleClasses(model);
  return model.classes
    .filter(({ id }) => !samples.has(id))
    .flatMap((modelClass) =>
      model.tables[modelClass.id]?.rowCount ? emptyForeignKeys(model, modelClass) : missingRows(model, modelClass),
    );
}

function missingRows(model: Model, modelClass: ModelClass): Problem[] {
  const { id: subject, name, kind, ends } = modelClass;
  if (isUncertain(modelClass) || (kind === 'relationship' && ends.length < 2)) return [];
  const schema = schemaOf(model);
  const named = namedKeys(model, subject);
  if (named.length > 0) {
    const message = `${name} has no rows, but other tables name ${listOf(named, 4)}.`;
    return [{ severity: 'error', subject, fix: 'add-named', message }];
  }
  const users = model.dependencies.filter((dependency) => joinedBy(schema, dependency).includes(subject));
  const [fix, lack] =
    kind === 'entity'
      ? (['add-rows', `${name} has no rows yet`] as const)
      : ([
          'add-links',
          `The relationship ${name} has no links yet between ${listOf(ends.map(({ entity }) => schema.class(entity).name))}`,
        ] as const);
  // A table that is given empty may be meant so. If it leaves an object without a parent, grounding names that object.
  const isGiven = subject in model.tables;
  if (isGiven && users.length === 0) return [];
  const stranded = users.find(({ child, aggregator, isOptional }) => {
    const { classId } = schema.attribute(child);
    return !isGiven && !isOptional && hasParentStates(aggregator) && (!classId || model.tables[classId]?.rowCount > 0);
  });
  const message = stranded
    ? `${lack}, so the dependency ${schema.dependencyName(stranded)} finds no parent.`
    : `${lack}, and the answers assume that there are none.`;
  return [{ severity: stranded ? 'error' : 'warning', subject, fix, message }];
}

function emptyForeignKeys(model: Model, { id: subject, name }: ModelClass): Problem[] {
  const schema = schemaOf(model);
  const isFollowed = (id: Id): boolean =>
    model.dependencies.some(({ constraint }) =>
      constraint?.some(({ left, right }) => left.column === id || right.column === id),
    );
  return schema
    .columnsOf(subject)
    .filter(({ id, attribute, target }) => attribute && target && isFollowed(id))
    .filter(({ id }) => findRow(columnIn(model.tables[subject], id), (text) => !isBlank(text)) < 0)
    .map((column) => ({
      severity: 'warning',
      subject,
      fix: 'add-links',
      message: `No ${name} is linked to any ${column.target!.name} yet: the column ${column.name} is empty.`,
    }));
}
