import { STRONG, type BlockGrower } from './block-growth.ts';
import type { Block } from './block.ts';
import type { FactorGraph } from './factor-graph.ts';
import { Hub } from './hub.ts';
import type { Jump } from './jump.ts';
import type { Region } from './region.ts';
import { Relabelling } from './relabelling.ts';

export interface PlannedJump {
  readonly jump: Jump;
  /** Its chance of being tried in one sweep. */
  readonly rate: number;
}

const LEAST_PULL_OF_HUB = 8;
const MOST_ATTRIBUTES_AS_HUBS = 2;
/** The hubs that are made ready may take this much for one jump each, and a few sweeps' worth. */
const LEAST_EFFORT_OF_HUBS = 2e5;

/** The jumps for components that may have several modes. Together they take a few times as long as a sweep. */
export function planJumps(grower: BlockGrower, components: readonly Region[]): PlannedJump[] {
  const { graph } = grower;
  const singles = new Map<number, Block>();
  const pulls = pullsOf(
    graph,
    components.flatMap(({ variables }) => variables),
  );
  const mirrors = components.flatMap(({ variables, effort }) => {
    const groups = sharingTables(graph, variables);
    const attributes = groups
      .filter((group) => group.length > 2 && 2 * group.filter((variable) => pulls.has(variable)).length > group.length)
      .filter((group) => group.every((variable) => graph.isSummable(variable)))
      .sort((a, b) => a.length - b.length)
      .slice(0, MOST_ATTRIBUTES_AS_HUBS);
    const jumps: Jump[] = attributes.map((group) => new Hub(grower, group, singles));
    if (groups.some(({ length }) => length > 2)) jumps.push(new Relabelling(graph, groups));
    return jumps.map((jump) => ({ jump, rate: Math.min(1, effort / jump.effort) }));
  });

  const sweepEffort = components.reduce((sum, { effort }) => sum + effort, 0);
  const hubs: { jump: Hub; claim: number }[] = [];
  let left = LEAST_EFFORT_OF_HUBS + 4 * sweepEffort;
  for (const [variable, pull] of [...pulls].sort(([, a], [, b]) => b - a)) {
    const jump = new Hub(grower, [variable], singles);
    hubs.push({ jump, claim: pull ** 2 });
    if ((left -= jump.effort) < 0) break;
  }
  const effortPerClaim = (2 * sweepEffort) / hubs.reduce((sum, { claim }) => sum + claim, 0);
  return [
    ...mirrors,
    ...hubs.map(({ jump, claim }) => ({ jump, rate: Math.min(1, (claim * effortPerClaim) / jump.effort) })),
  ];
}

/** The variables that several ties pull hard, each with the sum of their strengths. */
function pullsOf(graph: FactorGraph, variables: readonly number[]): Map<number, number> {
  const pulls = new Map<number, number>();
  for (const variable of variables) {
    const ties = graph.factorsOf(variable).filter((factor) => graph.strengths[factor] > 0);
    const pull = ties.reduce((sum, factor) => sum + Math.min(STRONG, graph.strengths[factor]), 0);
    if (ties.length > 2 && pull >= LEAST_PULL_OF_HUB && graph.isSummable(variable)) pulls.set(variable, pull);
  }
  return pulls;
}

/** The variables that move on their own, by attribute. */
function sharingTables({ flat }: FactorGraph, variables: readonly number[]): number[][] {
  const { follows, groupOf, tableStarts } = flat;
  const groups = new Map<number, number[]>();
  for (const variable of variables) {
    if (follows[variable] || groupOf[variable] >= 0) continue;
    if (!groups.get(tableStarts[variable])?.push(variable)) groups.set(tableStarts[variable], [variable]);
  }
  return [...groups.values()];
}
