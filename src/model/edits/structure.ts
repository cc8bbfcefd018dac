import { perRow } from '../../data/column.ts';
import { columnIn, keepRows } from '../../data/table.ts';
import { InputError, listOf } from '../../engine/error.ts';
import { attributeKindOf } from '../attributes/kinds.ts';
import { foldCase } from '../cells.ts';
import { freeName, newColumn, newExistAttribute, newId } from '../create.ts';
import { checkLinkCount } from '../limits.ts';
import {
  KEY,
  type Attribute,
  type Cardinality,
  type ColumnRef,
  type Dependency,
  type Id,
  type Model,
  type ModelClass,
} from '../model.ts';
import { isExist, isUncertain, schemaOf } from '../schema.ts';
import { checkedName, filterRecord, mapRecord, patched, replaceAttribute, type Say } from './basics.ts';
import { mapFindings } from './findings.ts';
import { reshape } from './reshape.ts';

/** The names that an attribute or an end of a class cannot take. */
export function takenNames(model: Model, classId: Id | null, except?: Id): string[] {
  const schema = schemaOf(model);
  const others = classId ? schema.columnsOf(classId) : schema.attributesOf(null);
  return others.filter(({ id }) => id !== except).map(({ name }) => name);
}

/** Renames a class or an attribute. */
export function rename(model: Model, id: Id, text: string): Model {
  const attribute = schemaOf(model).attributeById.get(id);
  if (isExist(attribute)) throw new InputError('The exist attribute of an uncertain relationship keeps its name.');
  if (attribute) {
    return separateColumns(
      replaceAttribute(model, {
        ...attribute,
        name: checkedName(text, takenNames(model, attribute.classId, id), 'an attribute or column'),
      }),
    );
  }
  // Tables are found by class name in any letter case, so two classes must differ by more than that.
  const others = model.classes.filter((other) => other.id !== id).map(({ name }) => foldCase(name));
  const name = checkedName(text, others.includes(foldCase(text)) ? [text.trim()] : [], 'a class');
  return separateColumns({ ...model, classes: patched(model.classes, id, { name }) });
}

/** Refuses an edit after which a table would have two columns of one name, as renaming a key can cause. */
export function separateColumns(model: Model): Model {
  for (const { id, name } of model.classes) {
    const names = takenNames(model, id);
    const twice = names.find((column, i) => names.indexOf(column) < i);
    if (twice !== undefined) throw new InputError(`${name} would have two columns named "${twice}".`);
  }
  return model;
}

export function linkEntity(model: Model, relationshipId: Id, entity: Id): Model {
  const schema = schemaOf(model);
  const relationship = schema.class(relationshipId);
  if (isUncertain(relationship) && relationship.ends.length >= 2)
    throw new InputError('An uncertain relationship links exactly two entities.');
  const taken = takenNames(model, relationshipId);
  const usual = schema.keyName(entity);
  const column = taken.includes(usual) ? freeName(`other_${usual}`, (name) => taken.includes(name)) : '';
  const ends = [...relationship.ends, { id: newId(), entity, column }];
  return {
    ...model,
    classes: patched(model.classes, relationshipId, { ends, ...(ends.length > 2 && { cardinality: 'm:n' }) }),
  };
}

export function renameEnd(model: Model, relationshipId: Id, endId: Id, text: string): Model {
  const column = checkedName(text, takenNames(model, relationshipId, endId), 'a column');
  const ends = patched(schemaOf(model).class(relationshipId).ends, endId, { column });
  return { ...model, classes: patched(model.classes, relationshipId, { ends }) };
}

/** An uncertain cardinality adds the `exist` attribute, and a certain one removes it. */
export function setCardinality(model: Model, id: Id, cardinality: Cardinality, k: number, say: Say): Model {
  checkLinkCount(schemaOf(model).class(id).name, k);
  const changed = { ...model, classes: patched(model.classes, id, { cardinality, k }) };
  const schema = schemaOf(changed);
  const exist = schema.existOf(id);
  if (!isUncertain(schema.class(id)))
    return exist ? remove(dropDeniedLinks(changed, exist, say), [exist.id], say) : changed;
  if (schema.class(id).ends.length !== 2)
    throw new InputError('Link exactly two entities before making a relationship uncertain.');
  if (exist) return changed;
  if (takenNames(model, id).includes('exist'))
    throw new InputError('Rename the attribute "exist" first: an uncertain relationship needs that name.');
  return { ...changed, attributes: [...changed.attributes, newExistAttribute(id)] };
}

