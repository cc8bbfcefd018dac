import { boundsOf, boxesIn, canvasBoxes, CONTAINER, GAP, overlaps, type Box, type Point } from './geometry.ts';
import type { Id, Model } from '../model/model.ts';

export function place(model: Model, positions: ReadonlyMap<Id, Point>): Model {
  if (positions.size === 0) return model;
  const layout = { ...model.layout };
  for (const [id, { x, y }] of positions) layout[id] = { ...layout[id], x: Math.round(x), y: Math.round(y) };
  return { ...model, layout };
}

/** Pushes boxes right or down, whichever is nearer, until none overlap. Those in `fixed` get their places first. */
export function pushApart(boxes: ReadonlyMap<Id, Box>, fixed: ReadonlySet<Id> = new Set()): Map<Id, Point> {
  const rank = (id: Id): number => Number(!fixed.has(id));
  const queue = [...boxes].sort(([i, a], [j, b]) => rank(i) - rank(j) || a.y - b.y || a.x - b.x);
  const settled: Box[] = [];
  const moved = new Map<Id, Point>();
  for (const [id, original] of queue) {
    let box = original;
    for (let other; (other = settled.find((candidate) => overlaps(candidate, box, GAP / 4)));) {
      const [right, below] = [other.x + other.width + GAP, other.y + other.height + GAP];
      box = right - box.x < below - box.y ? { ...box, x: right } : { ...box, y: below };
    }
    settled.push(box);
    if (box !== original) moved.set(id, box);
  }
  return moved;
}

/** Grows classes round their cards and clears overlaps, moving the things in `fixed` last. */
export function tidy(model: Model, fixed: readonly Id[] = []): Model {
  const kept = new Set(fixed);
  for (const { id } of model.classes) {
    const cards = boxesIn(model, id);
    if ([...cards.keys()].some((card) => kept.has(card))) kept.add(id);
    model = fitClass(place(model, pushApart(cards, kept)), id);
  }
  return place(model, pushApart(boxesIn(model, null), kept));
}

/** Moves a class's corner out when a card lies above or left of it. The cards stay where they are on the canvas. */
function fitClass(model: Model, classId: Id): Model {
  const cards = boxesIn(model, classId);
  if (cards.size === 0 || !model.layout[classId]) return model;
  const { x, y } = boundsOf(cards.values());
  const [dx, dy] = [Math.max(0, CONTAINER.padding - x), Math.max(0, CONTAINER.header + CONTAINER.padding / 2 - y)];
  if (dx === 0 && dy === 0) return model;
  const positions = new Map<Id, Point>([...cards].map(([id, box]) => [id, { x: box.x + dx, y: box.y + dy }]));
  return place(model, positions.set(classId, { x: model.layout[classId].x - dx, y: model.layout[classId].y - dy }));
}

export function move(model: Model, positions: ReadonlyMap<Id, Point>): Model {
  return model.classes.reduce((result, { id }) => fitClass(result, id), place(model, positions));
}

export function setCollapsed(model: Model, ids: readonly Id[], isCollapsed: boolean): Model {
  const layout = { ...model.layout };
  for (const id of ids)
    if (layout[id]) layout[id] = { x: layout[id].x, y: layout[id].y, ...(isCollapsed && { isCollapsed }) };
  return tidy({ ...model, layout }, ids);
}

export const ALIGNMENTS = ['left', 'centre', 'right', 'top', 'middle', 'bottom'] as const;

export function align(model: Model, ids: readonly Id[], edge: (typeof ALIGNMENTS)[number]): Model {
  const all = canvasBoxes(model);
  const carried = new Set(
    model.attributes.filter(({ classId }) => classId && ids.includes(classId)).map(({ id }) => id),
  );
  const chosen = ids.filter((id) => all.has(id) && !carried.has(id));
  const bounds = boundsOf(chosen.map((id) => all.get(id)!));
  const share = (ALIGNMENTS.indexOf(edge) % 3) / 2;
  const positions = chosen.map((id): [Id, Point] => {
    const box = all.get(id)!;
    const { x, y } = model.layout[id];
    if (ALIGNMENTS.indexOf(edge) < 3) return [id, { x: x + bounds.x + share * (bounds.width - box.width) - box.x, y }];
    return [id, { x, y: y + bounds.y + share * (bounds.height - box.height) - box.y }];
  });
  return move(model, new Map(positions));
}
