import { InputError } from '../error.ts';
import { pickWeighted, type Random } from '../random.ts';
import { add, multiply, type Operator } from './algebra.ts';
import {
  findVariable,
  Instantiation,
  selectVariables,
  type Assignment,
  type Subset,
  type VariableRef,
} from './instantiation.ts';
import { printTensor } from './print.ts';
import { cellCount, forEachCell, statesOfCell, strideOf, unionOf } from './strides.ts';
import { stateIndex, type Variable } from './variable.ts';

const MOST_CELLS = 2 ** 28;

/** A number for each combination of some variables' states, the last variable varying fastest. */
export class Tensor {
  readonly values: Float64Array;

  /** A `Float64Array` is shared, not copied. With no values, every cell is 0. */
  constructor(
    readonly variables: readonly Variable[],
    values?: ArrayLike<number>,
  ) {
    const count = cellCount(variables);
    const names = variables.map(({ name }) => name);
    if (new Set(names).size < names.length) throw new InputError(`A table over ${names.join(', ')} repeats a name.`);
    if (count > MOST_CELLS) throw new InputError(`A table over ${names.join(', ')} would have ${count} cells.`);
    if (values && values.length !== count) {
      throw new InputError(`A table over ${names.join(', ')} needs ${count} numbers, not ${values.length}.`);
    }
    this.values =
      values instanceof Float64Array ? values : values ? Float64Array.from(values) : new Float64Array(count);
  }

  get(at: Instantiation | Assignment = {}): number {
    return this.values[this.cellOf(at)];
  }

  /** Changes this tensor, as `fill` does. Every other method leaves it alone. */
  set(at: Instantiation | Assignment, value: number): this {
    this.values[this.cellOf(at)] = value;
    return this;
  }

  fill(value: number | ((at: Instantiation) => number)): this {
    const at = new Instantiation(this.variables);
    for (let cell = 0; cell < this.values.length; cell++, at.next()) {
      this.values[cell] = typeof value === 'number' ? value : value(at);
    }
    return this;
  }

  map(change: (value: number) => number): Tensor {
    return new Tensor(
      this.variables,
      this.values.map((value) => change(value)),
    );
  }

  reduce<Result>(step: (result: Result, value: number) => Result, initial: Result): Result {
    return this.values.reduce((result: Result, value) => step(result, value), initial);
  }

  /** Cell by cell over the variables of both; each is repeated along the variables that it lacks. */
  combine(other: Tensor | number, operator: Operator): Tensor {
    const right = typeof other === 'number' ? new Tensor([], [other]) : other;
    const result = new Tensor(unionOf(this.variables, right.variables));
    forEachCell(result.variables, this.variables, right.variables, (cell, a, b) => {
      result.values[cell] = operator(this.values[a], right.values[b]);
    });
    return result;
  }

  add(other: Tensor | number): Tensor {
    return this.combine(other, add);
  }

  subtract(other: Tensor | number): Tensor {
    return this.combine(other, (a, b) => a - b);
  }

  multiply(other: Tensor | number): Tensor {
    return this.combine(other, multiply);
  }

  /** 0 / 0 is 0, as conditioning on an impossible row requires. */
  divide(other: Tensor | number): Tensor {
    return this.combine(other, (a, b) => (a === 0 && b === 0 ? 0 : a / b));
  }

  /** Keeps a subset of the variables (none by default), merging the cells that differ only in the others. */
  project(operator: Operator, keep: Subset = { only: [] }): Tensor {
    const result = new Tensor(selectVariables(this.variables, keep));
    const dropped = this.variables.filter((variable) => !result.variables.includes(variable));
    forEachCell(this.variables, result.variables, dropped, (cell, target, rank) => {
      result.values[target] = rank === 0 ? this.values[cell] : operator(result.values[target], this.values[cell]);
    });
    return result;
  }

  sum(keep?: Subset): Tensor {
    return this.project(add, keep);
  }

