import { BlockGrower, STRONG } from './block-growth.ts';
import type { Block } from './block.ts';
import { FactorGraph } from './factor-graph.ts';
import { FREE, type FlatNetwork } from './flat-network.ts';
import { planJumps, type PlannedJump } from './jump-plan.ts';
import { Skeleton } from './skeleton.ts';
import { findTied, regionOf, type Region } from './region.ts';

/** Which moves a chain makes on which variables. It depends on the network alone, and all chains share it. */
export interface SamplingPlan {
  readonly graph: FactorGraph;
  /** Components narrow enough to be drawn whole, so that each draw is independent of the last. */
  readonly wholes: readonly Block[];
  /** The other components. */
  readonly swept: Region;
  /** Those of them that may have several modes, as far as tempering them is affordable, each with its factors. */
  readonly tempered: Region;
  readonly temperedFactors: readonly (readonly number[])[];
  readonly jumps: readonly PlannedJump[];
  /** No finding bears on these, so they are simply drawn from their CPDs. */
  readonly uninformed: readonly number[];
  /** Those whose states are counted as they stand after a sweep. */
  readonly counted: readonly number[];
  /** Of one sweep, jumps apart. */
  readonly effort: number;
}

const MOST_CELLS_IN_WHOLES = 2 ** 23;
const CELLS_IN_BUCKET = 32;
/** With no more slack, a good share of a skeleton's proposals are taken from any state. */
const SAFE_SLACK = 2;
/** Blocks may take this much, or a few sweeps' worth. */
const SMALL_EFFORT = 2e5;
const MOST_TEMPERED_EFFORT = 6e4;
const EFFORT_PER_DRAW = 10;

const plans = new WeakMap<FlatNetwork, SamplingPlan>();

export function planSampling(flat: FlatNetwork): SamplingPlan {
  return plans.get(flat) ?? plans.set(flat, makePlan(new FactorGraph(flat))).get(flat)!;
}

function makePlan(graph: FactorGraph): SamplingPlan {
  const { flat } = graph;
  const grower = new BlockGrower(graph);
  const isTied = findTied(graph);
  const wholes: Block[] = [];
  const skeletons: Skeleton[] = [];
  const [smooth, rugged]: number[][][] = [[], []];
  let room = MOST_CELLS_IN_WHOLES;
  for (const component of graph.components) {
    const whole = component.length > 1 ? grower.growWhole(component) : undefined;
    if (whole && whole.cells <= room) {
      wholes.push(whole.finish());
      room -= whole.cells;
    } else if (isSmooth(graph, component)) {
      smooth.push(component);
    } else {
      const skeleton = Skeleton.of(grower, component, room);
      if (skeleton) skeletons.push(skeleton);
      room -= skeleton?.block.cells ?? 0;
      (skeleton && skeleton.slack <= SAFE_SLACK ? smooth : rugged).push(component);
    }
  }

  const parts = rugged.map((component) => {
    const { effort } = regionOf(graph, component, [], isTied);
    const blocks = strongBlocks(grower, component, SMALL_EFFORT / rugged.length + 8 * effort);
    return regionOf(graph, component, withRates(blocks, 2 * effort), isTied);
  });
  const union = (regions: readonly Region[], others: readonly number[], shareOfBlocks: number): Region =>
    regionOf(
      graph,
      [...others, ...regions.flatMap(({ variables }) => variables)],
      regions.flatMap(({ blocks }) => blocks.map(({ block, rate }) => ({ block, rate: rate * shareOfBlocks }))),
      isTied,
    );
  const swept = union(parts, smooth.flat(), 1);
  let left = MOST_TEMPERED_EFFORT;
  const affordable = parts.toSorted((a, b) => a.effort - b.effort).filter(({ effort }) => (left -= effort) >= 0);

  const isCountedInMove = new Uint8Array(flat.sizes.length);
  for (const variables of [swept.alone, ...wholes.map((block) => block.variables)])
    for (const variable of variables) isCountedInMove[variable] = 1;
  const all = [...flat.sizes.keys()];
  const uninformed = all.filter((variable) => !flat.isInformed[variable]);
  const drawn = wholes.reduce((sum, { variables }) => sum + variables.length, uninformed.length);
  return {
    graph,
    wholes,
    swept,
    // Flatter tables need blocks less.
    tempered: union(affordable, [], 0.25),
    temperedFactors: affordable.map(({ variables }) => graph.factorsOfAll(variables)),
    jumps: [...skeletons.map((jump) => ({ jump, rate: 1 })), ...planJumps(grower, parts)],
    uninformed,
    counted: all.filter((v) => !isCountedInMove[v] && flat.offsets[v] >= 0 && flat.fixed[v] === FREE),
    effort: swept.effort + EFFORT_PER_DRAW * (1 + 2 * drawn),
  };
}

/** Shares some effort among blocks. Cheap ones are drawn in every sweep, and the others get equal parts of the rest. */
function withRates(blocks: readonly Block[], effort: number): Region['blocks'] {
  return blocks
    .toSorted((a, b) => a.effort - b.effort)
    .map((block, i) => {
      const share = Math.min(block.effort, effort / (blocks.length - i));
      effort -= share;
      return { block, rate: share / block.effort };
    });
}

/** After Dobrushin's condition: if no variable's neighbours together can sway it fully, there is only one mode. */
function isSmooth(graph: FactorGraph, component: readonly number[]): boolean {
  const swayOf = (factor: number): number =>
    graph.strengths[factor] === 0 ? 0 : (graph.membersOf(factor).length - 1) * Math.tanh(graph.strengths[factor] / 4);
  return component.every((variable) => graph.factorsOf(variable).reduce((sum, f) => sum + swayOf(f), 0) < 0.9);
}

/** Blocks, which may overlap, that hold the members of each strong factor together, the strongest first. */
function strongBlocks(grower: BlockGrower, component: readonly number[], allowedEffort: number): Block[] {
  const { graph } = grower;
  const { strengths } = graph;
  const strong = graph
    .factorsOfAll(component)
    .filter((factor) => strengths[factor] >= STRONG)
    .sort((a, b) => strengths[b] - strengths[a] || a - b);
  const covered = new Set<number>();
  const tries = new Map<number, number>();
  // Trying a variable costs as much as it has factors, so a hub is tried only a few times.
  const isWornOut = (variable: number): boolean => (tries.get(variable) ?? 0) > 3 + 500 / graph.degreeOf(variable);
  const noteTry = (variable: number): void => void tries.set(variable, (tries.get(variable) ?? 0) + 1);
  const used = new Set<number>();
  const blocks: Block[] = [];
  for (const factor of strong) {
    const seeds = graph.membersOf(factor).sort((a, b) => graph.degreeOf(b) - graph.degreeOf(a));
    if (covered.has(factor) || seeds.some(isWornOut)) continue;
    seeds.forEach(noteTry);
    let mayReuse = 4;
    const draft = grower.grow(seeds, {
      leastStrength: STRONG,
      bucketCells: CELLS_IN_BUCKET,
      factorMultiple: 2,
      admits(variable) {
        if (isWornOut(variable) || (used.has(variable) && mayReuse-- <= 0)) return false;
        noteTry(variable);
        return true;
      },
    });
    if (draft.variables.length < 2 || draft.cells > allowedEffort) continue;
    const block = draft.finish();
    if ((allowedEffort -= block.effort) < 0 && blocks.length > 0) break;
    blocks.push(block);
    for (const variable of draft.variables) {
      used.add(variable);
      for (const held of graph.factorsOf(variable))
        if (graph.membersOf(held).every((member) => draft.has(member))) covered.add(held);
    }
  }
  return blocks;
}
