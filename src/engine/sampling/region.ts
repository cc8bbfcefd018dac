import type { Block } from './block.ts';
import type { FactorGraph } from './factor-graph.ts';
import { FREE } from './flat-network.ts';

/** Some components of the factor graph, sorted by the moves that their variables need. */
export interface Region {
  readonly variables: readonly number[];
  /** Those that can move alone, and those that functions and helpers must follow. */
  readonly alone: readonly number[];
  readonly leading: readonly number[];
  /** Those that zeros tie to their neighbours, so that some changes are possible only together. */
  readonly tied: readonly number[];
  readonly isTied: Uint8Array;
  /** The unknown candidates of each object with k links. */
  readonly links: readonly (readonly number[])[];
  /** Each with its chance of being drawn in one sweep. */
  readonly blocks: readonly { readonly block: Block; readonly rate: number }[];
  /** Of one sweep. */
  readonly effort: number;
}

export const MOST_SWAPS_PER_SWEEP = 16;
const EFFORT_PER_UPDATE = 10;
const EFFORT_PER_MOVE = 150;
const EFFORT_PER_MOVED_FACTOR = 20;

export function regionOf(
  graph: FactorGraph,
  variables: readonly number[],
  blocks: Region['blocks'],
  isTied: Uint8Array,
): Region {
  const { sizes, isDetermined, groupOf, rules, follows, fixed } = graph.flat;
  const [alone, leading]: number[][] = [[], []];
  const links = new Map<number, number[]>();
  let effort = blocks.reduce((sum, { block, rate }) => sum + rate * block.effort, 0);
  for (const variable of variables) {
    if (groupOf[variable] >= 0) {
      if (!links.get(groupOf[variable])?.push(variable)) links.set(groupOf[variable], [variable]);
    } else if (!isDetermined[variable]) {
      const children = graph.factorsOf(variable).slice(1);
      const isAlone = children.every((child) => !rules[child] && !(follows[child] && fixed[child] === FREE));
      (isAlone ? alone : leading).push(variable);
      effort += isAlone
        ? EFFORT_PER_UPDATE + sizes[variable] * graph.degreeOf(variable)
        : EFFORT_PER_MOVE + EFFORT_PER_MOVED_FACTOR * children.length;
    }
  }
  const tied = [...alone, ...leading].filter((variable) => isTied[variable]);
  for (const variable of tied) effort += EFFORT_PER_MOVE + EFFORT_PER_MOVED_FACTOR * graph.degreeOf(variable);
  for (const { length } of links.values())
    effort += Math.min(length, MOST_SWAPS_PER_SWEEP) * (2 * EFFORT_PER_MOVE + EFFORT_PER_MOVED_FACTOR * length);
  return { variables, alone, leading, tied, isTied, links: [...links.values()], blocks, effort };
}

/** Marks each variable whose zeros can forbid a move, with its parents. A follower only passes on such a ban. */
export function findTied({ flat }: FactorGraph): Uint8Array {
  const { sizes, hasZeros, isInformed, follows, fixed, likelihoods, parents, parentStarts } = flat;
  const isTied = new Uint8Array(sizes.length);
  for (let index = sizes.length - 1; index >= 0; index--) {
    const canForbid = !follows[index] || fixed[index] !== FREE || likelihoods[index] !== undefined || isTied[index];
    if (!isInformed[index] || !hasZeros[index] || !canForbid) continue;
    isTied[index] = 1;
    for (let at = parentStarts[index]; at < parentStarts[index + 1]; at++) isTied[parents[at]] = 1;
  }
  return isTied;
}
