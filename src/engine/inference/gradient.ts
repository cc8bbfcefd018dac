import type { Cpd } from '../network/cpd.ts';
import type { NetworkView } from '../network/view.ts';
import type { PlannedTable } from '../schedule/schedule.ts';
import { forEachCell } from '../tensor/strides.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { improved, triangulate } from './subnetworks.ts';
import { Plan, type PlanOptions } from './plan.ts';
import { ReducedNetwork } from './reduced-network.ts';
import { RowCursor } from './factor-cells.ts';
import { weightOf, type Evidence, type Observation } from './observation.ts';
import type { ReducedVariable } from './reduced-variable.ts';

export interface Gradient {
  readonly logEvidence: number;
  /** ∂ log P(evidence) / ∂ cell, summed over the variables that share the CPD. Barren variables are left out. */
  readonly byCpd: ReadonlyMap<Cpd, Float64Array>;
}

/**
 * The derivative of the evidence's probability by every CPD number, from one propagation: the message down to a
 * table is that derivative (Darwiche, "A differential approach to inference in Bayesian networks", 2003).
 */
export class GradientPlan extends Plan {
  private readonly derivatives = new Map<ReducedVariable, PlannedTable<ReducedVariable>>();
  /** Scratch space, for one table at a time. */
  private readonly cells: number[] = [];
  private readonly weights: number[] = [];

  /** The findings on `changeable` variables can be changed later. */
  constructor(network: NetworkView, evidence: Evidence, changeable: ReadonlySet<Variable>, options: PlanOptions) {
    super(new ReducedNetwork(network, { evidence, targets: [], changeable, keepsZeros: true }), options);
    const factors = this.reduced.isImpossible ? [] : this.reduced.factors;
    const wanted = factors.flatMap((node, index) => (node.family.cpd.table ? [index] : []));
    const tree = this.addTree(improved(triangulate(factors, options.heuristic)), (messages) => {
      for (const index of wanted) messages.askBothWays(messages.nodes[index]);
    });
    for (const index of wanted) {
      const message = tree.down[index];
      if (message) this.derivatives.set(factors[index], this.schedule.store(message));
    }
    this.close();
  }

  observe(variable: Variable, finding: Observation | undefined): void {
    const node = this.reduced.nodes.get(variable)!;
    node.finding = finding;
    this.reload(node);
  }

  /** Call after changing the numbers in the network's tables, in place. */
  reloadTables(): void {
    for (const node of this.reduced.factors) if (node.family.cpd.table) this.reload(node);
  }

  *gradient(): Work<Gradient> {
    const logEvidence = this.reduced.isImpossible ? -Infinity : yield* this.run();
    const byCpd = new Map<Cpd, Float64Array>();
    for (const node of logEvidence === -Infinity ? [] : this.reduced.nodes.values()) {
      const { cpd } = node.family;
      if (!cpd.table || node.isBarren) continue;
      if (!byCpd.has(cpd)) byCpd.set(cpd, new Float64Array(cpd.table.length));
      this.accumulate(node, cpd.table, byCpd.get(cpd)!);
    }
    return { logEvidence, byCpd };
  }

  private accumulate(node: ReducedVariable, table: Float64Array, total: Float64Array): void {
    const message = this.derivatives.get(node);
    const rows = new RowCursor(node.parents, node.family.variable.size);
    if (node.scope.length === 0) {
      total[rows.start + node.states[0]] += 1 / table[rows.start + node.states[0]];
      return;
    }
    const { cells, weights } = this;
    let count = 0;
    let top = -Infinity;
    const visit = (index: number, source: number): void => {
      if (index > 0 && index % node.size === 0) rows.next();
      const state = node.states[index % node.size];
      const found = weightOf(node.finding, state);
      cells[index] = rows.start + state;
      weights[index] = (message ? this.runner.logAt(message, source) : 0) + (found === 1 ? 0 : Math.log(found));
      if (table[cells[index]] > 0) top = Math.max(top, weights[index]);
      count++;
    };
    // Most tables of a large data set have one axis left, and need no strides.
    if (node.scope.length === 1) for (let i = 0; i < node.scope[0].size; i++) visit(i, message?.axes.length ? i : 0);
    else forEachCell(node.scope, message?.axes ?? [], [], visit);
    // The table times its derivative sums to the evidence's probability, so dividing by that sum needs no scale.
    let sum = 0;
    for (let i = 0; i < count; i++) {
      weights[i] = Math.exp(weights[i] - top);
      if (table[cells[i]] > 0) sum += table[cells[i]] * weights[i];
    }
    for (let i = 0; i < count; i++) total[cells[i]] += Math.min(Number.MAX_VALUE, weights[i] / sum);
  }
}
