import { Fragment } from '../network/fragment.ts';
import type { NetworkView } from '../network/view.ts';
import type { Variable } from '../tensor/variable.ts';
import { pruneImpossibleStates } from './pruning.ts';
import { sitesOf, weightOf, type Evidence, type Site } from './site.ts';

export interface Request {
  readonly evidence: Evidence;
  /** All but the helpers by default. With a list, whatever is no ancestor of a target or a finding is left out. */
  readonly targets?: readonly Variable[];
  /** Variables whose findings may come, go or change without a new plan, at the price of not being sliced out. */
  readonly loose?: ReadonlySet<Variable> | 'all';
  /** Keeps the states that only zeros in tables rule out, so that the plan holds for any numbers in them. */
  readonly keepsZeros?: boolean;
}

/** The part of a network that a request involves, cut down by its evidence. */
export class Setting {
  readonly sites: ReadonlyMap<Variable, Site>;
  /** The sites whose tables have an axis left. */
  readonly members: Site[] = [];
  /** Whether the zeros alone already show that the evidence is impossible. */
  readonly isImpossible: boolean;
  /** The sites with one state left, other than barren ones. */
  private readonly pinned: Site[] = [];

  constructor(network: NetworkView, { evidence, targets, loose, keepsZeros }: Request) {
    const listed = loose === 'all' || !loose ? [] : loose;
    const relevant = targets && new Fragment(network).installWithAncestors([...targets, ...evidence.keys(), ...listed]);
    this.sites = sitesOf(relevant ?? network);
    const sites = [...this.sites.values()];
    const informed = loose === 'all' ? sites.slice() : Array.from(listed, (variable) => this.siteOf(network, variable));
    let isImpossible = false;
    for (const [variable, finding] of evidence) {
      const site = this.siteOf(network, variable);
      site.finding = finding;
      informed.push(site);
      if (loose === 'all' || loose?.has(variable)) continue;
      site.isFixed = true;
      site.restrict(typeof finding === 'number' ? [finding] : site.states.filter((state) => finding[state] > 0));
      isImpossible ||= site.size === 0;
    }
    while (informed.length > 0) {
      const site = informed.pop()!;
      if (!site.isBarren) continue;
      site.isBarren = false;
      for (const parent of site.parents) informed.push(parent);
    }
    this.isImpossible = isImpossible || !pruneImpossibleStates(sites, keepsZeros);
    if (targets) for (const variable of targets) this.sites.get(variable)!.isTarget = true;
    for (const site of sites) {
      if (!targets) site.isTarget = !site.family.isHelper;
      if (site.size === 1 && site.isBarren) continue;
      const scope = site.parents.filter((parent) => parent.size > 1);
      if (site.size > 1) scope.push(site);
      else this.pinned.push(site);
      site.scope = scope;
      if (scope.length > 0) this.members.push(site);
    }
  }

  /** The logarithm of all that slicing reduced to single numbers. */
  logConstant(): number {
    let total = 0;
    for (const site of this.pinned) {
      if (site.finding !== undefined) total += Math.log(weightOf(site.finding, site.states[0]));
      if (site.scope.length > 0) continue;
      site.write(oneCell, 0);
      total += Math.log(oneCell[0]);
    }
    return total;
  }

  private siteOf(network: NetworkView, variable: Variable): Site {
    return this.sites.get(variable) ?? this.sites.get(network.variable(variable))!;
  }
}

const oneCell = new Float64Array(1);
