import type { JoinNode } from '../elimination/join-tree.ts';
import type { NetworkView } from '../network/view.ts';
import type { PlannedTable } from '../schedule/schedule.ts';
import type { Variable } from '../tensor/variable.ts';
import type { Work } from '../work.ts';
import { improved, triangulate, splitBarren, type TriangulatedSubnetwork } from './subnetworks.ts';
import { Plan, type PlanOptions } from './plan.ts';
import { isChangeable, ReducedNetwork, type Request } from './reduced-network.ts';
import type { Evidence, Observation } from './observation.ts';
import type { ReducedVariable } from './reduced-variable.ts';

export interface Marginals {
  /** -Infinity when the evidence is impossible, and then there are no posteriors. */
  readonly logEvidence: number;
  /** A view into one array that holds every target's posterior. */
  of(variable: Variable): Float64Array | undefined;
}

const IMPOSSIBLE: Marginals = { logEvidence: -Infinity, of: () => undefined };

export function subnetworksFor(
  reduced: ReducedNetwork,
  { heuristic, eliminateLast }: PlanOptions,
): TriangulatedSubnetwork[] {
  const last = new Set(eliminateLast);
  const stageOf =
    last.size > 0 ? ({ family }: ReducedVariable): number => Number(last.has(family.variable)) : undefined;
  return splitBarren(triangulate(reduced.factors, heuristic, stageOf)).map(improved);
}

/** A plan for the targets' posteriors, which can follow some changes to the findings and the tables. */
export class MarginalPlan extends Plan {
  /** By a target's index: where its posterior starts in the results, and the table that holds it. */
  private readonly offsets: number[];
  private readonly posteriors: (PlannedTable<ReducedVariable> | undefined)[];
  private readonly cellCount: number = 0;
  private observed: ReducedVariable[] = [];
  /** Those whose findings the plan was built on, and cannot outlive. */
  private readonly fixed: readonly ReducedVariable[];
  private revision: number;

  constructor(
    private readonly network: NetworkView,
    readonly request: Request,
    options: PlanOptions,
  ) {
    super(new ReducedNetwork(network, request), options);
    this.revision = network.revision;
    const { nodes, targets, isImpossible } = this.reduced;
    const offsets = (this.offsets = new Array<number>(nodes.size).fill(-1));
    const posteriors = (this.posteriors = new Array<PlannedTable<ReducedVariable> | undefined>(nodes.size).fill(
      undefined,
    ));
    for (const node of nodes.values()) if (node.finding !== undefined) this.observed.push(node);
    this.fixed = this.observed.filter(({ family }) => !isChangeable(family.variable, request.changeable));
    for (const { index, family } of targets) {
      offsets[index] = this.cellCount;
      this.cellCount += family.variable.size;
    }
    for (const subnetwork of isImpossible ? [] : subnetworksFor(this.reduced, options)) {
      const asked = subnetwork.axes.filter(({ index }) => offsets[index] >= 0 && !posteriors[index]);
      let nodes: JoinNode<ReducedVariable>[] = [];
      const tree = this.addTree(subnetwork, (messages) => (nodes = asked.map((node) => messages.askMarginal(node))));
      asked.forEach((node, i) => (posteriors[node.index] = tree.marginal(node, nodes[i])));
    }
    this.close();
  }

  /** The variables whose change of finding this plan cannot follow. */
  obstacles(evidence: Evidence): Variable[] {
    const found: Variable[] = [];
    for (const { finding, family } of this.fixed) {
      if (!sameObservation(finding, evidence.get(family.variable))) found.push(family.variable);
    }
    for (const variable of evidence.keys()) {
      const node = this.reduced.nodes.get(variable);
      if (!node || node.isBarren || this.inputs[node.index]?.isLookup) found.push(variable);
    }
    return found;
  }

  /** The evidence must meet no obstacle. */
  followEvidence(evidence: Evidence): void {
    const previous = this.observed;
    this.observed = Array.from(evidence.keys(), (variable) => this.reduced.nodes.get(variable)!);
    for (const nodes of [previous, this.observed]) {
      for (const node of nodes) {
        const finding = evidence.get(node.family.variable);
        if (sameObservation(node.finding, finding)) continue;
        node.finding = finding;
        this.reload(node);
      }
    }
  }

  /** Takes over edited tables. False if the structure changed, or zeros that the plan may have relied on. */
  followNetwork(): boolean {
    if (this.revision === this.network.revision) return true;
    const { nodes } = this.reduced;
    if (!this.request.targets && [...this.network.nodes()].length !== nodes.size) return false;
    for (const [variable, node] of nodes) {
      const family = this.network.findFamily(variable);
      if (family === node.family) continue;
      const old = node.family;
      if (!family?.cpd.table || !old.cpd.table || family.parents.length !== old.parents.length) return false;
      if (family.parents.some((parent, i) => parent !== old.parents[i])) return false;
      const fillsZero = (p: number, cell: number): boolean => p === 0 && family.cpd.table![cell] > 0;
      if (old.cpd.hasZeros && old.cpd.table.some(fillsZero)) return false;
      node.family = family;
      this.reload(node);
    }
    this.revision = this.network.revision;
    return true;
  }

  *marginals(): Work<Marginals> {
    const logEvidence = this.reduced.isImpossible ? -Infinity : yield* this.run();
    if (logEvidence === -Infinity) return IMPOSSIBLE;
    const values = this.readPosteriors();
    const { nodes } = this.reduced;
    const { offsets } = this;
    return {
      logEvidence,
      of(variable) {
        const node = nodes.get(variable);
        const offset = node ? offsets[node.index] : -1;
        return offset >= 0 ? values.subarray(offset, offset + variable.size) : undefined;
      },
    };
  }

  private readPosteriors(): Float64Array {
    const { runner } = this;
    const values = new Float64Array(this.cellCount);
    for (const { index, states } of this.reduced.targets) {
      const marginal = this.posteriors[index];
      const offset = this.offsets[index];
      if (marginal) runner.readNormalised(marginal, values, offset, states);
      else values[offset + states[0]] = 1;
    }
    return values;
  }
}

function sameObservation(a: Observation | undefined, b: Observation | undefined): boolean {
  return a === b || (typeof a === 'object' && typeof b === 'object' && a.every((weight, i) => weight === b[i]));
}
