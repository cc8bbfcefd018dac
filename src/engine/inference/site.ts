import type { JoinNode, TreeAxis } from '../elimination/join-tree.ts';
import { InputError } from '../error.ts';
import type { Family, NetworkView } from '../network/view.ts';
import type { InputSource } from '../schedule/runner.ts';
import type { PlannedTable } from '../schedule/schedule.ts';
import type { Variable } from '../tensor/variable.ts';

/** A state's index, or a weight per state. */
export type Observation = number | Float64Array;
export type Evidence = ReadonlyMap<Variable, Observation>;

export function weightOf(observation: Observation | undefined, state: number): number {
  if (observation === undefined) return 1;
  return typeof observation === 'number' ? Number(observation === state) : observation[state];
}

const allStates: number[][] = [];

function statesUpTo(size: number): readonly number[] {
  const list = (): number[] => Array.from({ length: size }, (_, state) => state);
  return size > 256 ? list() : (allStates[size] ??= list());
}

/**
 * A variable as one plan sees it. It is both an axis, over the states that are still possible, and the source of
 * one table: its CPD cut down to those states and weighted by its finding.
 */
export class Site implements TreeAxis, InputSource {
  parents: readonly Site[] = [];
  readonly children: Site[] = [];
  /** The states still possible. With one left, the variable is sliced out of every table. */
  states: readonly number[];
  size: number;
  finding: Observation | undefined = undefined;
  /** Whether the plan was built on the finding, and so cannot outlive it. */
  isFixed = false;
  /** Neither it nor any descendant can have a finding, so its CPD sums to 1 and that sum is never computed. */
  isBarren = true;
  isTarget = false;
  /** The axes of its table. */
  scope: readonly Site[] = [];
  input: PlannedTable<Site> | undefined = undefined;
  marginal: PlannedTable<Site> | undefined = undefined;
  /** Where its posterior starts in the results. */
  offset = -1;

  // Working notes of the planner.
  holders: JoinNode<this>[] = [];
  uses = 0;
  stage = 0;
  mark = 0;
  vertex = 0;
  reader: JoinNode<Site> | undefined = undefined;

  constructor(public family: Family) {
    this.size = family.variable.size;
    this.states = statesUpTo(this.size);
  }

  restrict(states: readonly number[]): void {
    this.states = states;
    this.size = states.length;
  }

  write(cells: Float64Array, at: number): void {
    const { variable, cpd } = this.family;
    const { parents, states, size } = this;
    const isLookup = this.input?.isLookup === true;
    let end = at;
    if (cpd.table && size === variable.size && parents.every(isWhole)) {
      cells.set(cpd.table, at);
      end += cpd.table.length;
    } else {
      const rows = new RowCursor(parents, variable.size);
      const positions = isLookup ? positionsOf(this) : undefined;
      do {
        if (cpd.table) {
          for (let i = 0; i < size; i++) cells[end++] = cpd.table[rows.start + states[i]];
        } else {
          const outcome = cpd.rule!(rows.states);
          if (positions) cells[end++] = positions[outcome];
          else for (let i = 0; i < size; i++) cells[end++] = states[i] === outcome ? 1 : 0;
        }
      } while (rows.next());
    }
    // With one state left, the finding's weight is a constant, which the plan accounts for.
    if (this.finding === undefined || size === 1) return;
    for (let i = 0; i < size; i++) {
      const weight = weightOf(this.finding, states[i]);
      if (weight !== 1) for (let cell = at + i; cell < end; cell += size) cells[cell] *= weight;
    }
  }
}

const isWhole = (site: Site): boolean => site.size === site.family.variable.size;

/** For each of a variable's states, its place among those still possible, or -1. */
function positionsOf(site: Site): number[] {
  const positions = new Array<number>(site.family.variable.size).fill(-1);
  site.states.forEach((state, position) => (positions[state] = position));
  return positions;
}

/** Steps through the rows of a CPD in which every parent is in a possible state. */
export class RowCursor {
  /** Each parent's state. */
  readonly states: number[] = [];
  /** Each parent's place among its possible states. */
  readonly positions: number[] = [];
  /** The row's first cell. */
  start = 0;

  constructor(
    private readonly parents: readonly Site[],
    private readonly rowLength: number,
  ) {
    for (const { states, family } of parents) {
      this.states.push(states[0]);
      this.positions.push(0);
      this.start = this.start * family.variable.size + states[0];
    }
    this.start *= rowLength;
  }

  next(): boolean {
    const { parents, states, positions } = this;
    for (let i = parents.length - 1, stride = this.rowLength; i >= 0; stride *= parents[i--].family.variable.size) {
      const position = (positions[i] = positions[i] + 1 < parents[i].size ? positions[i] + 1 : 0);
      const state = parents[i].states[position];
      this.start += (state - states[i]) * stride;
      states[i] = state;
      if (position > 0) return true;
    }
    return false;
  }
}

export function sitesOf(network: NetworkView): Map<Variable, Site> {
  const sites = new Map<Variable, Site>();
  for (const variable of network.nodes()) sites.set(variable, new Site(network.family(variable)));
  for (const site of sites.values()) {
    const parents: Site[] = [];
    for (const variable of site.family.parents) {
      const parent = sites.get(variable);
      if (!parent) throw new InputError(`${site.family.variable.name} lacks its parent ${variable.name}.`);
      parent.children.push(site);
      parents.push(parent);
    }
    site.parents = parents;
  }
  return sites;
}
