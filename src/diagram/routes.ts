import { canvasBoxes, centreOf, CONTAINER, overlaps, type Box, type Point } from './geometry.ts';
import type { Dependency, End, Id, Model, ModelClass } from '../model/model.ts';
import { hasOneLink } from '../model/paths.ts';
import { isUncertain, schemaOf } from '../model/schema.ts';
import { printAggregator } from '../model/syntax.ts';

/** A cubic Bézier curve. */
export type Curve = readonly [Point, Point, Point, Point];

/** An arrow for a dependency, or a line for a relationship's end. The canvas and its pictures draw the same ones. */
export interface Route {
  readonly id: Id;
  readonly from: Id;
  readonly to: Id;
  readonly curve: Curve;
  readonly label: string;
  readonly isArrow: boolean;
  readonly isDashed: boolean;
}

const SIDES: readonly Point[] = [
  { x: 0, y: 1 },
  { x: 1, y: 0 },
  { x: -1, y: 0 },
  { x: 0, y: -1 },
];
const ARROWHEAD = { length: 8, halfWidth: 3.6 };
/** With more cards, looking for a way round them takes too long while one is dragged. */
const MOST_OBSTACLES = 120;

export function pointOn([a, b, c, d]: Curve, t: number): Point {
  const mix = (key: 'x' | 'y'): number =>
    (1 - t) ** 3 * a[key] + 3 * (1 - t) ** 2 * t * b[key] + 3 * (1 - t) * t * t * c[key] + t ** 3 * d[key];
  return { x: mix('x'), y: mix('y') };
}

