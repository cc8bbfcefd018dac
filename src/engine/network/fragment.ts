import { InputError } from '../error.ts';
import type { VariableRef } from '../tensor/instantiation.ts';
import type { Variable } from '../tensor/variable.ts';
import { Members } from './members.ts';
import { Network } from './network.ts';
import { familyOf, NetworkView, type Family } from './view.ts';

/** Part of a network, or of another fragment. It copies no table, and follows the changes made to its source. */
export class Fragment extends NetworkView {
  private readonly members: Members<Variable, Family>;
  private changes = 0;

  constructor(readonly source: NetworkView) {
    super();
    this.members = new Members({
      familyOf: (variable) => source.family(variable),
      parentsIn: ({ parents }) => parents,
    });
  }

  get revision(): number {
    return this.source.revision + this.changes;
  }

  nodes(): Iterable<Variable> {
    return this.members.nodes().filter((variable) => this.source.has(variable));
  }

  /** @internal */
  findFamily(ref: VariableRef): Family | undefined {
    const family = this.source.findFamily(ref);
    return family && this.members.has(family.variable) ? (this.members.localOf(family.variable) ?? family) : undefined;
  }

  install(refs: Iterable<VariableRef>): this {
    this.members.add(Array.from(refs, (ref) => this.source.variable(ref)));
    this.changes++;
    return this;
  }

  /** The search for ancestors follows a local CPD's parents, and so ends at a local marginal. */
  installWithAncestors(refs: Iterable<VariableRef>): this {
    this.members.addWithAncestors(Array.from(refs, (ref) => this.source.variable(ref)));
    this.changes++;
    return this;
  }

  uninstall(ref: VariableRef): this {
    this.members.remove(this.variable(ref));
    this.changes++;
    return this;
  }

  /** Gives a variable a table of its own in this fragment: a marginal, or a CPD on the parents listed. */
  setLocal(ref: VariableRef, table: ArrayLike<number>, parents: readonly VariableRef[] = []): this {
    const given = parents.map((parent) => this.source.variable(parent));
    const family = familyOf(this.source.variable(ref), given, table);
    this.members.setLocal(family.variable, family);
    this.changes++;
    return this;
  }

  clearLocal(ref: VariableRef): this {
    this.members.setLocal(this.variable(ref), undefined);
    this.changes++;
    return this;
  }

  /** A network that no longer follows the source. */
  toNetwork(): Network {
    const [problem] = this.check();
    if (problem) throw new InputError(problem);
    const network = new Network();
    for (const variable of this.nodes()) network.put(this.family(variable));
    return network;
  }
}

/** The network after interventions: each variable listed is cut from its parents and held in a state. */
export function intervene(source: NetworkView, states: ReadonlyMap<Variable, number>): NetworkView {
  if (states.size === 0) return source;
  const fragment = new Fragment(source).install(source.nodes());
  for (const [variable, state] of states) {
    fragment.setLocal(
      variable,
      variable.states.map((_, i) => Number(i === state)),
    );
  }
  return fragment;
}
