import { topologicalOrder } from '../graph/dag.ts';
import { weightOf, type Evidence } from '../inference/site.ts';
import type { Cpd, Rule } from '../network/cpd.ts';
import type { NetworkView } from '../network/view.ts';
import type { Variable } from '../tensor/variable.ts';

/** Binary variables of which exactly `k` are in state 1. The evidence holds `count`, their number, at `k`. */
export interface LinkGroup {
  readonly members: readonly Variable[];
  readonly k: number;
  readonly count: Variable;
}

export interface SamplingProblem {
  readonly network: NetworkView;
  readonly evidence: Evidence;
  readonly groups: readonly LinkGroup[];
}

export const FREE = -1;

/** A network with its evidence in flat arrays, numbered so that parents come first. */
export class FlatNetwork {
  readonly variables: readonly Variable[];
  readonly indexOf: ReadonlyMap<Variable, number>;
  readonly sizes: Int32Array;
  /** The observed state, or `FREE`. */
  readonly fixed: Int32Array;
  readonly likelihoods: (Float64Array | undefined)[] = [];
  readonly rules: (Rule | undefined)[] = [];
  /** Whether it moves with its parents rather than on its own: a function of them, or a helper. */
  readonly follows: Uint8Array;
  /** Whether it has a finding or a descendant with one. The others are simply drawn from their CPDs. */
  readonly isInformed: Uint8Array;
  readonly hasZeros: Uint8Array;
  /** All the tables, end to end, and where each variable's starts. */
  readonly cells: Float64Array;
  readonly tableStarts: Int32Array;
  readonly parentStarts: Int32Array;
  readonly parents: Int32Array;
  /** Informed children only, each with the step that this parent's state makes in its table. */
  readonly childStarts: Int32Array;
  readonly children: Int32Array;
  readonly childStrides: Int32Array;
  readonly groups: { members: number[]; k: number }[];
  /** The group that a variable belongs to, or -1. */
  readonly groupOf: Int32Array;
  /** Where a variable's posterior starts among the tallies, or -1 for a helper. */
  readonly offsets: Int32Array;
  readonly tallyLength: number = 0;

  constructor({ network, evidence, groups }: SamplingProblem) {
    const variables = (this.variables = topologicalOrder(network));
    const indexOf = (this.indexOf = new Map(variables.map((variable, index) => [variable, index])));
    const families = variables.map((variable) => network.family(variable));
    const count = variables.length;
    this.sizes = Int32Array.from(variables, ({ size }) => size);
    this.fixed = new Int32Array(count).fill(FREE);
    this.follows = Uint8Array.from(families, ({ cpd, isHelper }) => Number(isHelper || isCertain(cpd)));
    this.hasZeros = Uint8Array.from(families, ({ cpd }) => Number(cpd.hasZeros));
    this.isInformed = new Uint8Array(count);
    this.offsets = new Int32Array(count).fill(-1);
    this.parents = Int32Array.from(families.flatMap(({ parents }) => parents.map((parent) => indexOf.get(parent)!)));
    this.parentStarts = new Int32Array(count + 1);
    this.tableStarts = new Int32Array(count);

    const starts = new Map<Float64Array, number>();
    let cellCount = 0;
    for (let index = 0; index < count; index++) {
      const { variable, parents, cpd, isHelper } = families[index];
      const finding = evidence.get(variable);
      const possible =
        finding === undefined
          ? []
          : Array.from({ length: variable.size }, (_, state) => state).filter((state) => weightOf(finding, state) > 0);
      if (possible.length === 1) this.fixed[index] = possible[0];
      this.likelihoods.push(typeof finding === 'object' && possible.length !== 1 ? finding : undefined);
      this.isInformed[index] = Number(finding !== undefined);
      this.rules.push(cpd.rule);
      this.parentStarts[index + 1] = this.parentStarts[index] + parents.length;
      if (cpd.table && !starts.has(cpd.table))
        starts.set(cpd.table, (cellCount += cpd.table.length) - cpd.table.length);
      this.tableStarts[index] = cpd.table ? starts.get(cpd.table)! : 0;
      if (!isHelper) this.offsets[index] = (this.tallyLength += variable.size) - variable.size;
    }
    this.cells = new Float64Array(cellCount);
    for (const [table, start] of starts) this.cells.set(table, start);

    const lists = variables.map((): [number, number][] => []);
    for (let index = count - 1; index >= 0; index--) {
      let stride = this.rules[index] ? 0 : this.sizes[index];
      for (let at = this.parentStarts[index + 1] - 1; at >= this.parentStarts[index] && this.isInformed[index]; at--) {
        this.isInformed[this.parents[at]] = 1;
        lists[this.parents[at]].push([index, stride]);
        stride *= this.sizes[this.parents[at]];
      }
    }
    this.childStarts = new Int32Array(count + 1);
    lists.forEach((list, index) => (this.childStarts[index + 1] = this.childStarts[index] + list.length));
    this.children = Int32Array.from(lists.flat(), ([child]) => child);
    this.childStrides = Int32Array.from(lists.flat(), ([, stride]) => stride);

    this.groups = groups.map(({ members, k }) => ({ members: members.map((member) => indexOf.get(member)!), k }));
    this.groupOf = new Int32Array(count).fill(-1);
    this.groups.forEach(({ members }, group) => members.forEach((member) => (this.groupOf[member] = group)));
  }
}

const certainties = new WeakMap<Cpd, boolean>();

function isCertain(cpd: Cpd): boolean {
  if (!certainties.has(cpd))
    certainties.set(cpd, !cpd.table || (cpd.hasZeros && cpd.table.every((p) => p === 0 || p === 1)));
  return certainties.get(cpd)!;
}
