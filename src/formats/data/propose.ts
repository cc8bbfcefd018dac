import type { DataTable } from '../../data/table.ts';
import { InputError, listOf } from '../../engine/error.ts';
import type { Work } from '../../engine/work.ts';
import { isBlank } from '../../model/cells.ts';
import { emptyModel, newAttribute, newClass, newColumn, newId } from '../../model/create.ts';
import type { Attribute, Id, Model, ModelClass } from '../../model/model.ts';
import { isColumn, isProbabilistic, schemaOf } from '../../model/schema.ts';
import { guessDomain } from './domains.ts';
import { plainNumbers } from './number-styles.ts';
import { tableFor } from './class-tables.ts';
import { looseName, type RawTable } from './raw-table.ts';

/** Guesses a schema from tables: entities and relationships from the keys, and states from the values. */
export function* proposeModel(name: string, tables: readonly RawTable[], report: string[]): Work<Model> {
  if (tables.length === 0) throw new InputError('The database has no tables.');
  const keys = new Map(tables.map((table) => [table, keyOf(table)]));
  const targetOf = (table: RawTable, column: string): RawTable | undefined => {
    const declared = table.foreignKeys?.get(column);
    const fits = (other: RawTable): boolean =>
      declared === undefined
        ? other !== table && column !== keys.get(table) && namesKeyOf(column, other, keys.get(other)!)
        : looseName(other.name) === looseName(declared);
    return tables.find((other) => keys.get(other) !== undefined && fits(other));
  };
  const linksOf = (table: RawTable): string[] =>
    table.header.filter((column) => column !== keys.get(table) && targetOf(table, column));
  const referred = new Set(tables.flatMap((table) => linksOf(table).map((column) => targetOf(table, column))));
  const isRelationship = (table: RawTable): boolean => {
    const links = linksOf(table).map((column) => table.cells[table.header.indexOf(column)]);
    if (links.length < 2 || referred.has(table) || links.some((cells) => cells.includes(''))) return false;
    return (
      keys.get(table) !== undefined ||
      new Set(links[0].map((_, row) => JSON.stringify(links.map((cells) => cells[row])))).size === links[0].length
    );
  };

  const bare = new Map(
    tables.map((table) => [table, newClass(isRelationship(table) ? 'relationship' : 'entity', table.name.trim())]),
  );
  const attributes: Attribute[] = [];
  const remarks: string[] = [];
  const respelt = tables.map((table) => ({ ...table, cells: [...table.cells], hasPlainNumbers: true }));
  const classes: ModelClass[] = [];
  for (const [i, table] of tables.entries()) {
    const modelClass = bare.get(table)!;
    const links = linksOf(table);
    const entityOf = (column: string): string => bare.get(targetOf(table, column)!)!.id;
    const ends =
      modelClass.kind === 'relationship'
        ? links.map((column) => ({ id: newId(), entity: entityOf(column), column }))
        : [];
    for (const [position, column] of table.header.entries()) {
      yield (0.6 * (i + position / table.header.length)) / tables.length;
      if (column.trim() === '' || ends.some((end) => end.column === column)) continue;
      const isLink = links.includes(column);
      const isNamedAsKey = !keys.get(table) && !isLink && looseName(column) === looseName(`${table.name}_id`);
      const isKey = column === keys.get(table) || isNamedAsKey;
      const cells = isKey || isLink ? undefined : plainNumbers(table, position, remarks);
      const domain = cells && guessDomain(column, cells);
      if (cells && domain) respelt[i].cells[position] = cells;
      if (cells?.length && cells.every(isBlank))
        remarks.push(`In table ${table.name}, column ${column} has no values, and was given the states 0 and 1.`);
      attributes.push(
        domain
          ? newAttribute(column.trim(), modelClass.id, domain)
          : newColumn(column.trim(), modelClass.id, {
              ...(isKey && { isKey }),
              ...(isLink && { references: entityOf(column) }),
            }),
      );
    }
    classes.push({ ...modelClass, ends });
  }

  const structure = { ...emptyModel(name), classes, attributes };
  const schema = schemaOf(structure);
  const names = (kind: ModelClass['kind']): string =>
    listOf(classes.filter((item) => item.kind === kind).map((item) => item.name)) || 'none';
  report.push(
    `The schema is proposed from the tables. Entities: ${names('entity')}. Relationships: ${names('relationship')}. Draw the dependencies, then learn the tables from the data.`,
  );
  const binned = attributes
    .filter(isProbabilistic)
    .filter(({ ticks }) => ticks)
    .map(({ id }) => schema.fullName(id));
  const plain = attributes
    .filter(isColumn)
    .filter(({ isKey, references }) => !isKey && !references)
    .map(({ id }) => schema.fullName(id));
  if (binned.length > 0)
    report.push(
      `These have many numbers, and were cut into intervals of about equal counts, with a state of its own for a very common value: ${listOf(binned)}.`,
    );
  if (plain.length > 0)
    report.push(`These have too many different values to be states, and are plain columns: ${listOf(plain)}.`);
  report.push(...remarks);
  const data: Record<Id, DataTable> = {};
  for (const [i, modelClass] of classes.entries()) {
    yield 0.6 + (0.4 * i) / classes.length;
    data[modelClass.id] = tableFor(schema, modelClass, respelt[i], report);
  }
  return { ...structure, tables: data };
}

const stemsOf = ({ name }: RawTable): string[] => [
  looseName(name),
  looseName(name).replace(/ies$/, 'y').replace(/s$/, ''),
];

function keyOf(table: RawTable): string | undefined {
  if (table.primaryKey?.length) return table.primaryKey.length === 1 ? table.primaryKey[0] : undefined;
  const usual = ['id', ...stemsOf(table).flatMap((stem) => [`${stem}_id`, `${stem}id`])];
  return table.header.find(
    (column, i) => usual.includes(looseName(column)) && new Set(table.cells[i]).size === table.cells[i].length,
  );
}

function namesKeyOf(column: string, table: RawTable, key: string): boolean {
  const name = looseName(column);
  return (
    (name === looseName(key) && name !== 'id') ||
    stemsOf(table).some((stem) => name === `${stem}_id` || name === `${stem}id`)
  );
}
