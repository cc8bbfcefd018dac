import { InputError } from '../error.ts';
import { stateIndex, type Variable } from './variable.ts';

/** A variable, or its name. */
export type VariableRef = Variable | string;

/** A state, by label or by position, for each variable name. */
export type Assignment = Readonly<Record<string, string | number>>;

/** Which variables an operation ranges over: those listed, or all the others. */
export type Subset = { readonly only: readonly VariableRef[] } | { readonly except: readonly VariableRef[] };

export function findVariable(variables: readonly Variable[], ref: VariableRef): Variable {
  const found = variables.find((variable) => variable === ref || variable.name === ref);
  if (!found) throw new InputError(`There is no variable ${typeof ref === 'string' ? ref : ref.name} here.`);
  return found;
}

export function selectVariables(variables: readonly Variable[], subset?: Subset): Variable[] {
  if (!subset) return [...variables];
  const listed = ('only' in subset ? subset.only : subset.except).map((ref) => findVariable(variables, ref));
  return variables.filter((variable) => listed.includes(variable) === 'only' in subset);
}

/** One state for each of some variables, which steps through their combinations like an odometer. */
export class Instantiation {
  private readonly states: Map<Variable, number>;

  constructor(
    readonly variables: readonly Variable[],
    assignment: Assignment = {},
  ) {
    this.states = new Map(variables.map((variable) => [variable, 0]));
    for (const [name, state] of Object.entries(assignment)) this.set(name, state);
  }

  set(ref: VariableRef, state: string | number): this {
    const variable = this.resolve(ref);
    this.states.set(variable, stateIndex(variable, state));
    return this;
  }

  index(ref: VariableRef): number {
    return this.states.get(this.resolve(ref))!;
  }

  label(ref: VariableRef): string {
    return this.resolve(ref).states[this.index(ref)];
  }

  /** Steps forwards, the last variable fastest. False when it wraps round to the first combination. */
  next(subset?: Subset): boolean {
    return this.step(1, subset);
  }

  /** Steps backwards. False when it wraps round to the last combination. */
  previous(subset?: Subset): boolean {
    return this.step(-1, subset);
  }

  toJSON(): Record<string, string> {
    return Object.fromEntries(this.variables.map((variable) => [variable.name, this.label(variable)]));
  }

  private resolve(ref: VariableRef): Variable {
    return typeof ref !== 'string' && this.states.has(ref) ? ref : findVariable(this.variables, ref);
  }

  private step(direction: 1 | -1, subset?: Subset): boolean {
    for (const variable of selectVariables(this.variables, subset).reverse()) {
      const state = this.index(variable) + direction;
      this.states.set(variable, (state + variable.size) % variable.size);
      if (state >= 0 && state < variable.size) return true;
    }
    return false;
  }
}
