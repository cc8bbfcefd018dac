import { finish } from '../engine/work.ts';
import { stateMatcher, UNKNOWN, UNOBSERVED } from '../model/cells.ts';
import type { Attribute, Model } from '../model/model.ts';
import { isProbabilistic, isUncertain, schemaOf } from '../model/schema.ts';
import { classFor } from './data/class-tables.ts';
import { looseName, nameMatcher, type RawTable, type TableSource } from './data/raw-table.ts';

/**
 * How well tables suit a model, from worst to best:
 * - `none`: at most a name is shared, by chance.
 * - `partly`: some of it suits, but a whole table or most of one would be left out.
 * - `tables`: every table has its place, though not every column does.
 * - `wholly`: every column has its place.
 */
const FITS = ['none', 'partly', 'tables', 'wholly'] as const;
export type Fit = (typeof FITS)[number];

export const isAtLeast = (fit: Fit, least: Fit): boolean => FITS.indexOf(fit) >= FITS.indexOf(least);

export function fitOf(model: Model, sources: readonly TableSource[]): Fit {
  if (model.classes.length === 0) return sources.length === 1 ? fitAsCases(model, sources[0]) : 'none';
  const schema = schemaOf(model);
  const classes = sources.map(({ name }) => classFor(model, name));
  const fits = sources.map((source, i): Fit => {
    if (!classes[i]) return 'none';
    const wanted = schema.columnsOf(classes[i].id);
    const { known, unknown, hasOtherValues } = compare(source, wanted);
    if (unknown === 0) return hasOtherValues ? 'tables' : 'wholly';
    // Tables of one name tend to name their key alike, so the key alone shows little.
    return known > 0 || wanted.every(({ isKey }) => isKey) ? 'tables' : 'partly';
  });
  const worst = FITS.find((fit) => fits.includes(fit))!;
  if (worst !== 'none') return worst;
  const isCovered = model.classes.every((modelClass) => classes.includes(modelClass) || isUncertain(modelClass));
  return isCovered || fits.some((fit) => isAtLeast(fit, 'tables')) ? 'partly' : 'none';
}

function fitAsCases({ attributes }: Model, source: TableSource): Fit {
  const wanted = attributes.map((attribute) => ({ name: attribute.name, attribute }));
  const { known, unknown, hasOtherValues } = compare(source, wanted, ['id', `${source.name}_id`].map(looseName));
  if (known === 0) return 'none';
  if (unknown === 0 && !hasOtherValues) return 'wholly';
  return known >= unknown || known * 2 >= attributes.length ? 'tables' : 'partly';
}

interface Wanted {
  readonly name: string;
  readonly isKey?: boolean;
  readonly attribute?: Attribute;
}

/** Counts a table's columns, its key apart, as those that are wanted and those that are not. */
function compare(
  source: TableSource,
  wanted: readonly Wanted[],
  keyNames: readonly string[] = [],
): { known: number; unknown: number; hasOtherValues: boolean } {
  const names = wanted.map(({ name }) => name);
  const { header, cells } = finish(source.read(names));
  const match = nameMatcher(names);
  const columns = header.map((title): Wanted | undefined => wanted[match(title)]);
  return {
    known: columns.filter((column) => column && !column.isKey).length,
    unknown: header.filter((title, i) => !columns[i] && title !== '' && !keyNames.includes(looseName(title))).length,
    hasOtherValues: columns.some((column, i) => column?.attribute && namesNoState(column.attribute, cells[i])),
  };
}

/** One strange value may be a slip. Several, and no state among them, are another scale. */
function namesNoState(attribute: Attribute, cells: readonly string[]): boolean {
  if (!isProbabilistic(attribute)) return false;
  const stateOf = stateMatcher(attribute);
  if (cells.some((text) => stateOf(text) > UNOBSERVED)) return false;
  return new Set(cells.filter((text) => stateOf(text) === UNKNOWN)).size > 1;
}

/** A source that is read once for each list of expected columns, so that judging its fit costs no second reading. */
export function remembering(source: TableSource): TableSource {
  const tables = new Map<string, RawTable>();
  return {
    name: source.name,
    *read(expected) {
      const key = JSON.stringify(expected);
      return tables.get(key) ?? tables.set(key, yield* source.read(expected)).get(key)!;
    },
  };
}
