import { FREE, LARGEST_RULE_TABLE, type FlatNetwork } from './flat-network.ts';

/** The strength of a tie that zeros make. */
const HARDEST = 60;
const UNMEASURED = 3;

export interface Coupling {
  /** How far a factor is from a product of one term for each member, as a log odds ratio. */
  readonly strength: number;
  /** The logarithms of those terms. Empty for a function, and for a very large table. */
  readonly effects: readonly Float64Array[];
}

/**
 * The unknown variables that the evidence bears on, and the factors that couple them. Each informed variable's CPD is
 * a factor, which goes by that variable's number.
 */
export class FactorGraph {
  readonly strengths: Float32Array;
  /** Groups of unknowns that are independent of each other. */
  readonly components: number[][] = [];
  private readonly couplings = new Map<string, Coupling>();

  constructor(readonly flat: FlatNetwork) {
    this.strengths = new Float32Array(flat.sizes.length);
    for (let factor = 0; factor < flat.sizes.length; factor++)
      if (flat.isInformed[factor]) this.strengths[factor] = this.couplingOf(factor).strength;

    const isReached = new Uint8Array(flat.sizes.length);
    for (let start = 0; start < flat.sizes.length; start++) {
      if (isReached[start] || !this.isUnknown(start)) continue;
      const component = [start];
      isReached[start] = 1;
      for (const variable of component)
        for (const factor of this.factorsOf(variable))
          for (const member of this.membersOf(factor))
            if (!isReached[member]) isReached[member] = Number(component.push(member) > 0);
      this.components.push(component.sort((a, b) => a - b));
    }
  }

  isUnknown(variable: number): boolean {
    const { isInformed, fixed, sizes } = this.flat;
    return isInformed[variable] === 1 && fixed[variable] === FREE && sizes[variable] > 1;
  }

  /** Whether all its factors are tables. */
  isSummable(variable: number): boolean {
    return this.factorsOf(variable).every((factor) => !this.flat.rules[factor]);
  }

  degreeOf(variable: number): number {
    return 1 + this.flat.childStarts[variable + 1] - this.flat.childStarts[variable];
  }

  factorsOf(variable: number): number[] {
    const { children, childStarts } = this.flat;
    const factors = [variable];
    for (let at = childStarts[variable]; at < childStarts[variable + 1]; at++) factors.push(children[at]);
    return factors;
  }

  factorsOfAll(variables: readonly number[]): number[] {
    return [...new Set(variables.flatMap((variable) => this.factorsOf(variable)))];
  }

  /** A factor's unknowns. */
  membersOf(factor: number): number[] {
    const { parents, parentStarts } = this.flat;
    const members: number[] = [];
    for (let at = parentStarts[factor]; at < parentStarts[factor + 1]; at++)
      if (this.isUnknown(parents[at])) members.push(parents[at]);
    if (this.isUnknown(factor)) members.push(factor);
    return members;
  }

  cellsOver(variables: readonly number[]): number {
    return variables.reduce((cells, variable) => cells * this.flat.sizes[variable], 1);
  }

  /** The step that a variable's state makes in a factor's table; 0 if it is not in it. */
  strideOf(factor: number, variable: number): number {
    const { parents, parentStarts, sizes } = this.flat;
    if (variable === factor) return 1;
    let stride = sizes[factor];
    for (let at = parentStarts[factor + 1] - 1; at >= parentStarts[factor]; stride *= sizes[parents[at--]])
      if (parents[at] === variable) return stride;
    return 0;
  }

  couplingOf(factor: number): Coupling {
    const { parents, parentStarts, fixed, sizes, tableStarts, cells, isDetermined, hasZeros } = this.flat;
    const members = this.membersOf(factor);
    if (members.length < 2) return { strength: 0, effects: [] };
    if (isDetermined[factor] || this.cellsOver(members) > LARGEST_RULE_TABLE)
      return { strength: hasZeros[factor] ? HARDEST : UNMEASURED, effects: [] };
    let base = tableStarts[factor] + Math.max(0, fixed[factor]);
    for (let at = parentStarts[factor]; at < parentStarts[factor + 1]; at++)
      if (fixed[parents[at]] > 0) base += fixed[parents[at]] * this.strideOf(factor, parents[at]);
    const strides = members.map((member) => this.strideOf(factor, member));
    const key = `${base} ${strides.join()}`;
    if (!this.couplings.has(key)) {
      const shape = members.map((member) => sizes[member]);
      const logs = Array.from(cellOffsets(shape, strides), (at) => Math.max(-HARDEST / 2, Math.log(cells[base + at])));
      this.couplings.set(key, couplingIn(logs, shape));
    }
    return this.couplings.get(key)!;
  }
}

/** Where each cell of a table of this shape, the last axis fastest, lies in another table with these strides. */
export function cellOffsets(shape: readonly number[], strides: readonly number[]): Int32Array {
  let offsets = Int32Array.of(0);
  shape.forEach((size, axis) => {
    const outer = offsets;
    offsets = Int32Array.from(
      { length: outer.length * size },
      (_, cell) => outer[Math.floor(cell / size)] + (cell % size) * strides[axis],
    );
  });
  return offsets;
}

/** The strength is twice the spread left without each axis's own effect: for two binary axes, the log odds ratio. */
function couplingIn(logs: number[], shape: readonly number[]): Coupling {
  let stride = logs.length;
  const effects = shape.map((size) => {
    stride /= size;
    const means = new Float64Array(size);
    logs.forEach((value, cell) => (means[Math.floor(cell / stride) % size] += (value * size) / logs.length));
    logs.forEach((_, cell) => (logs[cell] -= means[Math.floor(cell / stride) % size]));
    return means;
  });
  const spread = logs.reduce((a, b) => Math.max(a, b)) - logs.reduce((a, b) => Math.min(a, b));
  return { strength: Math.min(HARDEST, 2 * spread), effects };
}
