import { pushApart } from '../../diagram/placement.ts';
import { boundsOf, cardSize, GAP, NOTE, overlaps, type Box, type Point, type Size } from '../../diagram/geometry.ts';
import type { Id, Placement } from '../../model/model.ts';
import { groupBy } from '../../model/schema.ts';

export interface Placed {
  readonly centre?: Point;
}

interface Item extends Placed {
  readonly id: Id;
  /** Absent for a note. */
  readonly stateCount?: number;
  readonly groups?: readonly Placed[];
}

/** Something to place as a whole, with the offsets of the things in it. */
interface Block extends Placed, Size {
  readonly members: readonly (readonly [Id, Point])[];
}

const SCALES = [1, 1.15, 1.3, 1.5, 1.75, 2, 2.3, 2.6, 3];
/** Comparing every pair takes too long beyond this, and the largest scale is used unchecked. */
const MOST_COMPARED = 3000;

/** Turns another tool's positions into ours, stretched until our larger cards have room. Empty if it had none. */
export function spreadOut(items: readonly Item[]): Record<Id, Placement> {
  const spots = new Set(
    items.flatMap(({ centre, stateCount }) => (centre && stateCount ? [`${centre.x} ${centre.y}`] : [])),
  );
  const cards = items.filter(({ stateCount }) => stateCount).length;
  if (spots.size * 2 <= cards && !(spots.size > 1 && items.some(({ groups }) => groups?.length))) return {};
  return Object.fromEntries(
    blockOf(items, 0).members.map(([id, { x, y }]) => [id, { x: Math.round(x), y: Math.round(y) }]),
  );
}

function blockOf(items: readonly Item[], depth: number): Block {
  const blocks = [...groupBy(items, ({ groups }) => groups?.[depth])].flatMap(([group, members]): Block[] => {
    if (group) return [{ ...blockOf(members, depth + 1), centre: group.centre }];
    return members.map(({ id, centre, stateCount }) => ({
      centre,
      ...(stateCount ? cardSize(stateCount) : NOTE),
      members: [[id, { x: 0, y: 0 }]],
    }));
  });
  const boxes = stretch(blocks);
  const moved =
    boxes.length > MOST_COMPARED ? new Map<Id, Point>() : pushApart(new Map(boxes.map((box, i) => [String(i), box])));
  const settled = boxes.map((box, i) => ({ ...box, ...moved.get(String(i)) }));
  const { x, y, width, height } = boundsOf(settled);
  const members = blocks.flatMap((block, i) =>
    block.members.map(([id, at]) => [id, { x: at.x + settled[i].x - x, y: at.y + settled[i].y - y }] as const),
  );
  return { width, height, members };
}

/** The least stretch that leaves few overlaps. Blocks with no position go in rows below the others. */
function stretch(blocks: readonly Block[]): Box[] {
  const positioned = blocks.filter(({ centre }) => centre && Math.abs(centre.x) + Math.abs(centre.y) < 1e7);
  const boxAt = ({ centre, width, height }: Block, scale: Point): Box => ({
    x: centre!.x * scale.x - width / 2,
    y: centre!.y * scale.y - height / 2,
    width,
    height,
  });
  const largest = { x: SCALES.at(-1)!, y: SCALES.at(-1)! };
  const neighbours =
    positioned.length > MOST_COMPARED ? undefined : pairsThatTouch(positioned, (block) => boxAt(block, { x: 1, y: 1 }));
  const clashes = (scale: Point): number =>
    neighbours!.filter(([a, b]) => overlaps(boxAt(a, scale), boxAt(b, scale), GAP)).length;
  const candidates = SCALES.flatMap((x) => SCALES.map((y) => ({ x, y }))).sort(
    (a, b) => a.x ** 2 + a.y ** 2 - b.x ** 2 - b.y ** 2,
  );
  const tolerated = neighbours && clashes(largest) + Math.floor(positioned.length / 15);
  const scale = (neighbours && candidates.find((candidate) => clashes(candidate) <= tolerated!)) ?? largest;

  const boxes = new Map(positioned.map((block) => [block, boxAt(block, scale)]));
  const bounds = boundsOf(boxes.values());
  let spare = 0;
  return blocks.map((block) => {
    if (boxes.has(block)) return boxes.get(block)!;
    const [column, row] = [spare % 6, Math.floor(spare++ / 6)];
    return {
      x: bounds.x + column * (NOTE.width + GAP),
      y: bounds.y + bounds.height + GAP * 2 + row * 120,
      width: block.width,
      height: block.height,
    };
  });
}

function pairsThatTouch(blocks: readonly Block[], boxOf: (block: Block) => Box): [Block, Block][] {
  const boxes = blocks.map(boxOf);
  const pairs: [Block, Block][] = [];
  for (let i = 0; i < blocks.length && pairs.length < 50 * blocks.length; i++) {
    for (let j = 0; j < i; j++) if (overlaps(boxes[i], boxes[j], GAP)) pairs.push([blocks[i], blocks[j]]);
  }
  return pairs;
}
