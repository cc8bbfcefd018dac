import { STRONG, type BlockGrower } from './block-growth.ts';
import type { Block } from './block.ts';
import type { FactorGraph } from './factor-graph.ts';
import type { JointState } from './joint-state.ts';
import type { Jump } from './jump.ts';
import type { Sweeper } from './sweep.ts';

/** Triples of a factor, one of the hub's variables in it, and that variable's stride. */
type Ties = number[];

/** Some of a hub's factors, and the variables behind them that are summed out while those change. */
interface Spoke {
  readonly block: Block;
  readonly ties: Ties;
}

const MOST_VARIABLES_IN_SPOKE = 24;
/** A variable with more factors belongs to no one spoke. */
const MOST_FACTORS_IN_SPOKE = 8;
const WEAKEST_IN_SPOKE = 0.3;

/**
 * A variable that its many neighbours pin down, and that pins them in turn, so that neither can change first; or
 * all such variables of one attribute, which trade two states together.
 *
 * Its jump shows the new state to one neighbour at a time, sums that neighbour out before and after, and draws it
 * anew. The ratios of those sums decide the whole jump, as in annealed importance sampling (Neal, 2001). Where the
 * neighbours are independent given the hub, they multiply to its exact posterior odds.
 */
export class Hub implements Jump {
  readonly effort: number;
  readonly alternatives: number;
  private readonly spokes: Spoke[] = [];
  /** The factors with nothing to sum out. */
  private readonly bareFactors: number[] = [];
  private readonly bareTies: Ties = [];

  /** The variables have the same states. `singles` lets hubs share the blocks of one variable. */
  constructor(
    grower: BlockGrower,
    private readonly variables: readonly number[],
    singles: Map<number, Block>,
  ) {
    const { graph } = grower;
    const own = new Set(variables);
    const factors = graph.factorsOfAll(variables);
    const othersIn = (factor: number): number[] => graph.membersOf(factor).filter((member) => !own.has(member));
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
        admits: (member, factor) => !own.has(member) && belongs(member, factor) && admitted++ < MOST_VARIABLES_IN_SPOKE,
      });
      const [first, ...rest] = draft.variables;
      if (first === undefined) return undefined;
      if (rest.length === 0 && !singles.has(first)) singles.set(first, draft.finish());
      const spoke = { block: rest.length === 0 ? singles.get(first)! : draft.finish(), ties: [] };
      for (const member of draft.variables) spokeOf.set(member, spoke);
      this.spokes.push(spoke);
      return spoke;
    };
    for (const factor of factors) {
      // A rival hub in the same factor is left as it is: summing it out would cost as much as the whole jump.
      const [nearest] = othersIn(factor).sort(
        (a, b) => sharedFactors.get(a)! - sharedFactors.get(b)! || graph.degreeOf(a) - graph.degreeOf(b),
      );
      const spoke = nearest === undefined ? undefined : (spokeOf.get(nearest) ?? spokeFrom(nearest));
      (spoke?.ties ?? this.bareTies).push(...tiesOf(graph, factor, own));
      if (!spoke) this.bareFactors.push(factor);
    }
    this.alternatives = graph.flat.sizes[variables[0]] - 1;
    this.effort = this.spokes.reduce((sum, { block }) => sum + 2 * block.effort, 4 * factors.length);
  }

  attempt({ joint }: Sweeper): number {
    const { variables, spokes, bareTies } = this;
    const { states, rows, flat } = joint;
    const size = flat.sizes[variables[0]];
    const a = variables.length === 1 ? states[variables[0]] : joint.below(size);
    const b = (a + 1 + joint.below(size - 1)) % size;
    const stepOf = (variable: number): number => (states[variable] === a ? b - a : states[variable] === b ? a - b : 0);
    const show = (ties: Ties, sign: number): void => {
      for (let at = 0; at < ties.length; at += 3) rows[ties[at]] += sign * stepOf(ties[at + 1]) * ties[at + 2];
    };
    let logOdds = -this.logOfBareFactors(joint);
    show(bareTies, 1);
    logOdds += this.logOfBareFactors(joint);
    for (const variable of variables) {
      const likelihood = flat.likelihoods[variable];
      if (likelihood)
        logOdds += Math.log(likelihood[states[variable] + stepOf(variable)] / likelihood[states[variable]]);
    }

    // The way back takes the spokes in the opposite order, so both orders must be as likely.
    const order = joint.random() < 0.5 ? spokes : spokes.toReversed();
    const journal: number[] = [];
    let shown = 0;
    while (shown < order.length && logOdds > -Infinity) {
      const { block, ties } = order[shown++];
      logOdds -= block.eliminate(joint);
      show(ties, 1);
      logOdds += block.eliminate(joint);
      for (const member of block.variables) journal.push(member, states[member]);
      block.draw(joint);
    }
    show(bareTies, -1);
    for (let i = 0; i < shown; i++) show(order[i].ties, -1);
    if (joint.random() * (1 + Math.exp(-logOdds)) < 1)
      for (const variable of variables) joint.assign(variable, states[variable] + stepOf(variable));
    else for (let at = journal.length - 2; at >= 0; at -= 2) joint.assign(journal[at], journal[at + 1]);
    return logOdds;
  }

  private logOfBareFactors({ rows, states, tables }: JointState): number {
    return this.bareFactors.reduce((sum, factor) => sum + tables.logCells[rows[factor] + states[factor]], 0);
  }
}

function tiesOf(graph: FactorGraph, factor: number, own: ReadonlySet<number>): Ties {
  return graph
    .membersOf(factor)
    .flatMap((member) => (own.has(member) ? [factor, member, graph.strideOf(factor, member)] : []));
}
