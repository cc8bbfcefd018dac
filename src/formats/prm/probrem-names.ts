import { listOf } from '../../engine/error.ts';
import { freeName } from '../../model/create.ts';
import type { Described, Model } from '../../model/model.ts';
import { isExist, schemaOf } from '../../model/schema.ts';
import { identifier } from '../networks/exported.ts';

/** The words that SQLite takes for no bare name, and `pk`. */
const RESERVED = new Set(
  `add all alter and as autoincrement between case cast check collate commit constraint create current_date current_time
  current_timestamp default deferrable delete distinct drop else escape except exists foreign from group having if in index
  insert intersect into is isnull join limit not nothing notnull null on or order pk primary raise references returning
  select set table then to transaction union unique update using values when where`.split(/\s+/),
);

function sqlName(text: string): string {
  const name = identifier(text, 'n');
  return RESERVED.has(name.toLowerCase()) ? `${name}_` : name;
}

/** ProbReM refuses a name that occurs twice anywhere in a model, and puts names into its SQL without quotes. */
export function withSqlNames(model: Model, report: string[]): Model {
  const schema = schemaOf(model);
  const ends = model.classes.flatMap((modelClass) => modelClass.ends);
  const reserved = new Set(
    [
      ...[...model.classes, ...model.attributes].map(({ name }) => name),
      ...model.classes.map(({ id }) => schema.keyName(id)),
      ...ends.map(({ column }) => column),
    ].map((name) => name.toLowerCase()),
  );
  const used = new Set<string>();
  const changes: string[] = [];
  const fresh = (base: string): string => {
    const name = freeName(sqlName(base), (candidate) => reserved.has(candidate.toLowerCase()), '_');
    reserved.add(name.toLowerCase());
    return name;
  };
  const renamed = <Item extends Described>(item: Item, owner?: string): Item => {
    const isRepeated = used.size === used.add(item.name).size;
    if (!isRepeated && sqlName(item.name) === item.name) return item;
    const name = fresh(isRepeated && owner ? `${owner}_${item.name}` : item.name);
    changes.push(`"${item.name}" → ${name}`);
    return { ...item, name, label: item.label || item.name };
  };
  const classes = model.classes.map((modelClass) => ({
    ...renamed(modelClass),
    ends: modelClass.ends.map((end) =>
      end.column === '' || sqlName(end.column) === end.column ? end : { ...end, column: fresh(end.column) },
    ),
  }));
  const attributes = model.attributes.map((attribute) =>
    isExist(attribute) ? attribute : renamed(attribute, classes.find(({ id }) => id === attribute.classId)?.name),
  );
  if (changes.length > 0)
    report.push(`ProbReM needs plain names that occur only once, so these were changed: ${listOf(changes, 30)}.`);
  const dependencies = model.dependencies.map((dependency) => ({
    ...dependency,
    name: fresh(
      dependency.name || [dependency.parent, dependency.child].map((id) => schema.attribute(id).name).join('_'),
    ),
  }));
  return { ...model, name: fresh(model.name), classes, attributes, dependencies };
}
