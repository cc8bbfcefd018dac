import { cellAt, integersOf, perEntry, perRow } from '../data/column.ts';
import { columnIn, NO_ROWS, type DataTable } from '../data/table.ts';
import { InputError } from '../engine/error.ts';
import {
  isBlank,
  joinKey,
  keyMatcher,
  labelMatcher,
  splitKey,
  stateMatcher,
  UNKNOWN,
  UNOBSERVED,
} from '../model/cells.ts';
import { LIMITS } from '../model/limits.ts';
import { missingData, SAMPLE_KEYS, sampleClasses } from '../model/missing-data.ts';
import type { Id, Model, ModelClass, ProbabilisticAttribute } from '../model/model.ts';
import { hasOneLink } from '../model/paths.ts';
import type { Problem } from '../model/problems.ts';
import { isExist, isUncertain, schemaOf, type DataColumn, type Schema } from '../model/schema.ts';
import { sampleTable } from './samples.ts';

/** The objects of one class, numbered from 0. Those of an uncertain relationship are all the candidate pairs. */
export interface ObjectSet {
  readonly keys: readonly string[];
  readonly isSample: boolean;
  readonly table: DataTable;
  /** Each object's row in the table, or -1. Absent when objects and rows are the same. */
  readonly rows?: Int32Array;
  /** For each column that holds an entity's keys, the object that each cell names, or -1. */
  readonly links: ReadonlyMap<Id, Int32Array>;
  /** Negative when there is no such object. */
  find(key: string): number;
}

const MOST_PROBLEMS = 1000;

/** The one object that an attribute of no class belongs to. */
const WORLD: ObjectSet = { keys: [''], isSample: false, table: NO_ROWS, links: new Map(), find: () => 0 };

/** A model's data as numbered objects and links. Rows that are missing or cannot be read are listed in `problems`. */
export class Population {
  readonly problems: Problem[];
  readonly schema: Schema;
  private readonly samples: ReadonlySet<Id>;
  private readonly sets = new Map<Id, ObjectSet>();
  private readonly ownKeys = new Map<Id, Pick<ObjectSet, 'keys' | 'find'>>();
  private readonly states = new Map<Id, Int32Array>();
  private readonly unknownCells = new Map<Id, number[]>();

  constructor(private readonly model: Model) {
    this.schema = schemaOf(model);
    this.samples = sampleClasses(model);
    this.problems = missingData(model);
    for (const modelClass of model.classes) this.sets.set(modelClass.id, this.read(modelClass));
  }

  objects(classId: Id | null): ObjectSet {
    return classId ? this.sets.get(classId)! : WORLD;
  }

  /** What each object's data cell says: a state, `UNOBSERVED` or `UNKNOWN`. */
  statesOf(attribute: ProbabilisticAttribute): Int32Array {
    if (!this.states.has(attribute.id)) {
      const { keys, table, rows } = this.objects(attribute.classId);
      // A relationship with no ends has no objects, whatever its table holds.
      const column = keys.length > 0 && table.columns[attribute.id];
      const ofRows = column
        ? integersOf(column, stateMatcher(attribute))
        : new Int32Array(rows ? table.rowCount : keys.length).fill(isExist(attribute) ? 1 : UNOBSERVED);
      const states = rows ? rows.map((row) => (row < 0 ? UNOBSERVED : ofRows[row])) : ofRows;
      this.states.set(attribute.id, states);
    }
    return this.states.get(attribute.id)!;
  }

  /** The objects whose data cell names no state. */
  unknownCellsOf(attribute: ProbabilisticAttribute): readonly number[] {
    if (!this.unknownCells.has(attribute.id)) {
      const [states, objects] = [this.statesOf(attribute), [] as number[]];
      for (let at = states.indexOf(UNKNOWN); at >= 0; at = states.indexOf(UNKNOWN, at + 1)) objects.push(at);
      this.unknownCells.set(attribute.id, objects);
    }
    return this.unknownCells.get(attribute.id)!;
  }

  private report(classId: Id, row: number, column: Id, text: string, severity: Problem['severity'] = 'error'): void {
    if (this.problems.length >= MOST_PROBLEMS) return;
    const message = `Table ${this.schema.class(classId).name}, row ${row + 1}: ${text}`;
    this.problems.push({ severity, message, subject: classId, cell: { row, column } });
  }

