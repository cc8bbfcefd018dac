import type { BlockGrower } from './block-growth.ts';
import type { Block } from './block.ts';
import type { FactorGraph } from './factor-graph.ts';
import type { JointState } from './joint-state.ts';
import type { Jump } from './jump.ts';
import type { Sweeper } from './sweep.ts';

/** Factors weaker than one of these are left out: the first that leaves a component narrow enough. */
const WEAK = [0.01, 0.1, 0.5, 2];
/** With more, the weights of proposals vary so much that hardly any is taken. */
const MOST_SQUARED_STRENGTH = 100;

/**
 * A component without its weak factors, which is often narrow where the whole is wide. Exact draws from it, with each
 * weak factor's mean effect on each member put in, are proposals for the whole component at once.
 */
export class Skeleton implements Jump {
  readonly effort: number;
  readonly alternatives = 1;
  /** A bound on the logarithm of the ratio of any two proposals' weights. */
  readonly slack: number;
  private readonly before: Int32Array;

  private constructor(
    graph: FactorGraph,
    readonly block: Block,
    private readonly weak: readonly number[],
    private readonly fields: ReadonlyMap<number, Float64Array>,
  ) {
    this.before = new Int32Array(block.variables.length);
    this.effort = 4 * weak.length + 30 * block.variables.length;
    this.slack = weak.reduce((sum, factor) => sum + graph.strengths[factor] / 2, 0);
  }

  static of(grower: BlockGrower, component: readonly number[], room: number): Skeleton | undefined {
    const { graph } = grower;
    const { strengths } = graph;
    const ties = graph.factorsOfAll(component).filter((factor) => graph.membersOf(factor).length > 1);
    let tried = 0;
    for (const limit of WEAK) {
      const weak = ties.filter((factor) => strengths[factor] < limit);
      if (weak.reduce((sum, factor) => sum + strengths[factor] ** 2, 0) > MOST_SQUARED_STRENGTH) break;
      if (weak.length === tried) continue;
      tried = weak.length;
      const draft = grower.without(new Set(weak)).growWhole(component);
      if (!draft || draft.cells > room) continue;
      const fields = meanEffects(graph, weak);
      return new Skeleton(graph, draft.finish(fields), weak, fields);
    }
    return undefined;
  }

  attempt({ joint }: Sweeper): number {
    const { block, before } = this;
    block.eliminateOnce(joint);
    block.variables.forEach((variable, i) => (before[i] = joint.states[variable]));
    const logWeight = this.logWeight(joint);
    block.draw(joint);
    const logOdds = this.logWeight(joint) - logWeight;
    if (!(joint.random() < Math.exp(logOdds))) block.variables.forEach((v, i) => joint.assign(v, before[i]));
    return logOdds;
  }

  private logWeight({ states, rows, tables: { logCells } }: JointState): number {
    let sum = 0;
    for (const factor of this.weak) sum += logCells[rows[factor] + states[factor]];
    for (const [variable, field] of this.fields) sum -= field[states[variable]];
    return sum;
  }
}

/** For each variable and state, the sum over its factors of their mean logarithm with it in that state. */
function meanEffects(graph: FactorGraph, factors: readonly number[]): Map<number, Float64Array> {
  const fields = new Map<number, Float64Array>();
  for (const factor of factors) {
    const { effects } = graph.couplingOf(factor);
    graph.membersOf(factor).forEach((member, i) => {
      const field = fields.get(member) ?? fields.set(member, new Float64Array(effects[i].length)).get(member)!;
      effects[i].forEach((effect, state) => (field[state] += effect));
    });
  }
  return fields;
}
