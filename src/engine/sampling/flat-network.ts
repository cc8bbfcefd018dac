import { topologicalOrder } from '../graph/dag.ts';
import { weightOf, type Evidence } from '../inference/observation.ts';
import type { Cpd, Rule } from '../network/cpd.ts';
import type { Family, NetworkView } from '../network/view.ts';
import { cellCount, statesOfCell } from '../tensor/strides.ts';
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
  /** The states that are not known to be impossible. All of them by default. */
  readonly possibleStates?: (variable: Variable) => readonly number[];
}

export const FREE = -1;

/** Small rules are written out as tables, since only tables can be summed over in blocks. */
export const LARGEST_RULE_TABLE = 2 ** 15;
const MOST_RULE_CELLS = 2 ** 21;

/** A network with its evidence in flat arrays, numbered so that parents come first. */
export class FlatNetwork {
  readonly variables: readonly Variable[];
  readonly indexOf: ReadonlyMap<Variable, number>;
  readonly sizes: Int32Array;
  /** The observed state, or `FREE`. */
  readonly fixed: Int32Array;
  readonly likelihoods: (Float64Array | undefined)[] = [];
  /** Set where a variable has no table. */
  readonly rules: (Rule | undefined)[] = [];
  /** Whether it is a function of its parents. */
  readonly isDetermined: Uint8Array;
  /** Whether it moves with its parents rather than on its own: a function of them, or a helper. */
  readonly follows: Uint8Array;
  /** Whether it has a finding or a descendant with one. The others are simply drawn from their CPDs. */
  readonly isInformed: Uint8Array;
  readonly hasZeros: Uint8Array;
  /** All the tables, end to end, and where each variable's starts. */
  readonly cells: Float64Array;
  readonly tableStarts: Int32Array;
  readonly tables: { start: number; length: number; width: number }[] = [];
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
  /** For each tally, whether its probability may lie strictly between 0 and 1. */
  readonly isInDoubt: Uint8Array;

  constructor({ network, evidence, groups, possibleStates }: SamplingProblem) {
    const variables = (this.variables = topologicalOrder(network));
    const indexOf = (this.indexOf = new Map(variables.map((variable, index) => [variable, index])));
    const families = variables.map((variable) => network.family(variable));
    const count = variables.length;
    this.sizes = Int32Array.from(variables, ({ size }) => size);
    this.fixed = new Int32Array(count).fill(FREE);
    this.isDetermined = Uint8Array.from(families, ({ cpd }) => Number(isCertain(cpd)));
    this.follows = this.isDetermined.map((isDetermined, index) => isDetermined | Number(families[index].isHelper));
    this.hasZeros = Uint8Array.from(families, ({ cpd }) => Number(cpd.hasZeros));
    this.isInformed = new Uint8Array(count);
    this.offsets = new Int32Array(count).fill(-1);
    this.parents = Int32Array.from(families.flatMap(({ parents }) => parents.map((parent) => indexOf.get(parent)!)));
    this.parentStarts = new Int32Array(count + 1);
    this.tableStarts = new Int32Array(count);

    const starts = new Map<Float64Array, number>();
    const tableOf = ruleWriter();
    let cellsSoFar = 0;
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
      const table = cpd.table ?? tableOf(families[index]);
      this.rules.push(table ? undefined : cpd.rule);
      this.parentStarts[index + 1] = this.parentStarts[index] + parents.length;
      if (table && !starts.has(table)) {
        starts.set(table, cellsSoFar);
        this.tables.push({ start: cellsSoFar, length: table.length, width: variable.size });
        cellsSoFar += table.length;
      }
      this.tableStarts[index] = table ? starts.get(table)! : 0;
      if (!isHelper) this.offsets[index] = (this.tallyLength += variable.size) - variable.size;
    }
    this.cells = new Float64Array(cellsSoFar);
    for (const [table, start] of starts) this.cells.set(table, start);

    this.isInDoubt = new Uint8Array(this.tallyLength);
    variables.forEach((variable, index) => {
      if (this.offsets[index] < 0 || this.fixed[index] !== FREE) return;
      const states = possibleStates?.(variable) ?? [...variable.states.keys()];
      if (states.length > 1) for (const state of states) this.isInDoubt[this.offsets[index] + state] = 1;
    });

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

/** Gives a rule's table of zeros and ones, while that is small and there is room. */
function ruleWriter(): (family: Family) => Float64Array | undefined {
  const written = new Map<Cpd, Map<string, Float64Array>>();
  let room = MOST_RULE_CELLS;
  return ({ variable: { size }, parents, cpd }) => {
    const sizes = parents.map((parent) => parent.size);
    const shape = `${sizes.join()} ${size}`;
    const byShape = written.get(cpd) ?? written.set(cpd, new Map()).get(cpd)!;
    const length = cellCount(parents) * size;
    if (byShape.has(shape) || length > Math.min(room, LARGEST_RULE_TABLE)) return byShape.get(shape);
    room -= length;
    const table = new Float64Array(length);
    for (let row = 0; row * size < length; row++) {
      const outcome = cpd.rule!(statesOfCell(sizes, row));
      if (outcome >= 0 && outcome < size) table[row * size + outcome] = 1;
    }
    byShape.set(shape, table);
    return table;
  };
}

const certainties = new WeakMap<Cpd, boolean>();

function isCertain(cpd: Cpd): boolean {
  if (!certainties.has(cpd))
    certainties.set(cpd, !cpd.table || (cpd.hasZeros && cpd.table.every((p) => p === 0 || p === 1)));
  return certainties.get(cpd)!;
}
