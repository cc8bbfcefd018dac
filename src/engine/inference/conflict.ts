import { MemoryBudgetError } from '../error.ts';
import type { NetworkView } from '../network/view.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { MarginalPlan } from './marginals.ts';
import type { PlanOptions } from './plan.ts';
import type { Evidence } from './observation.ts';

/** Past this many subsets, the search for a still smaller conflict is left off. */
const MOST_SUBSETS_TRIED = 300;

/**
 * A smallest set of findings that cannot hold together, given evidence that is impossible. Junker's QuickXplain
 * (2004) finds one from which nothing can be dropped; when the findings are few, smaller sets are then tried too.
 * Findings in `background` always hold and are not listed.
 */
export function* findConflict(
  network: NetworkView,
  evidence: Evidence,
  options: PlanOptions,
  background: Evidence = new Map(),
): Work<Variable[]> {
  function* conflicts(variables: readonly Variable[]): Work<boolean> {
    yield 0;
    const subset = new Map([
      ...background,
      ...variables.map((variable) => [variable, evidence.get(variable)!] as const),
    ]);
    try {
      const plan = new MarginalPlan(network, { evidence: subset, targets: [] }, options);
      return (yield* plan.marginals()).logEvidence === -Infinity;
    } catch (error) {
      if (error instanceof MemoryBudgetError) return false;
      throw error;
    }
  }

  function* narrow(kept: Variable[], candidates: Variable[], keptGrew: boolean): Work<Variable[]> {
    if (keptGrew && (yield* conflicts(kept))) return [];
    if (candidates.length <= 1) return candidates;
    const first = candidates.slice(0, candidates.length >> 1);
    const fromSecond = yield* narrow([...kept, ...first], candidates.slice(first.length), true);
    return [...(yield* narrow([...kept, ...fromSecond], first, fromSecond.length > 0)), ...fromSecond];
  }

  const findings = [...evidence.keys()].filter((variable) => !background.has(variable));
  const found = yield* narrow([], findings, background.size > 0);
  let subsets: number[][] = [[]];
  for (let size = 1; size < found.length && subsets.length * findings.length <= size * MOST_SUBSETS_TRIED; size++) {
    subsets = subsets.flatMap((subset) =>
      findings.flatMap((_, i) => (i > (subset.at(-1) ?? -1) ? [[...subset, i]] : [])),
    );
    for (const subset of subsets) {
      const variables = subset.map((i) => findings[i]);
      if (yield* conflicts(variables)) return variables;
    }
  }
  return found;
}

export function findingsInWords(variables: readonly Variable[], evidence: Evidence): string[] {
  return variables.map((variable) => {
    const observation = evidence.get(variable)!;
    return typeof observation === 'number'
      ? `${variable.name} = ${variable.states[observation]}`
      : `the likelihoods of ${variable.name}`;
  });
}
