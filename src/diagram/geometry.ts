import type { Attribute, Id, Model, Placement } from '../model/model.ts';
import { schemaOf, statesOf } from '../model/schema.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export type Box = Point & Size;

// Sizes follow from the model alone, so layout, import and export need no browser to measure them.
export const CARD = { width: 168, header: 26, row: 18, footer: 5, mostRows: 12 } as const;
export const CONTAINER = { header: 36, padding: 16, minWidth: 232, minHeight: 88 } as const;
export const NOTE: Size = { width: 200, height: 96 };
export const GAP = 16;

export function cardSize(stateCount: number, isCollapsed = false): Size {
  const rows = Math.min(stateCount, CARD.mostRows);
  return { width: CARD.width, height: CARD.header + (isCollapsed || rows === 0 ? 0 : rows * CARD.row + CARD.footer) };
}

const ORIGIN: Placement = { x: 0, y: 0 };

/** The box of an attribute, relative to its class if it has one. */
export function cardBox(model: Model, attribute: Attribute): Box {
  const { x, y, isCollapsed } = model.layout[attribute.id] ?? ORIGIN;
  return { x, y, ...cardSize(statesOf(attribute).length, isCollapsed) };
}

export function containerBox(model: Model, classId: Id): Box {
  const { x, y, isCollapsed } = model.layout[classId] ?? ORIGIN;
  if (isCollapsed) return { x, y, width: CONTAINER.minWidth, height: CONTAINER.header };
  let width: number = CONTAINER.minWidth;
  let height: number = CONTAINER.minHeight;
  for (const attribute of schemaOf(model).attributesOf(classId)) {
    const card = cardBox(model, attribute);
    width = Math.max(width, card.x + card.width + CONTAINER.padding);
    height = Math.max(height, card.y + card.height + CONTAINER.padding);
  }
  return { x, y, width, height };
}

/** Everything that lies on the bare canvas, or with a class's id, everything in that class. */
export function boxesIn(model: Model, classId: Id | null): Map<Id, Box> {
  const boxes = new Map<Id, Box>();
  if (classId === null) {
    for (const { id } of model.classes) boxes.set(id, containerBox(model, id));
    for (const { id } of model.notes) boxes.set(id, { ...(model.layout[id] ?? ORIGIN), ...NOTE });
  }
  for (const attribute of schemaOf(model).attributesOf(classId)) boxes.set(attribute.id, cardBox(model, attribute));
  return boxes;
}

/** Every box in canvas coordinates. An attribute of a collapsed class has that class's box. */
export function canvasBoxes(model: Model): Map<Id, Box> {
  const boxes = boxesIn(model, null);
  for (const { id } of model.classes) {
    const outer = boxes.get(id)!;
    for (const [inner, box] of boxesIn(model, id)) {
      boxes.set(inner, model.layout[id]?.isCollapsed ? outer : { ...box, x: box.x + outer.x, y: box.y + outer.y });
    }
  }
  return boxes;
}

export function overlaps(a: Box, b: Box, gap = 0): boolean {
  return (
    a.x < b.x + b.width + gap && b.x < a.x + a.width + gap && a.y < b.y + b.height + gap && b.y < a.y + a.height + gap
  );
}

export const centreOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });

export function boundsOf(boxes: Iterable<Box>): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    [left, top] = [Math.min(left, x), Math.min(top, y)];
    [right, bottom] = [Math.max(right, x + width), Math.max(bottom, y + height)];
  }
  return left === Infinity
    ? { x: 0, y: 0, width: 0, height: 0 }
    : { x: left, y: top, width: right - left, height: bottom - top };
}

export function hasLayout(model: Model): boolean {
  return [model.classes, model.attributes, model.notes].every((items) => items.every(({ id }) => id in model.layout));
}
