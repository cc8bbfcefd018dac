import { mapCells } from '../../data/column-edits.ts';
import { cellsOf, filledColumn, findRow, type Column } from '../../data/column.ts';
import { columnIn, tableOf, withColumns } from '../../data/table.ts';
import { listOf } from '../../engine/error.ts';
import { numericValues } from '../../engine/tensor/variable.ts';
import { AGGREGATORS } from '../../model/aggregators/kinds.ts';
import { domainOf } from '../../model/attributes/domain.ts';
import { withDomain } from '../../model/attributes/kinds.ts';
import { labelMatcher, stateMatcher } from '../../model/cells.ts';
import { freeName, newClass, newColumn } from '../../model/create.ts';
import { mapRecord } from '../../model/edits/basics.ts';
import { setTables } from '../../model/edits/data.ts';
import {
  KEY,
  type Attribute,
  type ColumnRef,
  type Dependency,
  type Id,
  type Model,
  type ProbabilisticAttribute,
} from '../../model/model.ts';
import { isExist, isProbabilistic, isUncertain, schemaOf } from '../../model/schema.ts';
import { withSqlNames } from './probrem-names.ts';

/** The same model in the terms that ProbReM has, as far as there are any. */
export function fitToProbrem(model: Model, report: string[]): Model {
  return [withoutFreeAttributes, withNumberedKeys, withNumberedStates, withSqlNames].reduce(
    (fitted, step) => step(fitted, report),
    model,
  );
}

const isWhole = (text: string): boolean => /^(0|-?[1-9]\d{0,14})$/.test(text);

function withColumn(model: Model, classId: Id, id: Id, column: Column): Model {
  return setTables(model, { [classId]: withColumns(model.tables[classId], { [id]: column }) });
}

/** Attributes of no class go into an entity of one object, to which a column of ones joins the other classes. */
function withoutFreeAttributes(original: Model, report: string[]): Model {
  const schema = schemaOf(original);
  const free = schema.attributesOf(null);
  const classesAt = ({ parent, child }: Dependency): (Id | null)[] =>
    [parent, child].map((id) => schema.attribute(id).classId);
  const crossing = original.dependencies.filter((dependency) => classesAt(dependency).filter(Boolean).length === 1);
  const otherClass = (dependency: Dependency): Id => classesAt(dependency).find(Boolean)!;
  const hasAllData = original.classes.every(({ id }) => original.tables[id]);
  const canJoin = (dependency: Dependency): boolean =>
    !dependency.constraint && !isUncertain(schema.class(otherClass(dependency)));
  if (free.length === 0 || !hasAllData || !crossing.every(canJoin)) return original;

  const world = newClass(
    'entity',
    freeName('World', (name) => original.classes.some((other) => other.name.toLowerCase() === name.toLowerCase())),
  );
  const links = new Map(
    [...new Set(crossing.map(otherClass))].map((id) => [
      id,
      newColumn(`${schema.class(id).name}_world`, id, { references: world.id }),
    ]),
  );
  const joined = (dependency: Dependency): Dependency => {
    const { id, classId } = links.get(otherClass(dependency))!;
    const [left, right] = [
      { classId, role: '', column: id },
      { classId: world.id, role: '', column: KEY },
    ];
    return { ...dependency, constraint: [{ left, right, isEqual: true }] };
  };
  let model: Model = {
    ...original,
    classes: [...original.classes, world],
    attributes: [
      ...original.attributes.map((item) => ({ ...item, classId: item.classId ?? world.id })),
      ...links.values(),
    ],
    dependencies: original.dependencies.map((item) => (crossing.includes(item) ? joined(item) : item)),
    tables: { ...original.tables, [world.id]: tableOf(1, { [KEY]: ['1'] }) },
  };
  for (const [classId, { id }] of links)
    model = withColumn(model, classId, id, filledColumn(model.tables[classId].rowCount, '1'));
  report.push(
    `ProbReM has no attributes outside a class, so ${listOf(free.map(({ name }) => name))} went into the entity ${world.name}, which has one object.`,
  );
  return model;
}

