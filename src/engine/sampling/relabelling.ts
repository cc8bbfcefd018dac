import type { FactorGraph } from './factor-graph.ts';
import type { Jump } from './jump.ts';
import type { Sweeper } from './sweep.ts';

const EFFORT_PER_FACTOR = 100;

/**
 * Trades two states in all the objects of some attributes at once. Objects that must agree with each other, and hidden
 * classes whose names could be swapped, have modes that are such mirror images, with no hub to turn them over.
 */
export class Relabelling implements Jump {
  readonly alternatives = 16;
  readonly effort: number;

  /** The variables of a group have the same states. */
  constructor(
    graph: FactorGraph,
    private readonly groups: readonly (readonly number[])[],
  ) {
    this.effort = EFFORT_PER_FACTOR * graph.factorsOfAll(groups.flat()).length;
  }

  attempt({ joint, moves }: Sweeper): number {
    const { states, flat, random } = joint;
    const share = random() < 0.5 ? 1 : 0.6;
    // Near-copies must trade the same two states, and unrelated attributes need not.
    const common = random() < 0.5 ? [random(), random()] : undefined;
    let isEmpty = true;
    for (const group of this.groups) {
      if (random() >= share) continue;
      isEmpty = false;
      const size = flat.sizes[group[0]];
      const [first, second] = common ?? [random(), random()];
      const a = Math.floor(first * size);
      const b = (a + 1 + Math.floor(second * (size - 1))) % size;
      for (const variable of group)
        if (states[variable] === a || states[variable] === b) moves.force(variable, a + b - states[variable]);
    }
    return isEmpty ? -Infinity : moves.settle();
  }
}