  max(keep?: Subset): Tensor {
    return this.project(Math.max, keep);
  }

  min(keep?: Subset): Tensor {
    return this.project(Math.min, keep);
  }

  product(keep?: Subset): Tensor {
    return this.project(multiply, keep);
  }

  /** The slice in which some variables are fixed. */
  extract(fixed: Assignment): Tensor {
    let start = 0;
    for (const [name, state] of Object.entries(fixed)) {
      const variable = findVariable(this.variables, name);
      start += strideOf(this.variables, variable) * stateIndex(variable, state);
    }
    return this.gather(selectVariables(this.variables, { except: Object.keys(fixed) }), start);
  }

  reorder(order: readonly VariableRef[]): Tensor {
    if (order.length !== this.variables.length) throw new InputError('A new order must list every variable once.');
    const variables = order.map((ref) => findVariable(this.variables, ref));
    return this.gather(variables, 0);
  }

  replace(ref: VariableRef, replacement: Variable): Tensor {
    const old = findVariable(this.variables, ref);
    if (old.size !== replacement.size) {
      throw new InputError(`${replacement.name} has ${replacement.size} states, and ${old.name} has ${old.size}.`);
    }
    const variables = this.variables.map((variable) => (variable === old ? replacement : variable));
    return new Tensor(variables, this.values.slice());
  }

  /** Scales to a sum of 1: over everything, or as a CPD of `child`, whose all-zero rows become uniform. */
  normalise(child?: VariableRef): Tensor {
    if (child === undefined) return this.divide(this.total());
    const { size } = findVariable(this.variables, child);
    return this.combine(this.sum({ except: [child] }), (value, sum) => (sum === 0 ? 1 / size : value / sum));
  }

  find(test: (value: number) => boolean): Instantiation[] {
    const found: Instantiation[] = [];
    this.values.forEach((value, cell) => test(value) && found.push(this.instantiationOf(cell)));
    return found;
  }

  /** Every cell that holds the largest value. */
  argmax(): Instantiation[] {
    const largest = this.max().get();
    return this.find((value) => value === largest);
  }

  argmin(): Instantiation[] {
    const smallest = this.min().get();
    return this.find((value) => value === smallest);
  }

  /** In bits. */
  entropy(): number {
    return this.reduce((sum, p) => (p > 0 ? sum - p * Math.log2(p) : sum), 0);
  }

  /** The Kullback-Leibler divergence D(this ‖ other), in bits. */
  divergence(other: Tensor): number {
    const terms = this.combine(other.reorder(this.variables), (p, q) => (p > 0 ? p * Math.log2(p / q) : 0));
    return terms.sum().get();
  }

  sample(random: Random = Math.random): Instantiation {
    return this.instantiationOf(pickWeighted(this.values, 0, this.values.length, random() * this.total()));
  }

  toString(): string {
    return printTensor(this.variables, this.values);
  }

  private total(): number {
    const total = this.sum().get();
    if (!(total > 0)) throw new InputError(`A table that sums to ${total} is no distribution.`);
    return total;
  }

  private gather(variables: readonly Variable[], start: number): Tensor {
    const result = new Tensor(variables);
    forEachCell(variables, this.variables, [], (cell, source) => (result.values[cell] = this.values[start + source]));
    return result;
  }

  private cellOf(at: Instantiation | Assignment): number {
    return this.variables.reduce((cell, variable) => {
      if (at instanceof Instantiation) return cell * variable.size + at.index(variable);
      if (!Object.hasOwn(at, variable.name)) throw new InputError(`No state is given for ${variable.name}.`);
      return cell * variable.size + stateIndex(variable, at[variable.name]);
    }, 0);
  }

  private instantiationOf(cell: number): Instantiation {
    const at = new Instantiation(this.variables);
    const sizes = this.variables.map(({ size }) => size);
    statesOfCell(sizes, cell).forEach((state, i) => at.set(this.variables[i], state));
    return at;
  }
}
