import { foldCase } from '../cells.ts';
import { freeName, newId } from '../create.ts';
import { boundsOf, boxesIn, canvasBoxes, GAP, type Point } from '../geometry.ts';
import type { Attribute, ColumnRef, Id, Model } from '../model.ts';
import { schemaOf } from '../schema.ts';
import { filterRecord, mapRecord, quietly, type Say } from './basics.ts';
import { mapFindings } from './findings.ts';
import { place, tidy } from './placement.ts';
import { addAttribute, remove, takenNames } from './structure.ts';

/** The selected things as a model of their own. A card copied without its class lies on the bare canvas. */
export function excerptOf(model: Model, ids: readonly Id[]): Model {
  const chosen = new Set(ids);
  const boxes = canvasBoxes(model);
  const isStray = ({ id, classId, type }: Attribute): boolean =>
    classId !== null && !chosen.has(classId) && chosen.has(id) && type !== 'plain';
  const strays = new Set(model.attributes.filter(isStray).map(({ id }) => id));
  const freed = {
    ...place(model, new Map([...strays].map((id) => [id, boxes.get(id)!]))),
    attributes: model.attributes.map((attribute) =>
      strays.has(attribute.id) ? { ...attribute, classId: null, isExist: undefined } : attribute,
    ),
    tables: {},
    findings: [],
    scenarios: [],
    fragments: [],
  };
  const others = [...freed.classes, ...freed.notes, ...schemaOf(freed).attributesOf(null)].filter(
    ({ id }) => !chosen.has(id),
  );
  const loops = freed.dependencies.filter(({ parent, child }) => parent === child && strays.has(child));
  return remove(
    freed,
    [...others, ...loops].map(({ id }) => id),
    quietly,
  );
}

/** The same things under new ids. */
export function withNewIds(part: Model): Model {
  const ids = new Map<Id, Id>();
  for (const { id } of [
    ...part.classes,
    ...part.classes.flatMap(({ ends }) => ends),
    ...part.attributes,
    ...part.dependencies,
    ...part.notes,
  ])
    ids.set(id, newId());
  const of = (id: Id): Id => ids.get(id) ?? id;
  const rekeyed = <Value>(record: Readonly<Record<Id, Value>>): Record<Id, Value> =>
    Object.fromEntries(Object.entries(record).map(([id, value]) => [of(id), value]));
  const column = (ref: ColumnRef): ColumnRef => ({ ...ref, classId: of(ref.classId), column: of(ref.column) });
  return {
    ...part,
    classes: part.classes.map((item) => ({
      ...item,
      id: of(item.id),
      ends: item.ends.map((end) => ({ ...end, id: of(end.id), entity: of(end.entity) })),
    })),
    attributes: part.attributes.map(({ id, classId, references, cpd, ...rest }) => ({
      ...rest,
      id: of(id),
      classId: classId && of(classId),
      references: references && of(references),
      cpd: cpd?.kind === 'noisyMax' ? { ...cpd, effects: rekeyed(cpd.effects) } : cpd,
    })),
    dependencies: part.dependencies.map(({ id, parent, child, constraint, ...rest }) => ({
      ...rest,
      id: of(id),
      parent: of(parent),
      child: of(child),
      constraint:
        constraint &&
        constraint.map((condition) => ({ ...condition, left: column(condition.left), right: column(condition.right) })),
    })),
    notes: part.notes.map((note) => ({ ...note, id: of(note.id) })),
    layout: rekeyed(part.layout),
  };
}

/** Adds an excerpt with its corner at `at`, or beside what is there. With `into`, its loose cards go into that class. */
export function insert(model: Model, part: Model, into: Id | null, at?: Point): Model {
  const top = boxesIn(part, null);
  const bounds = boundsOf(top.values());
  const owner = part.classes.length === 0 && part.notes.length === 0 ? into : null;
  const present = boundsOf(boxesIn(model, owner).values());
  const corner =
    at && !owner
      ? at
      : {
          x: owner ? present.x : present.x + present.width + 2 * GAP,
          y: owner ? present.y + present.height + GAP : bounds.y,
        };
  const [classNames, names] = [
    new Set(model.classes.map(({ name }) => foldCase(name))),
    new Set(takenNames(model, owner)),
  ];
  const claim = (name: string, taken: Set<string>, key: (text: string) => string = String): string => {
    const free = freeName(name, (candidate) => taken.has(key(candidate)));
    taken.add(key(free));
    return free;
  };
  const merged = {
    ...model,
    classes: [
      ...model.classes,
      ...part.classes.map((item) => ({ ...item, name: claim(item.name, classNames, foldCase) })),
    ],
    attributes: [
      ...model.attributes,
      ...part.attributes.map((item) =>
        item.classId ? item : { ...item, classId: owner, name: claim(item.name, names) },
      ),
    ],
    dependencies: [...model.dependencies, ...part.dependencies],
    notes: [...model.notes, ...part.notes],
    layout: { ...model.layout, ...part.layout },
  };
  const positions = new Map(
    [...top].map(([id, { x, y }]) => [id, { x: x - bounds.x + corner.x, y: y - bounds.y + corner.y }]),
  );
  return tidy(place(merged, positions), Object.keys(model.layout));
}

/** Gives an attribute to another class, or to none. `at` is relative to that class. */
export function moveToClass(model: Model, id: Id, classId: Id | null, at: Point | undefined, say: Say): Model {
  const attribute = schemaOf(model).attribute(id);
  if (attribute.classId && model.tables[attribute.classId]?.columns[id]?.some(Boolean))
    say(`The data of ${attribute.name} were removed with it from its class. Undo brings them back.`);
  const tables = mapRecord(model.tables, (table) =>
    id in table.columns ? { ...table, columns: filterRecord(table.columns, (column) => column !== id) } : table,
  );
  const dependencies = model.dependencies.map((dependency) =>
    [dependency.parent, dependency.child].includes(id)
      ? { ...dependency, constraint: null, parentRole: '' }
      : dependency,
  );
  const without = { ...model, tables, dependencies, attributes: model.attributes.filter((other) => other.id !== id) };
  const moved = addAttribute(
    without,
    { ...attribute, classId },
    at ?? (classId ? undefined : canvasBoxes(model).get(id)),
  );
  return mapFindings(moved, (finding) => (finding.attribute === id ? undefined : finding));
}
