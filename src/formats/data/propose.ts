import { InputError, listOf } from '../../engine/error.ts';
import { discretized } from '../../engine/tensor/variable.ts';
import { comparable, isBlank, parseCellNumber } from '../../model/cells.ts';
import { BINARY_STATES, emptyModel, integerStates, newAttribute, newClass, newId } from '../../model/create.ts';
import type { Attribute, Model, ModelClass } from '../../model/model.ts';
import { schemaOf } from '../../model/schema.ts';
import { looseName, tableFor, type RawTable } from './raw-table.ts';

const MOST_STATES = 12;
const INTERVALS = 4;

/** Guesses a schema from tables: entities and relationships from the keys, and states from the values. */
export function proposeModel(name: string, tables: readonly RawTable[], report: string[]): Model {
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
  const classes = tables.map((table): ModelClass => {
    const modelClass = bare.get(table)!;
    const links = linksOf(table);
    const entityOf = (column: string): string => bare.get(targetOf(table, column)!)!.id;
    const ends =
      modelClass.kind === 'relationship'
        ? links.map((column) => ({ id: newId(), entity: entityOf(column), column }))
        : [];
    table.header.forEach((column, position) => {
      if (column.trim() === '' || ends.some((end) => end.column === column)) return;
      const isLink = links.includes(column);
      const isNamedAsKey = !keys.get(table) && !isLink && looseName(column) === looseName(`${table.name}_id`);
      const isKey = column === keys.get(table) || isNamedAsKey;
      const domain = isKey || isLink ? PLAIN : domainOf(column, table.cells[position]);
      attributes.push(
        newAttribute(column.trim(), modelClass.id, {
          ...domain,
          ...(isKey && { isKey }),
          ...(isLink && { references: entityOf(column) }),
        }),
      );
    });
    return { ...modelClass, ends };
  });

  const structure = { ...emptyModel(name), classes, attributes };
  const schema = schemaOf(structure);
  const names = (kind: ModelClass['kind']): string =>
    listOf(classes.filter((item) => item.kind === kind).map((item) => item.name)) || 'none';
  report.push(
    `The schema is proposed from the tables. Entities: ${names('entity')}. Relationships: ${names('relationship')}. Draw the dependencies, then learn the tables from the data.`,
  );
  const binned = attributes.filter(({ ticks }) => ticks).map(({ id }) => schema.fullName(id));
  const plain = attributes
    .filter(({ type, isKey, references }) => type === 'plain' && !isKey && !references)
    .map(({ id }) => schema.fullName(id));
  if (binned.length > 0)
    report.push(`These have many numbers, and were cut into intervals of about equal counts: ${listOf(binned)}.`);
  if (plain.length > 0)
    report.push(`These have too many different values to be states, and are plain columns: ${listOf(plain)}.`);
  return {
    ...structure,
    tables: Object.fromEntries(
      classes.map((modelClass, i) => [modelClass.id, tableFor(schema, modelClass, tables[i], report)]),
    ),
  };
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

type Domain = Pick<Attribute, 'type' | 'states' | 'ticks'>;
const PLAIN: Domain = { type: 'plain', states: [] };

function domainOf(name: string, cells: readonly string[]): Domain {
  const given = cells.filter((text) => !isBlank(text));
  const distinct = [
    ...new Map([...new Set(given)].toReversed().map((text) => [comparable(text), text.trim()])).values(),
  ];
  const numbers = distinct.map(parseCellNumber).sort((a, b) => a - b);
  if (!numbers.every(Number.isFinite)) {
    const isCategory = distinct.length <= 2 * MOST_STATES && (distinct.length < given.length || distinct.length <= 2);
    return isCategory ? { type: 'enumerated', states: distinct.sort() } : PLAIN;
  }
  if (numbers.every((x) => x === 0 || x === 1)) return { type: 'binary', states: BINARY_STATES };
  const [lowest, highest] = [numbers[0], numbers.at(-1)!];
  if (numbers.every(Number.isSafeInteger) && highest - lowest < MOST_STATES)
    return { type: 'integer', states: integerStates(name, lowest, highest) };
  if (numbers.length <= MOST_STATES / 2) return { type: 'enumerated', states: numbers.map(String) };
  const sorted = Float64Array.from(given, parseCellNumber).sort();
  const cuts = Array.from(
    { length: INTERVALS - 1 },
    (_, i) => sorted[Math.floor(((i + 1) * sorted.length) / INTERVALS)],
  );
  const ticks = [...new Set([lowest, ...cuts, highest])];
  return { type: 'discretized', states: discretized(name, ticks).states, ticks };
}