const spell = ({ x, y }: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;

export const pathOfCurve = ([start, ...rest]: Curve): string => `M${spell(start)} C${rest.map(spell).join(' ')}`;

export function pathOfArrowhead(curve: Curve): string {
  const [tip, before] = [curve[3], pointOn(curve, 0.93)];
  const length = Math.hypot(tip.x - before.x, tip.y - before.y) || 1;
  const [dx, dy] = [(tip.x - before.x) / length, (tip.y - before.y) / length];
  const corner = (side: number): Point => ({
    x: tip.x - dx * ARROWHEAD.length + side * dy * ARROWHEAD.halfWidth,
    y: tip.y - dy * ARROWHEAD.length - side * dx * ARROWHEAD.halfWidth,
  });
  return `M${spell(tip)} L${spell(corner(1))} L${spell(corner(-1))}Z`;
}

/** A point on one side of a box, shifted along it towards `towards` so that several arrows do not meet. */
function portOf(box: Box, side: Point, towards: Point, shift: number): Point {
  const centre = centreOf(box);
  const along = (own: number, other: number, extent: number): number =>
    own + shift + 0.36 * extent * Math.tanh((other - own) / (1.5 * extent));
  if (side.x === 0) return { x: along(centre.x, towards.x, box.width), y: centre.y + (side.y * box.height) / 2 };
  return { x: centre.x + (side.x * box.width) / 2, y: along(centre.y, towards.y, box.height) };
}

function curveBetween(from: Box, out: Point, to: Box, into: Point, shift: number): Curve {
  const [start, end] = [portOf(from, out, centreOf(to), shift), portOf(to, into, centreOf(from), shift)];
  const distance = Math.hypot(end.x - start.x, end.y - start.y);
  const ahead = (end.x - start.x) * out.x + (end.y - start.y) * out.y;
  const faces = out.x === -into.x && out.y === -into.y;
  const pull = faces
    ? Math.max(8, Math.min(Math.abs(ahead) / 2, 80))
    : Math.min(90, 18 + distance / 5) + Math.abs(shift);
  return [
    start,
    { x: start.x + out.x * pull, y: start.y + out.y * pull },
    { x: end.x + into.x * pull, y: end.y + into.y * pull },
    end,
  ];
}

function loopOn({ x, y, width }: Box, number: number): Curve {
  const [right, top, reach] = [x + width, y + 6 + 28 * number, 44];
  return [
    { x: right, y: top },
    { x: right + reach, y: top - 8 },
    { x: right + reach, y: top + 26 },
    { x: right, y: top + 18 },
  ];
}

/** The curve between facing sides, unless one between other sides passes behind fewer cards. */
function bestCurve(from: Box, to: Box, shift: number, obstacles: readonly Box[]): Curve {
  const [a, b] = [centreOf(from), centreOf(to)];
  const [gapX, gapY] = [
    Math.abs(b.x - a.x) - (from.width + to.width) / 2,
    Math.abs(b.y - a.y) - (from.height + to.height) / 2,
  ];
  const isAcross = gapX > gapY && !(gapY >= 12 && gapY * 3 > gapX);
  const out = isAcross ? { x: Math.sign(b.x - a.x), y: 0 } : { x: 0, y: Math.sign(b.y - a.y) || 1 };
  const direct = curveBetween(from, out, to, { x: -out.x, y: -out.y }, shift);
  const span = {
    x: Math.min(from.x, to.x),
    y: Math.min(from.y, to.y),
    width: Math.abs(b.x - a.x) + to.width,
    height: Math.abs(b.y - a.y) + to.height,
  };
  const near = obstacles.filter((box) => overlaps(box, span, 120));
  const costOf = (curve: Curve): { hidden: number; length: number } => {
    const points = Array.from({ length: 17 }, (_, i) => pointOn(curve, i / 16));
    const hidden =
      points.slice(1, -1).filter((point) => near.some((box) => overlaps(box, { ...point, width: 0, height: 0 })))
        .length / 15;
    return {
      hidden,
      length: points.slice(1).reduce((sum, { x, y }, i) => sum + Math.hypot(x - points[i].x, y - points[i].y), 0),
    };
  };
  if (near.length === 0 || costOf(direct).hidden === 0) return direct;
  const score = (curve: Curve): number => {
    const { length, hidden } = costOf(curve);
    return length * (1 + 6 * hidden);
  };
  const candidates = SIDES.flatMap((side) => SIDES.map((into) => curveBetween(from, side, to, into, shift)));
  return [direct, ...candidates]
    .map((curve) => ({ curve, score: score(curve) }))
    .reduce((best, next) => (next.score < best.score ? next : best)).curve;
}

/** A line between classes runs by their headers or their left margins, where it is out of the arrows' way. */
function lineBetween(from: Box, to: Box, shift: number): Curve {
  const [dx, dy] = [centreOf(to).x - centreOf(from).x, centreOf(to).y - centreOf(from).y];
  const isSideBySide = Math.abs(dx) >= (from.width + to.width) / 2;
  const rim = (box: Box): Box =>
    isSideBySide ? { ...box, height: CONTAINER.header } : { ...box, width: 2.5 * CONTAINER.padding };
  const out = isSideBySide ? { x: Math.sign(dx), y: 0 } : { x: 0, y: Math.sign(dy) || 1 };
  return curveBetween(rim(from), out, rim(to), { x: -out.x, y: -out.y }, Math.abs(shift));
}

function endLabel(relationship: ModelClass, end: End, position: number): string {
  const side = relationship.ends.length === 2 ? relationship.cardinality.split(':')[position] : '';
  const count =
    side === 'k' ? String(relationship.k) : hasOneLink(relationship, relationship.ends[1 - position]?.id) ? '1' : side;
  return [end.column.replace(/_id$/, ''), count].filter(Boolean).join(' · ');
}

export function routesOf(model: Model, boxes: ReadonlyMap<Id, Box> = canvasBoxes(model)): Route[] {
  const schema = schemaOf(model);
  const shownAs = (id: Id): Id => {
    const { classId } = schema.attribute(id);
    return classId && model.layout[classId]?.isCollapsed ? classId : id;
  };
  const cards = model.attributes.length > MOST_OBSTACLES ? [] : model.attributes.map(({ id }) => boxes.get(id)!);
  const repeats = new Map<string, number>();
  const curveOf = (from: Id, to: Id, isLine: boolean): Curve => {
    const pair = from < to ? `${from} ${to}` : `${to} ${from}`;
    const number = repeats.get(pair) ?? 0;
    repeats.set(pair, number + 1);
    const shift = (number % 2 === 0 ? -1 : 1) * Math.ceil(number / 2) * 26;
    const [a, b] = [boxes.get(from)!, boxes.get(to)!];
    return from === to ? loopOn(a, number) : isLine ? lineBetween(a, b, shift) : bestCurve(a, b, shift, cards);
  };
  const lines = model.classes.flatMap((relationship) =>
    relationship.ends.map((end, position): Route => {
      const [from, to] = [relationship.id, end.entity];
      return {
        id: end.id,
        from,
        to,
        curve: curveOf(from, to, true),
        label: endLabel(relationship, end, position),
        isArrow: false,
        isDashed: isUncertain(relationship),
      };
    }),
  );
  const arrowOf = ({ id, parent, child, aggregator }: Dependency): Route[] => {
    const [from, to] = [shownAs(parent), shownAs(child)];
    if (from === to && from !== parent) return [];
    const label = aggregator ? printAggregator(aggregator, schema.probabilistic(parent), String) : '';
    return [{ id, from, to, curve: curveOf(from, to, false), label, isArrow: true, isDashed: false }];
  };
  return [...lines, ...model.dependencies.flatMap(arrowOf)];
}
