import { foldCase } from '../model/cells.ts';
import { freeName } from '../model/create.ts';
import { takenNames } from '../model/edits/structure.ts';
import type { Attribute, Id, Model, ModelClass } from '../model/model.ts';
import { schemaOf } from '../model/schema.ts';
import { CONTAINER, containerBox, type Point } from './geometry.ts';
import { place, tidy } from './placement.ts';

export function addClass(model: Model, modelClass: ModelClass, at: Point): Model {
  const name = freeName(modelClass.name, (candidate) =>
    model.classes.some((other) => foldCase(other.name) === foldCase(candidate)),
  );
  const added = { ...model, classes: [...model.classes, { ...modelClass, name }] };
  return tidy(place(added, new Map([[modelClass.id, at]])), Object.keys(model.layout));
}

/** `at` is relative to the attribute's class. With none, the card goes below the others. */
export function addAttribute(model: Model, attribute: Attribute, at?: Point): Model {
  const { id, classId } = attribute;
  const taken = new Set(takenNames(model, classId));
  const name = freeName(attribute.name, (candidate) => taken.has(candidate));
  const last = classId ? schemaOf(model).attributesOf(classId).at(-1) : undefined;
  const top = CONTAINER.header + CONTAINER.padding / 2;
  const below = {
    x: (last && model.layout[last.id]?.x) ?? CONTAINER.padding,
    y: classId && last ? containerBox(model, classId).height : top,
  };
  const position = at && classId ? { x: Math.max(CONTAINER.padding, at.x), y: Math.max(top, at.y) } : (at ?? below);
  const added = place(
    { ...model, attributes: [...model.attributes, { ...attribute, name }] },
    new Map([[id, position]]),
  );
  const neighbours = schemaOf(model).attributesOf(classId);
  return tidy(added, classId ? [classId, ...neighbours.map((other) => other.id)] : Object.keys(model.layout));
}

export function addNote(model: Model, id: Id, at: Point): Model {
  return tidy(
    place({ ...model, notes: [...model.notes, { id, text: '' }] }, new Map([[id, at]])),
    Object.keys(model.layout),
  );
}