  private read(modelClass: ModelClass): ObjectSet {
    const { id, kind, ends } = modelClass;
    const given = this.model.tables[id];
    if (kind === 'relationship' && ends.length === 0)
      return { ...WORLD, keys: [], table: given ?? NO_ROWS, find: () => -1 };
    const isSample = this.samples.has(id);
    const table = isSample ? sampleTable(this.schema, modelClass, () => SAMPLE_KEYS) : (given ?? NO_ROWS);
    const linkColumns = this.schema.columnsOf(id).filter(({ target }) => target);
    const links = new Map(linkColumns.map((column) => [column.id, this.resolve(id, table, column)]));
    if (given) this.checkCardinality(modelClass, links);
    if (this.schema.keyColumn(id) && !isUncertain(modelClass))
      return { ...this.keysOf(id, table), isSample, table, links };

    const targets = ends.map(({ entity }) => this.keysOf(entity));
    const linked = ends.map((end) => links.get(end.id)!);
    const written = ends.map((end) => columnIn(table, end.id));
    const keys = Array.from({ length: table.rowCount }, (_, row) =>
      joinKey(targets.map((target, end) => target.keys[linked[end][row]] ?? cellAt(written[end], row))),
    );
    const index = this.indexKeys(id, ends[0].id, keys);
    const canonical = (key: string): string =>
      joinKey(splitKey(key).map((part, end) => targets[end]?.keys[targets[end].find(part)] ?? part));
    const set = {
      keys,
      isSample,
      table,
      links,
      find: (key: string) => index.get(key) ?? index.get(canonical(key)) ?? -1,
    };
    return isUncertain(modelClass) && ends.length === 2 ? this.candidates(modelClass, set) : set;
  }

  private keysOf(
    classId: Id,
    table: DataTable | undefined = this.samples.has(classId) ? undefined : (this.model.tables[classId] ?? NO_ROWS),
  ): Pick<ObjectSet, 'keys' | 'find'> {
    if (!this.ownKeys.has(classId)) {
      const column = this.schema.keyColumn(classId)!;
      const keys = table ? perRow(columnIn(table, column), (text) => text.trim()) : SAMPLE_KEYS;
      keys.forEach(
        (key, row) =>
          key === '' && this.report(classId, row, column, `the key ${this.schema.keyName(classId)} is empty.`),
      );
      this.indexKeys(classId, column, keys);
      this.ownKeys.set(classId, { keys, find: labelMatcher(keys) });
    }
    return this.ownKeys.get(classId)!;
  }

  private indexKeys(classId: Id, column: Id, keys: readonly string[]): Map<string, number> {
    const index = new Map<string, number>();
    keys.forEach((key, row) => {
      const first = index.get(key);
      if (first === undefined) index.set(key, row);
      else if (key !== '') this.report(classId, row, column, `the key "${key}" repeats that of row ${first + 1}.`);
    });
    return index;
  }

  private resolve(classId: Id, table: DataTable, { id, name, target, attribute }: DataColumn): Int32Array {
    const column = columnIn(table, id);
    const find = keyMatcher(this.keysOf(target!.id).keys, column);
    const objects = integersOf(column, (text) => (text === '' ? -1 : Math.max(-1, find(text))));
    // A foreign key inside an entity may be left empty; a relationship's end may not.
    const mayDangle = perEntry(column, (text) => attribute !== undefined && isBlank(text));
    objects.forEach((object, row) => {
      if (object >= 0 || mayDangle[column.codes[row]]) return;
      const text = cellAt(column, row);
      this.report(
        classId,
        row,
        id,
        text.trim() === '' ? `${name} is empty.` : `${name} is "${text.trim()}", but there is no such ${target!.name}.`,
      );
    });
    return objects;
  }

  private checkCardinality(relationship: ModelClass, links: ReadonlyMap<Id, Int32Array>): void {
    for (const { id, entity } of isUncertain(relationship) ? [] : relationship.ends) {
      if (!hasOneLink(relationship, id)) continue;
      const seen = new Set<number>();
      links.get(id)!.forEach((object, row) => {
        if (object >= 0 && seen.has(object)) {
          const name = `${this.schema.class(entity).name}[${this.keysOf(entity).keys[object]}]`;
          this.report(
            relationship.id,
            row,
            id,
            `${name} has a second link in a ${relationship.cardinality} relationship.`,
            'warning',
          );
        }
        seen.add(object);
      });
    }
  }

  private candidates({ name, ends }: ModelClass, listed: ObjectSet): ObjectSet {
    const [first, second] = ends.map(({ entity }) => this.keysOf(entity));
    const width = second.keys.length;
    const count = first.keys.length * width;
    if (count > LIMITS.objects) {
      throw new InputError(
        `The uncertain relationship ${name} has ${count} candidate links, and the limit is ${LIMITS.objects}.`,
      );
    }
    const rows = new Int32Array(count).fill(-1);
    const [firsts, seconds] = ends.map(({ id }) => listed.links.get(id)!);
    firsts.forEach((object, row) => object >= 0 && seconds[row] >= 0 && (rows[object * width + seconds[row]] = row));
    const links = new Map(
      [...listed.links].map(([id, objects]) => [id, rows.map((row) => (row < 0 ? -1 : objects[row]))]),
    );
    links.set(
      ends[0].id,
      rows.map((_, pair) => Math.floor(pair / width)),
    );
    links.set(
      ends[1].id,
      rows.map((_, pair) => pair % width),
    );
    const find = (key: string): number => {
      const parts = splitKey(key);
      const [a, b] = parts.length === 2 ? [first.find(parts[0]), second.find(parts[1])] : [-1, -1];
      return a < 0 || b < 0 ? -1 : a * width + b;
    };
    return { ...listed, rows, links, find, keys: first.keys.flatMap((a) => second.keys.map((b) => joinKey([a, b]))) };
  }
}
