import { InputError } from '../error.ts';
import { closure, cycleError } from '../graph/dag.ts';
import type { VariableRef } from '../tensor/instantiation.ts';
import type { Variable } from '../tensor/variable.ts';
import { familyOf, NetworkView, type Family } from './view.ts';

/** A Bayesian network. Tables have a row per combination of the parents' states, and each is scaled to sum to 1. */
export class Network extends NetworkView {
  private readonly families = new Map<Variable, Family>();
  private readonly named = new Map<string, Variable>();
  private changes = 0;

  get revision(): number {
    return this.changes;
  }

  nodes(): Iterable<Variable> {
    return this.families.keys();
  }

  /** @internal */
  findFamily(ref: VariableRef): Family | undefined {
    const variable = typeof ref === 'string' ? this.named.get(ref) : ref;
    return variable && this.families.get(variable);
  }

  add(variable: Variable, parents: readonly VariableRef[], table: ArrayLike<number>): Variable {
    if (this.named.has(variable.name)) throw new InputError(`There already is a variable "${variable.name}".`);
    this.put(familyOf(variable, this.resolve(parents), table));
    return variable;
  }

  /** Replaces a variable's table, and its parents too if they are given. */
  setCpd(ref: VariableRef, table: ArrayLike<number>, parents: readonly VariableRef[] = this.parents(ref)): void {
    const family = familyOf(this.variable(ref), this.resolve(parents), table);
    const isAbove = (parent: Variable): boolean => closure([parent], (node) => this.parents(node)).has(family.variable);
    const culprit = family.parents.find((parent) => !this.parents(ref).includes(parent) && isAbove(parent));
    if (culprit) throw cycleError([...new Set([family.variable.name, culprit.name])]);
    this.put(family);
  }

  remove(ref: VariableRef): void {
    const variable = this.variable(ref);
    const child = [...this.nodes()].find((node) => this.parents(node).includes(variable));
    if (child) throw new InputError(`${variable.name} cannot be removed while ${child.name} depends on it.`);
    this.families.delete(variable);
    this.named.delete(variable.name);
    this.changes++;
  }

  /** @internal Adds or replaces a family unchecked, sharing its CPD. */
  put(family: Family): void {
    this.families.set(family.variable, family);
    if (!family.isHelper) this.named.set(family.variable.name, family.variable);
    this.changes++;
  }

  private resolve(refs: readonly VariableRef[]): Variable[] {
    return refs.map((ref) => this.variable(ref));
  }
}
