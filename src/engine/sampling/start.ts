import { closure } from '../graph/dag.ts';
import type { Random } from '../random.ts';
import { FREE } from './flat-network.ts';
import type { JointState } from './joint-state.ts';
import type { SamplingPlan } from './plan.ts';
import type { Sweeper } from './sweep.ts';

/** Where among its possible states a variable starts, from 0 for the first to 1 for the last. Absent: as its CPD says. */
export type Leaning = ((variable: number) => number) | undefined;

/** Chains that start in opposite corners do not agree by staying in one mode. */
export function leaningOfChain(chain: number, random: Random): Leaning {
  return [undefined, () => 0, () => 1, random][chain % 4];
}

/** Variables that share a table lean the same way, since the modes of a relational model mostly look like that. */
export function randomLeaning({ flat, random }: JointState): Leaning {
  const byTable = new Map(flat.tables.map(({ start }) => [start, random()]));
  return (variable) => byTable.get(flat.tableStarts[variable]) ?? 0;
}

/** Brings a chain to a state that agrees with all the evidence. False if it finds none within the effort. */
export function findStart(sweeper: Sweeper, plan: SamplingPlan, leaning: Leaning, effort: number): boolean {
  const { joint, moves } = sweeper;
  const { flat, tables, random } = joint;
  const { swept, wholes } = plan;
  joint.assignForwards((variable, chanceOfLink) => {
    if (chanceOfLink !== undefined) return Number(random() < chanceOfLink);
    const leans = leaning && flat.isInformed[variable] && !flat.follows[variable];
    return leans ? stateAt(joint, variable, leaning(variable)) : joint.drawGivenParents(variable);
  });
  for (const block of wholes) {
    if (block.eliminateOnce(joint) === -Infinity) return false;
    block.draw(joint);
  }
  const informed = [...flat.sizes.keys()].filter((variable) => flat.isInformed[variable]);
  const findBroken = (): number[] => informed.filter((variable) => !(joint.factor(variable) > 0));
  let broken = findBroken();
  const movable = [...swept.alone, ...swept.leading];

  // Only the number of broken factors counts here: a start may be as unlikely as it likes.
  for (let round = 0, spent = 0; broken.length > 0 && (round < 4 || spent < effort); round++) {
    moves.floor = 10 ** -(12 - (round % 12));
    for (const factor of broken) spent += mend(sweeper, plan, factor);
    if (findBroken().length > 0) {
      const logFloor = Math.log(moves.floor);
      joint.tables = { cells: tables.cells, logCells: tables.cells.map((p) => (p > 0 ? 0 : logFloor)) };
      sweeper.drawBlocks(swept);
      joint.tables = tables;
      sweeper.makeMoves(swept, movable);
    }
    spent += swept.effort + 20 * informed.length + tables.cells.length + 1000;
    broken = findBroken();
  }
  moves.floor = 0;
  return broken.length === 0;
}

const TRIES_PER_ROUND = 8;

/**
 * Tries to mend a broken factor by moving many of its causes the same way at once. One at a time, nothing would tell
 * whether a count or a mode was getting closer. Gives the effort spent.
 */
function mend({ joint, moves }: Sweeper, { graph }: SamplingPlan, factor: number): number {
  const { follows, isDetermined, groupOf, fixed } = joint.flat;
  // Some tries go further up, in case zeros hold the causes where they are.
  const reach = joint.random() ** 4;
  const causes = [
    ...closure([factor], (v) => (v === factor || follows[v] || joint.random() < reach ? graph.membersOf(v) : [])),
  ]
    .filter((variable) => fixed[variable] === FREE && !isDetermined[variable] && groupOf[variable] < 0)
    .sort((a, b) => a - b);
  let tries = 0;
  for (; tries < TRIES_PER_ROUND && !(joint.factor(factor) > 0); tries++) {
    const [first, second, shareOfFirst] = [joint.random(), joint.random(), joint.random()];
    const shareMoved = 2 * joint.random();
    for (const cause of causes) {
      if (joint.random() < shareMoved)
        moves.force(cause, stateAt(joint, cause, joint.random() < shareOfFirst ? first : second));
    }
    moves.settle();
  }
  return tries * causes.length * 100;
}

function stateAt(joint: JointState, variable: number, place: number): number {
  const likelihood = joint.flat.likelihoods[variable];
  const possible: number[] = [];
  for (let state = 0; state < joint.flat.sizes[variable]; state++)
    if (joint.probability(variable, state) > 0 && likelihood?.[state] !== 0) possible.push(state);
  return possible[Math.min(possible.length - 1, Math.floor(place * possible.length))] ?? joint.states[variable];
}
