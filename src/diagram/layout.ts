import { graphlib, layout as runDagre } from '@dagrejs/dagre';
import { place } from './placement.ts';
import { boundsOf, boxesIn, CONTAINER, GAP, type Box, type Point } from './geometry.ts';
import { layOutOnGrid, SCREEN, type Arrow } from './grid-layout.ts';
import type { Id, Model } from '../model/model.ts';
import { groupBy, schemaOf } from '../model/schema.ts';

/** Beyond this, a layered layout never fits a screen, and takes seconds. */
const MOST_FOR_LAYERS = 60;
/** A class with no more cards stacks them in one column. */
const MOST_STACKED = 3;

/** Places every class, card and note afresh, with nothing overlapping. */
export function layOut(model: Model): Model {
  const schema = schemaOf(model);
  const topOf = (id: Id): Id => schema.attribute(id).classId ?? id;
  const arrows = model.dependencies.map(({ parent, child }): Arrow => ({ from: parent, to: child }));
  const inner = groupBy(arrows, ({ from, to }) => (topOf(from) === topOf(to) ? topOf(from) : null));
  const inside = model.classes.flatMap(({ id }) => {
    const cards = boxesIn(model, id);
    const own = inner.get(id) ?? [];
    const positions =
      cards.size <= MOST_STACKED ? stacked(cards, own) : arrange(cards, own, { x: 1.5 * GAP, y: 2 * GAP });
    const left = cards.size <= MOST_STACKED ? 2 * CONTAINER.padding : CONTAINER.padding;
    return [...positions].map(
      ([card, { x, y }]) => [card, { x: x + left, y: y + CONTAINER.header + CONTAINER.padding / 2 }] as const,
    );
  });
  model = place(model, new Map(inside));
  const lines = model.classes.flatMap(({ id, ends }) =>
    ends.map(({ entity }): Arrow => ({ from: entity, to: id, isLine: true })),
  );
  const outer = (inner.get(null) ?? []).map(({ from, to }): Arrow => ({ from: topOf(from), to: topOf(to) }));
  const gap = model.classes.length > 0 ? { x: 72, y: 56 } : { x: 24, y: 32 };
  return place(model, arrange(boxesIn(model, null), [...lines, ...outer], gap));
}

function stacked(boxes: ReadonlyMap<Id, Box>, arrows: readonly Arrow[]): Map<Id, Point> {
  const isParent = (a: Id, b: Id): boolean => a !== b && arrows.some(({ from, to }) => from === a && to === b);
  const depthOf = (id: Id, left = MOST_STACKED): number =>
    Math.max(
      0,
      ...[...boxes.keys()]
        .filter((other) => left > 0 && isParent(other, id))
        .map((other) => 1 + depthOf(other, left - 1)),
    );
  const order = [...boxes].sort(([a], [b]) => depthOf(a) - depthOf(b));
  const positions = new Map<Id, Point>();
  let y = 0;
  for (const [id, { height }] of order) {
    positions.set(id, { x: 0, y });
    y += height + 1.5 * GAP;
  }
  return positions;
}

/** In layers if that fits a screen about as well as a grid does. */
function arrange(boxes: ReadonlyMap<Id, Box>, allArrows: readonly Arrow[], gap: Point): Map<Id, Point> {
  if (boxes.size === 0) return new Map();
  const arrows = allArrows.filter(({ from, to }) => from !== to);
  const zoomOf = (positions: ReadonlyMap<Id, Point>): number => {
    const { width, height } = boundsOf([...positions].map(([id, point]) => ({ ...boxes.get(id)!, ...point })));
    return Math.min(1, SCREEN.width / width, SCREEN.height / height);
  };
  const grid = layOutOnGrid(boxes, arrows, gap);
  const layers = boxes.size <= MOST_FOR_LAYERS ? layOutInLayers(boxes, arrows, gap) : undefined;
  return layers && zoomOf(layers) >= 0.85 * zoomOf(grid) ? layers : grid;
}

/** Positions start at the origin. */
export function layOutInLayers(boxes: ReadonlyMap<Id, Box>, arrows: readonly Arrow[], gap: Point): Map<Id, Point> {
  const graph = new graphlib.Graph().setGraph({ ranksep: gap.y, nodesep: gap.x, edgesep: 8 });
  for (const [id, { width, height }] of boxes) graph.setNode(id, { width, height });
  for (const { from, to } of arrows) graph.setEdge(from, to, {});
  runDagre(graph);
  const placed = [...boxes].map(([id, box]): [Id, Box] => {
    const centre = graph.node(id) as Point;
    return [id, { ...box, x: centre.x - box.width / 2, y: centre.y - box.height / 2 }];
  });
  const origin = boundsOf(placed.map(([, box]) => box));
  return new Map(placed.map(([id, { x, y }]) => [id, { x: x - origin.x, y: y - origin.y }]));
}
