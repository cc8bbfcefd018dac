import { pickWeighted } from '../random.ts';
import { cellOffsets, type FactorGraph } from './factor-graph.ts';
import type { JointState } from './joint-state.ts';
import type { Tables } from './tables.ts';

/** A factor with several members in the block, as read by the bucket of the one that is eliminated first. */
interface Term {
  readonly factor: number;
  /** One for each of the bucket's axes. */
  readonly strides: readonly number[];
  readonly offsets: Int32Array;
}

interface Bucket {
  readonly variable: number;
  /** The variables eliminated later on which it depends, and then itself. */
  readonly axes: readonly number[];
  readonly logWeights: readonly number[] | undefined;
  /** Pairs of a factor with no other member in the block, and the variable's stride in it. */
  readonly ownFactors: number[];
  readonly terms: Term[];
  readonly incoming: { readonly from: Bucket; readonly offsets: Int32Array }[];
  /** Where its distribution given the other axes starts among the block's numbers, and where its message does. */
  readonly table: number;
  readonly message: number;
  readonly rows: number;
}

export interface BlockShape {
  /** The last is eliminated first. */
  readonly variables: readonly number[];
  /** For each, the places of the earlier variables in its bucket. */
  readonly scopes: readonly (readonly number[])[];
  readonly factorsOf: (variable: number) => readonly number[];
  /** Logarithms of further weights on some variables' states. */
  readonly fields?: ReadonlyMap<number, Float64Array>;
}

/** The effort of an exponential, which each cell of a bucket takes. */
const EFFORT_PER_CELL = 4;
const EFFORT_PER_BUCKET = 20;

const sharedOffsets = new WeakMap<FactorGraph, Map<string, Int32Array>>();

/**
 * Variables that are drawn together, exactly, given all the others: bucket elimination, then sampling backwards
 * (Jensen, Kjærulff and Kong, 1995). Chains in one thread share a block, since none is interrupted between the two.
 */
export class Block {
  readonly variables: readonly number[];
  readonly cells: number;
  readonly effort: number = 0;
  private readonly buckets: Bucket[] = [];
  private readonly numbers: Float64Array;
  private solvedFor: Tables | undefined;
  private logTotal = 0;

  constructor(graph: FactorGraph, { variables, scopes, factorsOf, fields }: BlockShape) {
    this.variables = variables;
    const { sizes } = graph.flat;
    const placeOf = new Map(variables.map((variable, place) => [variable, place]));
    const known = sharedOffsets.get(graph) ?? sharedOffsets.set(graph, new Map()).get(graph)!;
    const offsetsIn = ({ axes }: Bucket, strides: number[]): Int32Array => {
      const shape = axes.map((axis) => sizes[axis]);
      const key = `${shape.join()} ${strides.join()}`;
      return known.get(key) ?? known.set(key, cellOffsets(shape, strides)).get(key)!;
    };
    let length = 0;
    variables.forEach((variable, place) => {
      const scope = scopes[place].map((earlier) => variables[earlier]);
      const rows = graph.cellsOver(scope);
      const [table, message] = [length, length + rows * sizes[variable]];
      const axes = [...scope, variable];
      const [likelihood, field] = [graph.flat.likelihoods[variable], fields?.get(variable)];
      const logWeights =
        (likelihood ?? field) &&
        Array.from(
          { length: sizes[variable] },
          (_, state) => Math.log(likelihood?.[state] ?? 1) + (field?.[state] ?? 0),
        );
      const bucket: Bucket = {
        variable,
        axes,
        logWeights,
        ownFactors: [],
        terms: [],
        incoming: [],
        table,
        message,
        rows,
      };
      length = message + rows;
      this.buckets.push(bucket);
      for (const factor of factorsOf(variable)) {
        const places = graph.membersOf(factor).flatMap((member) => placeOf.get(member) ?? []);
        if (places.length === 1) {
          bucket.ownFactors.push(factor, graph.strideOf(factor, variable));
        } else if (Math.max(...places) === place) {
          const strides = axes.map((axis) => graph.strideOf(factor, axis));
          bucket.terms.push({ factor, strides, offsets: offsetsIn(bucket, strides) });
        }
      }
      if (scope.length === 0) return;
      const next = this.buckets[Math.max(...scopes[place])];
      const strides = next.axes.map((axis) =>
        scope.includes(axis) ? graph.cellsOver(scope.slice(scope.indexOf(axis) + 1)) : 0,
      );
      next.incoming.push({ from: bucket, offsets: offsetsIn(next, strides) });
    });
    this.numbers = new Float64Array(length);
    this.cells = length;
    for (const { variable, ownFactors, terms, incoming, rows } of this.buckets) {
      const perState = ownFactors.length / 2 + rows * (EFFORT_PER_CELL + terms.length + incoming.length);
      this.effort += EFFORT_PER_BUCKET + sizes[variable] * perState;
    }
  }

