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

  /** The findings on `loose` variables can be changed later. */
  constructor(
    private readonly network: NetworkView,
    evidence: Evidence,
    loose: ReadonlySet<Variable>,
    options: PlanOptions,
  ) {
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

  /** Takes over the network's present tables. Its structure must be unchanged. */
  followTables(): void {
    for (const [variable, site] of this.setting.sites) {
      site.family = this.network.family(variable);
      this.reload(site);
    }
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
    const cells: number[] = [];
    const logs: number[] = [];
    let top = -Infinity;
    forEachCell(site.scope, message?.axes ?? [], [], (index, source) => {
      if (index > 0 && index % site.size === 0) rows.next();
      const state = site.states[index % site.size];
      cells.push(rows.start + state);
      logs.push((message ? this.runner.logAt(message, source) : 0) + Math.log(weightOf(site.finding, state)));
      if (table[cells[index]] > 0) top = Math.max(top, logs[index]);
    });
    // The table times its derivative sums to the evidence's probability, so dividing by that sum needs no scale.
    const sum = cells.reduce(
      (partial, cell, i) => (table[cell] > 0 ? partial + table[cell] * Math.exp(logs[i] - top) : partial),
      0,
    );
    cells.forEach((cell, i) => (total[cell] += Math.min(Number.MAX_VALUE, Math.exp(logs[i] - top) / sum)));
  }
}
