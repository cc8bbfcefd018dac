import type { NetworkView } from '../network/view.ts';
import { MemoryBudgetError } from '../error.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { MarginalPlan, type Marginals } from './marginals.ts';
import type { PlanOptions } from './plan.ts';
import type { Evidence } from './observation.ts';

/** Below this many cells a table, making a plan takes longer than running one that takes any finding. */
const CHEAP_COST_PER_TABLE = 150;
/** More changes than this are a new case, not a click. */
const MOST_CHANGES_OF_A_CLICK = 3;
const MOST_CHANGEABLE = 8;

/** Answers one query after another on a network, keeping its plan and its messages for as long as they hold. */
export class Propagator {
  plan: MarginalPlan | undefined;

  constructor(
    private readonly network: NetworkView,
    private readonly options: PlanOptions = {},
  ) {}

  marginals(evidence: Evidence, targets?: readonly Variable[]): Work<Marginals> {
    return this.planFor(evidence, targets).marginals();
  }

  private planFor(evidence: Evidence, targets?: readonly Variable[]): MarginalPlan {
    const { plan } = this;
    if (plan && sameTargets(plan.request.targets, targets) && plan.followNetwork()) {
      const obstacles = plan.obstacles(evidence);
      if (obstacles.length === 0) {
        plan.followEvidence(evidence);
        return plan;
      }
      const flexible = obstacles.length <= MOST_CHANGES_OF_A_CLICK && this.planForChanges(plan, obstacles, evidence);
      if (flexible) return (this.plan = flexible);
    }
    this.plan = undefined;
    return (this.plan = new MarginalPlan(this.network, { evidence, targets }, this.options));
  }

  /** A finding that changed once is likely to change again, so the next plan leaves room for that. */
  private planForChanges(
    old: MarginalPlan,
    changed: readonly Variable[],
    evidence: Evidence,
  ): MarginalPlan | undefined {
    const { targets, changeable: before } = old.request;
    const { schedule } = old;
    const isCheap = schedule.cost < CHEAP_COST_PER_TABLE * schedule.tables.length && evidence.size < 64;
    const recent = [...(typeof before === 'object' ? before : []), ...changed].slice(-MOST_CHANGEABLE);
    for (const changeable of isCheap ? (['all', new Set(recent)] as const) : [new Set(recent), new Set(changed)]) {
      try {
        const plan = new MarginalPlan(this.network, { evidence, targets, changeable }, this.options);
        const allowance = 3 * schedule.cost + CHEAP_COST_PER_TABLE * plan.schedule.tables.length;
        if (plan.schedule.cost <= allowance || (changeable !== 'all' && changeable.size === changed.length))
          return plan;
      } catch (error) {
        if (!(error instanceof MemoryBudgetError)) throw error;
      }
    }
    return undefined;
  }
}

function sameTargets(a: readonly Variable[] | undefined, b: readonly Variable[] | undefined): boolean {
  return a === b || (a?.length === b?.length && a!.every((variable, i) => variable === b![i]));
}
