import { foldCase } from '../model/cells.ts';
import { freeName } from '../model/create.ts';
import { takenNames } from '../model/edits/structure.ts';
import type { Attribute, Id, Model, ModelClass } from '../model/model.ts';
import { schemaOf } from '../model/schema.ts';
import { cardBox, CONTAINER, containerBox, type Point } from './geometry.ts';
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
  const taken = new Set(takenNames(model, attribute.classId));
  const name = freeName(attribute.name, (candidate) => taken.has(candidate));
  return placeCard({ ...model, attributes: [...model.attributes, { ...attribute, name }] }, attribute, at);
}

function placeCard(model: Model, { id, classId }: Attribute, at?: Point): Model {
  const neighbours = schemaOf(model)
    .attributesOf(classId)
    .filter((other) => other.id !== id);
  const last = classId ? neighbours.at(-1) : undefined;
  const top = CONTAINER.header + CONTAINER.padding / 2;
  const below = {
    x: (last && model.layout[last.id]?.x) ?? CONTAINER.padding,
    y: classId && last ? containerBox(model, classId).height : top,
  };
  const position = at && classId ? { x: Math.max(CONTAINER.padding, at.x), y: Math.max(top, at.y) } : (at ?? below);
  const added = place(model, new Map([[id, position]]));
  return tidy(added, classId ? [classId, ...neighbours.map((other) => other.id)] : Object.keys(model.layout));
}

/** Model edits know nothing of sizes, so this places the cards that one added and makes room for those that grew. */
export function makeRoom(before: Model, after: Model): Model {
  if (before.attributes === after.attributes) return after;
  const heights = new Map(before.attributes.map((attribute) => [attribute.id, cardBox(before, attribute).height]));
  const added = after.attributes.filter(({ id }) => !heights.has(id) && !(id in after.layout));
  const grown = after.attributes.filter((item) => cardBox(after, item).height > (heights.get(item.id) ?? Infinity));
  const placed = added.reduce((model, attribute) => placeCard(model, attribute), after);
  return grown.length > 0
    ? tidy(
        placed,
        grown.map(({ id }) => id),
      )
    : placed;
}

export function addNote(model: Model, id: Id, at: Point): Model {
  return tidy(
    place({ ...model, notes: [...model.notes, { id, text: '' }] }, new Map([[id, at]])),
    Object.keys(model.layout),
  );
}