/** The classes with a key that is no whole number. ProbReM puts keys into its SQL without quotes. */
export function classesWithTextKeys(model: Model): Id[] {
  const schema = schemaOf(model);
  return model.classes
    .map(({ id }) => id)
    .filter((id) => {
      const keys = model.tables[id]?.columns[schema.keyColumn(id) ?? ''];
      return keys && findRow(keys, (key) => !isWhole(key)) >= 0;
    });
}

function withNumberedKeys(original: Model, report: string[]): Model {
  const schema = schemaOf(original);
  const keysIn = ({ classId, column }: ColumnRef): Id | undefined =>
    column === KEY ? classId : schema.columnsOf(classId).find(({ id }) => id === column)?.target?.id;
  // A key that is compared with anything but keys of its own class must keep its text.
  const compared = original.dependencies
    .flatMap(({ constraint }) => constraint ?? [])
    .flatMap(({ left, right }) => (keysIn(left) === keysIn(right) ? [] : [keysIn(left), keysIn(right)]));
  const numbered = classesWithTextKeys(original).filter((id) => !compared.includes(id));
  let model = original;
  for (const id of numbered) {
    const keys = columnIn(original.tables[id], schema.keyColumn(id)!);
    const rowOf = labelMatcher(cellsOf(keys));
    const renumbered = (column: Column): Column =>
      mapCells(column, (text) => (rowOf(text) >= 0 ? String(rowOf(text) + 1) : text));
    const kept = newColumn(`${schema.class(id).name}_key`, id);
    model = withColumn({ ...model, attributes: [...model.attributes, kept] }, id, kept.id, keys);
    for (const [holder, table] of Object.entries(original.tables))
      for (const column of schema.columnsOf(holder))
        if (column.isKey ? holder === id : column.target?.id === id)
          model = withColumn(model, holder, column.id, renumbered(columnIn(table, column.id)));
  }
  if (numbered.length > 0)
    report.push(
      `ProbReM's keys are whole numbers, so the objects of ${listOf(numbered.map((id) => schema.class(id).name))} were numbered from 1. Their own keys are in a column whose name ends in _key.`,
    );
  return model;
}

/** ProbReM's states are whole numbers, so any others become their positions, in the data too. */
function withNumberedStates(model: Model, report: string[]): Model {
  const schema = schemaOf(model);
  const textual = new Set(
    model.attributes.filter(isProbabilistic).filter(({ states, ticks }) => ticks ?? !states.every(isWhole)),
  );
  const statesOf = (attribute: ProbabilisticAttribute): readonly string[] =>
    textual.has(attribute) ? attribute.states.map((_, i) => String(i)) : attribute.states;
  const examples = [...textual].map(
    ({ name, states }) =>
      `${name} (${listOf(
        states.map((state, i) => `${i} = ${state}`),
        4,
      )})`,
  );
  if (textual.size > 0)
    report.push(`ProbReM's states are whole numbers, so these were numbered from 0: ${listOf(examples, 10)}.`);
  const byValue = [...textual].filter(
    ({ id, states }) =>
      numericValues(states) &&
      schema.dependentsOf(id).some(({ aggregator }) => aggregator && AGGREGATORS[aggregator.kind].follows === 'values'),
  );
  if (byValue.length > 0)
    report.push(
      `Aggregates over ${listOf(byValue.map(({ name }) => name))} follow these numbers and not the states' values, so the answers may differ.`,
    );
  const tables = mapRecord(model.tables, (table, classId) => {
    const columns = { ...table.columns };
    // ProbReM asks for the column of a hidden attribute too.
    for (const attribute of schema.attributesOf(classId).filter(isProbabilistic)) {
      if (isExist(attribute) && !columns[attribute.id]) continue;
      const [match, states] = [stateMatcher(attribute), statesOf(attribute)];
      columns[attribute.id] = mapCells(columnIn(table, attribute.id), (text) => states[match(text)] ?? text);
    }
    return { ...table, columns };
  });
  const attributes = model.attributes.map((attribute): Attribute =>
    isProbabilistic(attribute) && textual.has(attribute)
      ? withDomain(attribute, domainOf(statesOf(attribute)))
      : attribute,
  );
  return { ...model, tables, attributes };
}