  /** Gives the logarithm of the sum, over the block's states, of the factors that touch it. */
  eliminate(joint: JointState): number {
    let logTotal = 0;
    for (let place = this.buckets.length - 1; place >= 0; place--) {
      const bucket = this.buckets[place];
      this.gather(bucket, joint);
      this.sumOut(bucket, joint.flat.sizes[bucket.variable]);
      if (bucket.axes.length === 1) logTotal += this.numbers[bucket.message];
    }
    return logTotal;
  }

  /** For a block that no unknown variable outside it bears on, whose sums hold until the tables change. */
  eliminateOnce(joint: JointState): number {
    if (this.solvedFor !== joint.tables) this.logTotal = this.eliminate(joint);
    this.solvedFor = joint.tables;
    return this.logTotal;
  }

  /** Draws from the last elimination. Each variable adds to `sums` the distribution that it was drawn from. */
  draw(joint: JointState, sums?: Float64Array): void {
    const { numbers } = this;
    const { sizes, offsets } = joint.flat;
    for (const { variable, axes, table } of this.buckets) {
      const size = sizes[variable];
      let row = 0;
      for (let axis = 0; axis < axes.length - 1; axis++) row = row * sizes[axes[axis]] + joint.states[axes[axis]];
      const start = table + row * size;
      joint.assign(variable, pickWeighted(numbers, start, size, joint.random()));
      if (sums && offsets[variable] >= 0)
        for (let state = 0; state < size; state++) sums[offsets[variable] + state] += numbers[start + state];
    }
  }

  /** Adds up logarithms, since a variable with thousands of children would take a product out of range. */
  private gather(
    { variable, axes, logWeights, ownFactors, terms, incoming, table, message }: Bucket,
    joint: JointState,
  ): void {
    const { numbers } = this;
    const { states, rows } = joint;
    const { logCells } = joint.tables;
    const size = joint.flat.sizes[variable];
    for (let state = 0; state < size; state++) {
      const step = state - states[variable];
      let sum = logWeights ? logWeights[state] : 0;
      for (let at = 0; at < ownFactors.length; at += 2)
        sum += logCells[rows[ownFactors[at]] + states[ownFactors[at]] + step * ownFactors[at + 1]];
      for (let cell = table + state; cell < message; cell += size) numbers[cell] = sum;
    }
    for (const { factor, strides, offsets } of terms) {
      let base = rows[factor] + states[factor];
      for (let axis = 0; axis < axes.length; axis++) base -= strides[axis] * states[axes[axis]];
      for (let cell = 0; cell < offsets.length; cell++) numbers[table + cell] += logCells[base + offsets[cell]];
    }
    for (const { from, offsets } of incoming)
      for (let cell = 0; cell < offsets.length; cell++) numbers[table + cell] += numbers[from.message + offsets[cell]];
  }

  private sumOut({ table, message, rows }: Bucket, size: number): void {
    const { numbers } = this;
    for (let row = 0, start = table; row < rows; row++, start += size) {
      let top = -Infinity;
      for (let cell = start; cell < start + size; cell++) if (numbers[cell] > top) top = numbers[cell];
      let sum = 0;
      for (let cell = start; cell < start + size; cell++)
        sum += numbers[cell] = numbers[cell] === -Infinity ? 0 : Math.exp(numbers[cell] - top);
      for (let cell = start; sum > 0 && cell < start + size; cell++) numbers[cell] /= sum;
      numbers[message + row] = top + Math.log(sum);
    }
  }
}
