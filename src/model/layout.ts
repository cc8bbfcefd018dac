import { graphlib, layout as runDagre } from '@dagrejs/dagre';
import { place } from './edits/placement.ts';
import { boundsOf, boxesIn, CONTAINER, GAP, type Box, type Point } from './geometry.ts';
import type { Id, Model } from './model.ts';
import { layOutInLayers } from './layers.ts';
import { schemaOf } from './schema.ts';

export type Arrow = readonly [from: Id, to: Id];

export interface Spacing {
  readonly isSideways?: boolean;
  readonly betweenLayers: number;
  readonly withinLayer: number;
}

/** Dagre's time grows steeply with the arrows that span many layers. */
const MOST_FOR_DAGRE = 120;

/** Places every class, card and note afresh, with parents before their children and nothing overlapping. */
export function layOut(model: Model): Model {
  const schema = schemaOf(model);
  const ownerOf = (id: Id): Id | null => schema.attribute(id).classId;
  const arrows = model.dependencies.map(({ parent, child }): Arrow => [parent, child]);
  for (const { id } of model.classes) {
    const inner = arrows.filter((ends) => ends.every((end) => ownerOf(end) === id));
    const cards = boxesIn(model, id);
    const positions =
      cards.size <= 4 ? stacked(cards, inner) : arrange(cards, inner, { betweenLayers: 32, withinLayer: GAP });
    const inset = {
      x: cards.size <= 4 ? 2 * CONTAINER.padding : CONTAINER.padding,
      y: CONTAINER.header + CONTAINER.padding,
    };
    model = place(model, new Map([...positions].map(([card, { x, y }]) => [card, { x: x + inset.x, y: y + inset.y }])));
  }
  // A relationship lies between its first entity and its others.
  const links = model.classes.flatMap(({ id, ends }) =>
    ends.map(({ entity }, i): Arrow => (i === 0 || entity === ends[0].entity ? [entity, id] : [id, entity])),
  );
  const outer = arrows.map(([from, to]): Arrow => [ownerOf(from) ?? from, ownerOf(to) ?? to]);
  const isClass = (id: Id): boolean => schema.classById.has(id);
  const loose = outer.filter(
    (ends) =>
      !ends.every(isClass) ||
      !links.some((link) => link.includes(ends[0])) ||
      !links.some((link) => link.includes(ends[1])),
  );
  const spacing =
    model.classes.length > 0
      ? { isSideways: true, betweenLayers: 72, withinLayer: 48 }
      : { betweenLayers: 36, withinLayer: 20 };
  return place(
    model,
    arrange(boxesIn(model, null), model.classes.length > 0 ? [...inOneDirection(links), ...loose] : outer, spacing),
  );
}

/** Turns links so that a chain of classes reads as one line, wherever each relationship's first end lies. */
function inOneDirection(links: readonly Arrow[]): Arrow[] {
  const neighbours = (id: Id): Id[] => links.flatMap(([a, b]) => (a === id ? [b] : b === id ? [a] : []));
  const depths = new Map<Id, number>();
  for (const start of links.flat().sort((a, b) => neighbours(a).length - neighbours(b).length)) {
    if (depths.has(start)) continue;
    depths.set(start, 0);
    for (const [id, depth] of depths)
      for (const next of neighbours(id)) if (!depths.has(next)) depths.set(next, depth + 1);
  }
  return links.map(([a, b]) => (depths.get(a)! <= depths.get(b)! ? [a, b] : [b, a]));
}

function stacked(boxes: ReadonlyMap<Id, Box>, arrows: readonly Arrow[]): Map<Id, Point> {
  const layers = layOutInLayers(boxes, arrows, { betweenLayers: 1, withinLayer: 1 });
  let y = 0;
  const order = [...boxes].sort(([a], [b]) => layers.get(a)!.y - layers.get(b)!.y);
  return new Map(order.map(([id, { height }]) => [id, { x: 0, y: (y += height + 2 * GAP) - height - 2 * GAP }]));
}

/** Positions for boxes joined by arrows, starting at the origin. */
export function arrange(boxes: ReadonlyMap<Id, Box>, allArrows: readonly Arrow[], spacing: Spacing): Map<Id, Point> {
  const arrows = allArrows.filter(([from, to]) => from !== to);
  if (!spacing.isSideways || boxes.size > MOST_FOR_DAGRE) return layOutInLayers(boxes, arrows, spacing);
  const graph = new graphlib.Graph().setGraph({
    rankdir: 'LR',
    ranksep: spacing.betweenLayers,
    nodesep: spacing.withinLayer,
    edgesep: 8,
  });
  for (const [id, { width, height }] of boxes) graph.setNode(id, { width, height });
  for (const [from, to] of arrows) graph.setEdge(from, to, {});
  runDagre(graph);
  const placed = [...boxes].map(([id, box]): [Id, Box] => {
    const centre = graph.node(id) as Point;
    return [id, { ...box, x: centre.x - box.width / 2, y: centre.y - box.height / 2 }];
  });
  const origin = boundsOf(placed.map(([, box]) => box));
  return new Map(placed.map(([id, { x, y }]) => [id, { x: x - origin.x, y: y - origin.y }]));
}
