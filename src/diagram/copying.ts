import { findRow } from '../data/column.ts';
import { attributeKindOf, inClass } from '../model/attributes/kinds.ts';
import { foldCase } from '../model/cells.ts';
import { freeName } from '../model/create.ts';
import { boundsOf, boxesIn, canvasBoxes, GAP, type Point } from './geometry.ts';
import type { Attribute, Id, Model } from '../model/model.ts';
import { schemaOf } from '../model/schema.ts';
import { filterRecord, mapRecord, quietly, type Say } from '../model/edits/basics.ts';
import { mapFindings } from '../model/edits/findings.ts';
import { place, tidy } from './placement.ts';
import { addAttribute } from './adding.ts';
import { remove, takenNames } from '../model/edits/structure.ts';

/** The selected things as a model of their own. A card copied without its class lies on the bare canvas. */
export function excerptOf(model: Model, ids: readonly Id[]): Model {
  const chosen = new Set(ids);
  const boxes = canvasBoxes(model);
  const isStray = (attribute: Attribute): boolean =>
    attribute.classId !== null &&
    !chosen.has(attribute.classId) &&
    chosen.has(attribute.id) &&
    !attributeKindOf(attribute).needsClass;
  const strays = new Set(model.attributes.filter(isStray).map(({ id }) => id));
  const freed = {
    ...place(model, new Map([...strays].map((id) => [id, boxes.get(id)!]))),
    attributes: model.attributes.map((attribute) => (strays.has(attribute.id) ? inClass(attribute, null) : attribute)),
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
        item.classId ? item : { ...inClass(item, owner), name: claim(item.name, names) },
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
  const column = attribute.classId && model.tables[attribute.classId]?.columns[id];
  if (column && findRow(column, Boolean) >= 0)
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
    inClass(attribute, classId),
    at ?? (classId ? undefined : canvasBoxes(model).get(id)),
  );
  return mapFindings(moved, (finding) => (finding.attribute === id ? undefined : finding));
}
