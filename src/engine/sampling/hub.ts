import { STRONG, type BlockGrower } from './block-growth.ts';
import type { Block } from './block.ts';
import type { Jump } from './jump.ts';
import type { Sweeper } from './sweep.ts';

/** Some of a hub's factors, and the variables behind them that are summed out while those change. */
interface Spoke {
  readonly block: Block;
  /** Pairs of a factor and the hub's stride in it. */
  readonly factors: number[];
}

const MOST_VARIABLES_IN_SPOKE = 24;
/** A variable with more factors belongs to no one spoke. */
const MOST_FACTORS_IN_SPOKE = 8;
const WEAKEST_IN_SPOKE = 0.3;

/**
 * A variable that its many neighbours pin down, and that pins them in turn, so that neither can change first.
 * Its jump shows the new state to one neighbour at a time, sums that neighbour out before and after, and draws it
 * anew. The ratios of those sums decide the whole jump, as in annealed importance sampling (Neal, 2001). Where the
 * neighbours are independent given the hub, they multiply to its exact posterior odds.
 */
export class Hub implements Jump {
  readonly effort: number;
  readonly alternatives: number;
  private readonly spokes: Spoke[] = [];
  /** Pairs as in a spoke, for the factors with nothing to sum out. */
  private readonly bareFactors: number[] = [];

  /** `singles` lets hubs share the blocks of one variable. */
  constructor(
    grower: BlockGrower,
    readonly variable: number,
    singles: Map<number, Block>,
  ) {
    const { graph } = grower;
    const factors = graph.factorsOf(variable);
    const othersIn = (factor: number): number[] => graph.membersOf(factor).filter((member) => member !== variable);
    const sharedFactors = new Map<number, number>();
    for (const other of factors.flatMap(othersIn)) sharedFactors.set(other, 1 + (sharedFactors.get(other) ?? 0));
    const spokeOf = new Map<number, Spoke>();
    const belongs = (member: number, factor: number): boolean => {
      // Spokes share the helpers of an aggregate, which follow each of them, but not each other's ways into it.
      if (graph.flat.follows[factor] && graph.membersOf(factor).length > 2) return member === factor;
      if (spokeOf.has(member)) return false;
      if (graph.strengths[factor] >= 2 * STRONG) return true;
      return !sharedFactors.has(member) && graph.degreeOf(member) <= MOST_FACTORS_IN_SPOKE;
    };
    const spokeFrom = (seed: number): Spoke | undefined => {
      let admitted = 0;
      const draft = grower.grow([seed], {
        leastStrength: WEAKEST_IN_SPOKE,
        bucketCells: 256,
        factorMultiple: 1,
        admits: (member, factor) =>
          member !== variable && belongs(member, factor) && admitted++ < MOST_VARIABLES_IN_SPOKE,
      });
      const [first, ...rest] = draft.variables;
      if (first === undefined) return undefined;
      if (rest.length === 0 && !singles.has(first)) singles.set(first, draft.finish());
      const spoke = { block: rest.length === 0 ? singles.get(first)! : draft.finish(), factors: [] };
      for (const member of draft.variables) spokeOf.set(member, spoke);
      this.spokes.push(spoke);
      return spoke;
    };
    for (const factor of factors) {
      // A rival hub in the same factor is left as it is: summing it out would cost as much as the whole jump.
      const others = othersIn(factor).sort(
        (a, b) => sharedFactors.get(a)! - sharedFactors.get(b)! || graph.degreeOf(a) - graph.degreeOf(b),
      );
      const spoke = others.length > 0 ? (spokeOf.get(others[0]) ?? spokeFrom(others[0])) : undefined;
      (spoke?.factors ?? this.bareFactors).push(factor, graph.strideOf(factor, variable));
    }
    this.alternatives = graph.flat.sizes[variable] - 1;
    this.effort = this.spokes.reduce((sum, { block }) => sum + 2 * block.effort, factors.length);
  }

  attempt({ joint }: Sweeper): number {
    const { variable, spokes, bareFactors } = this;
    const { states, rows, flat } = joint;
    const size = flat.sizes[variable];
    const from = states[variable];
    const to = (from + 1 + joint.below(size - 1)) % size;
    const show = (factors: readonly number[], step: number): void => {
      for (let at = 0; at < factors.length; at += 2) rows[factors[at]] += step * factors[at + 1];
    };
    const likelihood = flat.likelihoods[variable];
    let logOdds = likelihood ? Math.log(likelihood[to] / likelihood[from]) : 0;
    for (let at = 0; at < bareFactors.length; at += 2) {
      const cell = rows[bareFactors[at]] + states[bareFactors[at]];
      logOdds += joint.tables.logCells[cell + (to - from) * bareFactors[at + 1]] - joint.tables.logCells[cell];
    }

    // The way back takes the spokes in the opposite order, so both orders must be as likely.
    const order = joint.random() < 0.5 ? spokes : spokes.toReversed();
    const journal: number[] = [];
    let shown = 0;
    while (shown < order.length && logOdds > -Infinity) {
      const { block, factors } = order[shown++];
      logOdds -= block.eliminate(joint);
      show(factors, to - from);
      logOdds += block.eliminate(joint);
      for (const member of block.variables) journal.push(member, states[member]);
      block.draw(joint);
    }
    for (let i = 0; i < shown; i++) show(order[i].factors, from - to);
    if (joint.random() * (1 + Math.exp(-logOdds)) < 1) joint.assign(variable, to);
    else for (let at = journal.length - 2; at >= 0; at -= 2) joint.assign(journal[at], journal[at + 1]);
    return logOdds;
  }
}
