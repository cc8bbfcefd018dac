import type { Cpd } from '../network/cpd.ts';
import type { NetworkView } from '../network/view.ts';
import type { PlannedTable } from '../schedule/schedule.ts';
import { forEachCell } from '../tensor/strides.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { improved, partOf } from './parts.ts';
import { Plan, type PlanOptions } from './plan.ts';
import { Setting } from './setting.ts';
import { RowCursor, weightOf, type Evidence, type Observation, type Site } from './site.ts';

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
  private readonly derivatives = new Map<Site, PlannedTable<Site>>();
  /** Scratch space, for one table at a time. */
  private readonly cells: number[] = [];
  private readonly weights: number[] = [];

  /** The findings on `loose` variables can be changed later. */
  constructor(network: NetworkView, evidence: Evidence, loose: ReadonlySet<Variable>, options: PlanOptions) {
    super(new Setting(network, { evidence, targets: [], loose, keepsZeros: true }), options);
    const members = this.setting.isImpossible ? [] : this.setting.members;
    const wanted = members.flatMap((site, index) => (site.family.cpd.table ? [index] : []));
    const tree = this.addPart(improved(partOf(members, options.heuristic)), (messages) => {
      for (const index of wanted) messages.askBothWays(messages.nodes[index]);
    });
    for (const index of wanted) {
      const message = tree.down[index];
      if (message) this.derivatives.set(members[index], this.schedule.store(message));
    }
    this.close();
  }

  observe(variable: Variable, finding: Observation | undefined): void {
    const site = this.setting.sites.get(variable)!;
    site.finding = finding;
    this.reload(site);
  }

  /** Call after changing the numbers in the network's tables, in place. */
  reloadTables(): void {
    for (const site of this.setting.members) if (site.family.cpd.table) this.reload(site);
  }

  *gradient(): Work<Gradient> {
    const logEvidence = this.setting.isImpossible ? -Infinity : yield* this.run();
    const byCpd = new Map<Cpd, Float64Array>();
    for (const site of logEvidence === -Infinity ? [] : this.setting.sites.values()) {
      const { cpd } = site.family;
      if (!cpd.table || site.isBarren) continue;
      if (!byCpd.has(cpd)) byCpd.set(cpd, new Float64Array(cpd.table.length));
      this.accumulate(site, cpd.table, byCpd.get(cpd)!);
    }
    return { logEvidence, byCpd };
  }

  private accumulate(site: Site, table: Float64Array, total: Float64Array): void {
    const message = this.derivatives.get(site);
    const rows = new RowCursor(site.parents, site.family.variable.size);
    if (site.scope.length === 0) {
      total[rows.start + site.states[0]] += 1 / table[rows.start + site.states[0]];
      return;
    }
    const { cells, weights } = this;
    let count = 0;
    let top = -Infinity;
    const visit = (index: number, source: number): void => {
      if (index > 0 && index % site.size === 0) rows.next();
      const state = site.states[index % site.size];
      const found = weightOf(site.finding, state);
      cells[index] = rows.start + state;
      weights[index] = (message ? this.runner.logAt(message, source) : 0) + (found === 1 ? 0 : Math.log(found));
      if (table[cells[index]] > 0) top = Math.max(top, weights[index]);
      count++;
    };
    // Most tables of a large data set have one axis left, and need no strides.
    if (site.scope.length === 1) for (let i = 0; i < site.scope[0].size; i++) visit(i, message?.axes.length ? i : 0);
    else forEachCell(site.scope, message?.axes ?? [], [], visit);
    // The table times its derivative sums to the evidence's probability, so dividing by that sum needs no scale.
    let sum = 0;
    for (let i = 0; i < count; i++) {
      weights[i] = Math.exp(weights[i] - top);
      if (table[cells[i]] > 0) sum += table[cells[i]] * weights[i];
    }
    for (let i = 0; i < count; i++) total[cells[i]] += Math.min(Number.MAX_VALUE, weights[i] / sum);
  }
}
