import { InputError } from '../error.ts';
import { orderOrCycle, cycleError, type Dag } from '../graph/dag.ts';
import { Instantiation, type Assignment, type VariableRef } from '../tensor/instantiation.ts';
import { cellCount, statesOfCell } from '../tensor/strides.ts';
import { Tensor } from '../tensor/tensor.ts';
import type { Variable } from '../tensor/variable.ts';
import { tableCpd, type Cpd } from './cpd.ts';

/** A variable with its parents and its distribution given them. An edit replaces it and never changes it. */
export interface Family {
  readonly variable: Variable;
  readonly parents: readonly Variable[];
  readonly cpd: Cpd;
  /** Made to decompose a wide dependency. It has no name that can be asked for, and no posterior is reported. */
  readonly isHelper: boolean;
}

export interface NetworkSize {
  readonly variables: number;
  readonly arcs: number;
  /** The numbers that can be chosen freely: all but one per row. */
  readonly parameters: number;
  readonly largestTable: number;
  /** The base-10 logarithm of the number of joint states. */
  readonly log10States: number;
}

/** What a network and a fragment have in common: all that inference needs. */
export abstract class NetworkView implements Dag<Variable> {
  /** Grows with every change. */
  abstract get revision(): number;
  abstract nodes(): Iterable<Variable>;
  /** @internal */
  abstract findFamily(ref: VariableRef): Family | undefined;

  has(ref: VariableRef): boolean {
    return this.findFamily(ref) !== undefined;
  }

  /** @internal */
  family(ref: VariableRef): Family {
    const family = this.findFamily(ref);
    if (!family) throw new InputError(`There is no variable "${typeof ref === 'string' ? ref : ref.name}".`);
    return family;
  }

  variable(ref: VariableRef): Variable {
    return this.family(ref).variable;
  }

  parents(ref: VariableRef): readonly Variable[] {
    return this.family(ref).parents;
  }

  /** A copy of the variable's distribution, over its parents and then itself. */
  cpd(ref: VariableRef): Tensor {
    const { variable, parents, cpd } = this.family(ref);
    const tensor = new Tensor([...parents, variable], cpd.table?.slice());
    const sizes = parents.map(({ size }) => size);
    for (let row = 0; cpd.rule && row * variable.size < tensor.values.length; row++) {
      tensor.values[row * variable.size + cpd.rule(statesOfCell(sizes, row))] = 1;
    }
    return tensor;
  }

  /** The natural logarithm of the probability of one state for every variable. */
  logJointProbability(at: Instantiation | Assignment): number {
    const stateOf = (variable: Variable): number => {
      if (at instanceof Instantiation) return at.index(variable);
      if (!Object.hasOwn(at, variable.name)) throw new InputError(`No state is given for ${variable.name}.`);
      return new Instantiation([variable]).set(variable, at[variable.name]).index(variable);
    };
    let total = 0;
    for (const variable of this.nodes()) {
      const { parents, cpd } = this.family(variable);
      const cell = [...parents, variable].reduce((index, member) => index * member.size + stateOf(member), 0);
      total += Math.log(cpd.table ? cpd.table[cell] : Number(cpd.rule!(parents.map(stateOf)) === stateOf(variable)));
    }
    return total;
  }

  size(): NetworkSize {
    const size = { variables: 0, arcs: 0, parameters: 0, largestTable: 0, log10States: 0 };
    for (const variable of this.nodes()) {
      const { parents, cpd } = this.family(variable);
      size.variables++;
      size.arcs += parents.length;
      size.parameters += cpd.table ? cellCount(parents) * (variable.size - 1) : 0;
      size.largestTable = Math.max(size.largestTable, cpd.table?.length ?? 0);
      size.log10States += Math.log10(variable.size);
    }
    return size;
  }

  /** What keeps this from being a Bayesian network, a sentence each. Empty when it is consistent. */
  check(): string[] {
    const problems = [...this.nodes()].flatMap((variable) =>
      this.parents(variable)
        .filter((parent) => !this.has(parent))
        .map((parent) => `${variable.name} lacks its parent ${parent.name}.`),
    );
    const present = (variable: Variable): Variable[] => this.parents(variable).filter((parent) => this.has(parent));
    const result = orderOrCycle({ nodes: () => this.nodes(), parents: present });
    return 'cycle' in result ? [...problems, cycleError(result.cycle.map(({ name }) => name)).message] : problems;
  }
}

export function familyOf(variable: Variable, parents: readonly Variable[], values: ArrayLike<number>): Family {
  if (new Set(parents).size < parents.length) throw new InputError(`${variable.name} has the same parent twice.`);
  const needed = cellCount(parents) * variable.size;
  if (values.length !== needed) {
    throw new InputError(`The table of ${variable.name} needs ${needed} numbers, not ${values.length}.`);
  }
  return { variable, parents, cpd: tableCpd(variable.name, values, variable.size), isHelper: false };
}
