import type { Column } from '../data/column.ts';
import { emptyModel } from '../model/create.ts';
import { filterRecord, mapRecord } from '../model/edits/basics.ts';
import type { Attribute, Id, Model } from '../model/model.ts';

interface TablePatch {
  readonly rowCount: number;
  readonly columns: Readonly<Record<Id, Column | Column['id']>>;
}

/** What differs from a model that both ends hold. An attribute or a column that it has goes as its id. */
export interface ModelPatch {
  readonly parts: Partial<Omit<Model, 'attributes' | 'tables'>>;
  readonly attributes?: readonly (Attribute | Id)[];
  readonly tables?: Readonly<Record<Id, TablePatch>>;
}

function columnsById(model: Model | undefined): Map<string, Column> {
  const columns = Object.values(model?.tables ?? {}).flatMap((table) => Object.values(table.columns));
  return new Map(columns.map((column) => [column.id, column]));
}

export function patchBetween(before: Model | undefined, after: Model): ModelPatch {
  const { attributes, tables, ...rest } = after;
  const attributesSent = (): ModelPatch['attributes'] => {
    const known = new Set(before?.attributes);
    return attributes.map((attribute) => (known.has(attribute) ? attribute.id : attribute));
  };
  const tablesSent = (): ModelPatch['tables'] => {
    const known = columnsById(before);
    return mapRecord(tables, ({ rowCount, columns }) => ({
      rowCount,
      columns: mapRecord(columns, (column) => (known.has(column.id) ? column.id : column)),
    }));
  };
  return {
    parts: Object.fromEntries(Object.entries(rest).filter(([key, value]) => value !== before?.[key as keyof Model])),
    attributes: attributes === before?.attributes ? undefined : attributesSent(),
    tables: tables === before?.tables ? undefined : tablesSent(),
  };
}

export function applyPatch(model: Model, { parts, attributes, tables }: ModelPatch): Model {
  const knownAttributes = new Map(attributes && model.attributes.map((attribute) => [attribute.id, attribute]));
  const knownColumns = columnsById(tables && model);
  return {
    ...model,
    ...parts,
    attributes:
      attributes?.map((item) => (typeof item === 'string' ? knownAttributes.get(item)! : item)) ?? model.attributes,
    tables: tables
      ? mapRecord(tables, ({ rowCount, columns }) => ({
          rowCount,
          columns: mapRecord(columns, (item) => (typeof item === 'string' ? knownColumns.get(item)! : item)),
        }))
      : model.tables,
  };
}

/** The columns that a patch carries in full. */
export function columnsIn({ tables = {} }: ModelPatch): Column[] {
  return Object.values(tables).flatMap(({ columns }) =>
    Object.values(columns).filter((item) => typeof item !== 'string'),
  );
}

/**
 * What a worker that holds `held` should keep until its next job: all of it while `open` has all its columns, else
 * just the columns that the two share. That remainder is only there for the next patch to refer to.
 */
export function worthKeeping(held: Model, open: Model): Model {
  const used = columnsById(open);
  if ([...columnsById(held).keys()].every((id) => used.has(id))) return held;
  const tables = mapRecord(held.tables, ({ rowCount, columns }) => ({
    rowCount,
    columns: filterRecord(columns, (name) => used.has(columns[name].id)),
  }));
  return { ...emptyModel(), tables };
}