/** In a certain relationship every row is a link, so rows that did not say so must go. */
function dropDeniedLinks(model: Model, exist: Attribute, say: Say): Model {
  const table = model.tables[exist.classId!];
  if (!table?.columns[exist.id]) return model;
  const isLink = perRow(table.columns[exist.id], (text) => Number(text) === 1);
  if (!isLink.includes(false)) return model;
  const links = keepRows(table, (row) => isLink[row]);
  say(`Removed ${table.rowCount - links.rowCount} rows whose link was denied or unknown.`);
  return { ...model, tables: { ...model.tables, [exist.classId!]: links } };
}

/** Makes an attribute a plain column, which takes it out of every dependency. */
export function makePlain(model: Model, id: Id, say: Say): Model {
  const involved = model.dependencies
    .filter(({ parent, child }) => parent === id || child === id)
    .map((dependency) => dependency.id);
  const bare = mapFindings(remove(model, involved, say), (finding) => (finding.attribute === id ? undefined : finding));
  const { name, label, note, classId } = schemaOf(model).attribute(id);
  return reshape(bare, replaceAttribute(bare, newColumn(name, classId!, { id, label, note })), say);
}

/** Removes classes, ends, attributes, dependencies and notes, with all that cannot exist without them. */
export function remove(model: Model, ids: readonly Id[], say: Say): Model {
  const schema = schemaOf(model);
  const gone = new Set(ids);
  for (const { ends } of model.classes) for (const end of ends) if (gone.has(end.entity)) gone.add(end.id);
  const classes = model.classes
    .filter(({ id }) => !gone.has(id))
    .map((modelClass): ModelClass => {
      const ends = modelClass.ends.filter(({ id }) => !gone.has(id));
      const exist = schema.existOf(modelClass.id);
      if (ends.length === modelClass.ends.length && !(exist && gone.has(exist.id) && isUncertain(modelClass)))
        return modelClass;
      if (exist) gone.add(exist.id);
      return { ...modelClass, ends, cardinality: 'm:n' };
    });
  for (const { id, classId } of model.attributes) if (classId && gone.has(classId)) gone.add(id);
  const stays = (id: Id): boolean => !gone.has(id);
  const attributes = model.attributes
    .filter(({ id }) => stays(id))
    .map((attribute) => attributeKindOf(attribute).withoutRemoved(attribute, stays));

  const cut: string[] = [];
  const isBroken = (ref: ColumnRef): boolean => gone.has(ref.classId) || gone.has(ref.column);
  const dependencies = model.dependencies
    .filter(({ id, parent, child }) => [id, parent, child].every(stays))
    .map((dependency): Dependency => {
      if (!dependency.constraint?.some(({ left, right }) => isBroken(left) || isBroken(right))) return dependency;
      cut.push(schema.dependencyName(dependency));
      return { ...dependency, constraint: null };
    });
  if (cut.length > 0)
    say(
      `The path of ${listOf(cut, 3)} went through what was removed. It now follows the shortest path, if there is one.`,
    );

  const tables = mapRecord(filterRecord(model.tables, stays), (table, classId) => {
    if (Object.keys(table.columns).every(stays)) return table;
    const key = schema.keyColumn(classId)!;
    const keptKey = !stays(key) && schema.class(classId).kind === 'entity' && { [KEY]: columnIn(table, key) };
    return { ...table, columns: { ...filterRecord(table.columns, stays), ...keptKey } };
  });
  const notes = model.notes.filter(({ id }) => stays(id));
  const after = {
    ...model,
    classes,
    attributes,
    dependencies,
    tables,
    notes,
    layout: filterRecord(model.layout, stays),
  };
  return reshape(
    model,
    mapFindings(after, (finding) => (stays(finding.attribute) ? finding : undefined)),
    say,
  );
}
