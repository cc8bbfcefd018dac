import { seededRandom } from '../engine/random.ts';
import type { Box, Point } from './geometry.ts';
import type { Id } from '../model/model.ts';

export interface Arrow {
  readonly from: Id;
  readonly to: Id;
  /** A link between classes, which may run in any direction. */
  readonly isLine?: boolean;
}

/** The shape of the space that a canvas usually has. */
export const SCREEN = { width: 1100, height: 660 };
const EMPTY = -1;

/**
 * Packs boxes into a grid of about the screen's shape, and anneals it until arrows are short and mostly point down.
 * Layered layouts keep every arrow pointing down, and pay with strips tens of screens wide on real networks.
 */
export function layOutOnGrid(boxes: ReadonlyMap<Id, Box>, arrows: readonly Arrow[], gap: Point): Map<Id, Point> {
  const ids = [...boxes.keys()];
  const sizes = [...boxes.values()];
  const count = ids.length;
  const index = new Map(ids.map((id, i) => [id, i]));
  const ties = ids.map((): { other: number; sign: number }[] => []);
  for (const { from, to, isLine } of arrows) {
    ties[index.get(from)!].push({ other: index.get(to)!, sign: isLine ? 0 : 1 });
    ties[index.get(to)!].push({ other: index.get(from)!, sign: isLine ? 0 : -1 });
  }
  const meanOf = (measure: (box: Box) => number): number => sizes.reduce((sum, box) => sum + measure(box), 0) / count;
  const cellShape = (meanOf(({ width }) => width) + gap.x) / (1.15 * meanOf(({ height }) => height) + gap.y);
  const cellCount = count * (count > 60 ? 1.3 : count > 12 ? 1.12 : 1);
  const columns = Math.max(
    1,
    Math.min(count, Math.round(Math.sqrt((cellCount * SCREEN.width) / SCREEN.height / cellShape))),
  );
  const rows = Math.ceil(cellCount / columns);
  const cellOf = anneal(ties, columns, rows);

  const [widths, heights] = [new Array<number>(columns).fill(0), new Array<number>(rows).fill(0)];
  sizes.forEach(({ width, height }, i) => {
    const [column, row] = [cellOf[i] % columns, Math.floor(cellOf[i] / columns)];
    widths[column] = Math.max(widths[column], width + gap.x);
    heights[row] = Math.max(heights[row], height + gap.y);
  });
  const [lefts, tops] = [widths, heights].map((extents) =>
    extents.map((_, i) => extents.slice(0, i).reduce((sum, extent) => sum + extent, 0)),
  );
  return new Map(
    ids.map((id, i) => {
      const [column, row] = [cellOf[i] % columns, Math.floor(cellOf[i] / columns)];
      return [id, { x: lefts[column] + (widths[column] - gap.x - sizes[i].width) / 2, y: tops[row] }];
    }),
  );
}

function anneal(
  ties: readonly (readonly { other: number; sign: number }[])[],
  columns: number,
  rows: number,
): Int32Array {
  const count = ties.length;
  const random = seededRandom(1);
  const occupant = new Int32Array(columns * rows).fill(EMPTY);
  const [x, y] = [new Int32Array(count), new Int32Array(count)];
  const put = (item: number, cell: number): void => {
    occupant[cell] = item;
    if (item === EMPTY) return;
    x[item] = cell % columns;
    y[item] = Math.floor(cell / columns);
  };
  const costOf = (item: number): number => {
    let cost = 0;
    if (item === EMPTY) return cost;
    for (const { other, sign } of ties[item]) {
      const dx = Math.abs(x[other] - x[item]);
      const dy = y[other] - y[item];
      const length = Math.sqrt(1.5 * dx * dx + dy * dy);
      // A long straight arrow runs behind the cards between its ends.
      const isHidden = (dx === 0 || dy === 0) && length > 1.5;
      cost +=
        length * (sign === 0 ? 3 : 1) + (isHidden ? 1.5 : 0) + (sign * dy < 0 ? 1.5 : sign !== 0 && dy === 0 ? 0.4 : 0);
    }
    return cost;
  };
  for (let item = 0; item < count; item++) put(item, Math.floor((item * occupant.length) / count));
  const moves = Math.min(1_500_000, 8000 * count);
  const hottest = Math.max(6, columns / 3);
  for (let move = 0; move < moves; move++) {
    const temperature = hottest * (0.1 / hottest) ** (move / moves);
    const item = Math.floor(random() * count);
    // Half the moves go next to a neighbour, which is where a good place nearly always is.
    const anchor =
      ties[item].length > 0 && move % 2 === 0 ? ties[item][Math.floor(random() * ties[item].length)].other : item;
    const reach = 1.5 + temperature;
    const column = x[anchor] + Math.round((2 * random() - 1) * reach);
    const row = y[anchor] + Math.round((2 * random() - 1) * reach);
    if (column < 0 || column >= columns || row < 0 || row >= rows) continue;
    const from = y[item] * columns + x[item];
    const to = row * columns + column;
    const other = occupant[to];
    const before = costOf(item) + costOf(other);
    put(item, to);
    put(other, from);
    if (costOf(item) + costOf(other) - before <= -temperature * Math.log(random())) continue;
    put(item, from);
    put(other, to);
  }
  return x.map((column, item) => y[item] * columns + column);
}
