import type { NetworkView } from '../network/view.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { improved, partOf, splitBarren, type Part } from './parts.ts';
import { Plan, type PlanOptions } from './plan.ts';
import { Setting, type Request } from './setting.ts';
import type { Evidence, Observation, Site } from './site.ts';

export interface Marginals {
  /** -Infinity when the evidence is impossible, and then there are no posteriors. */
  readonly logEvidence: number;
  /** A view into one array that holds every target's posterior. */
  of(variable: Variable): Float64Array | undefined;
}

const IMPOSSIBLE: Marginals = { logEvidence: -Infinity, of: () => undefined };

export function partsFor(setting: Setting, { heuristic, eliminateLast }: PlanOptions): Part[] {
  for (const variable of eliminateLast ?? []) {
    const site = setting.sites.get(variable);
    if (site) site.stage = 1;
  }
  return splitBarren(partOf(setting.members, heuristic)).map(improved);
}

/** A plan for the targets' posteriors, which can follow some changes to the findings and the tables. */
export class MarginalPlan extends Plan {
  private readonly targets: Site[] = [];
  private readonly cellCount: number = 0;
  private observed: Site[] = [];
  private revision: number;

  constructor(
    private readonly network: NetworkView,
    readonly request: Request,
    options: PlanOptions,
  ) {
    super(new Setting(network, request), options);
    this.revision = network.revision;
    for (const site of this.setting.sites.values()) {
      if (site.finding !== undefined) this.observed.push(site);
      if (!site.isTarget) continue;
      this.targets.push(site);
      site.offset = this.cellCount;
      this.cellCount += site.family.variable.size;
    }
    for (const part of this.setting.isImpossible ? [] : partsFor(this.setting, options)) {
      let asked: Site[] = [];
      const tree = this.addPart(part, (messages) => (asked = messages.askMarginals()));
      for (const site of asked) site.marginal = tree.marginal(site);
    }
    this.close();
  }

  /** The variables whose change of finding this plan cannot follow. */
  obstacles(evidence: Evidence): Variable[] {
    const found: Variable[] = [];
    for (const { isFixed, finding, family } of this.observed) {
      if (isFixed && !sameObservation(finding, evidence.get(family.variable))) found.push(family.variable);
    }
    for (const variable of evidence.keys()) {
      const site = this.setting.sites.get(variable);
      if (!site || site.isBarren || site.input?.isLookup) found.push(variable);
    }
    return found;
  }

  /** The evidence must meet no obstacle. */
  followEvidence(evidence: Evidence): void {
    const previous = this.observed;
    this.observed = Array.from(evidence.keys(), (variable) => this.setting.sites.get(variable)!);
    for (const sites of [previous, this.observed]) {
      for (const site of sites) {
        const finding = evidence.get(site.family.variable);
        if (sameObservation(site.finding, finding)) continue;
        site.finding = finding;
        this.reload(site);
      }
    }
  }

  /** Takes over edited tables. False if the structure changed, or zeros that the plan may have relied on. */
  followNetwork(): boolean {
    if (this.revision === this.network.revision) return true;
    const { sites } = this.setting;
    if (!this.request.targets && [...this.network.nodes()].length !== sites.size) return false;
    for (const [variable, site] of sites) {
      const family = this.network.findFamily(variable);
      if (family === site.family) continue;
      const old = site.family;
      if (!family?.cpd.table || !old.cpd.table || family.parents.length !== old.parents.length) return false;
      if (family.parents.some((parent, i) => parent !== old.parents[i])) return false;
      const fillsZero = (p: number, cell: number): boolean => p === 0 && family.cpd.table![cell] > 0;
      if (old.cpd.hasZeros && old.cpd.table.some(fillsZero)) return false;
      site.family = family;
      this.reload(site);
    }
    this.revision = this.network.revision;
    return true;
  }

  *marginals(): Work<Marginals> {
    const logEvidence = this.setting.isImpossible ? -Infinity : yield* this.run();
    if (logEvidence === -Infinity) return IMPOSSIBLE;
    const values = this.readPosteriors();
    const { sites } = this.setting;
    return {
      logEvidence,
      of(variable) {
        const site = sites.get(variable);
        return site?.isTarget ? values.subarray(site.offset, site.offset + variable.size) : undefined;
      },
    };
  }

  private readPosteriors(): Float64Array {
    const { runner } = this;
    const values = new Float64Array(this.cellCount);
    for (const { marginal, offset, states } of this.targets) {
      if (marginal) runner.readNormalised(marginal, values, offset, states);
      else values[offset + states[0]] = 1;
    }
    return values;
  }
}

function sameObservation(a: Observation | undefined, b: Observation | undefined): boolean {
  return a === b || (typeof a === 'object' && typeof b === 'object' && a.every((weight, i) => weight === b[i]));
}
