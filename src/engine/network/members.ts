import { closure } from '../graph/dag.ts';

/** What a fragment is taken from. A family is a node's distribution, in whatever form the source keeps it. */
export interface FamilySource<Node, Family> {
  familyOf(node: Node): Family;
  parentsIn(family: Family): readonly Node[];
}

/**
 * What it means to be a fragment: some of a source's nodes, each with the source's family unless a local one takes
 * its place. The nodes are variables in a network's fragment, and attributes in a model's.
 */
export class Members<Node, Family, Local extends Family = Family> {
  private readonly locals = new Map<Node, Local | undefined>();

  constructor(private readonly source: FamilySource<Node, Family>) {}

  nodes(): Node[] {
    return [...this.locals.keys()];
  }

  has(node: Node): boolean {
    return this.locals.has(node);
  }

  localOf(node: Node): Local | undefined {
    return this.locals.get(node);
  }

  familyOf(node: Node): Family {
    return this.localOf(node) ?? this.source.familyOf(node);
  }

  parents(node: Node): readonly Node[] {
    return this.source.parentsIn(this.familyOf(node));
  }

  /** The parents that a member needs and the fragment lacks. While there are any, it is no distribution. */
  missingParents(node: Node): Node[] {
    return this.parents(node).filter((parent) => !this.has(parent));
  }

  add(nodes: Iterable<Node>): this {
    for (const node of nodes) if (!this.has(node)) this.locals.set(node, undefined);
    return this;
  }

  /** The search follows a local family's parents, and so ends at a local marginal. */
  addWithAncestors(nodes: Iterable<Node>): this {
    return this.add(closure(nodes, (node) => this.parents(node)));
  }

  remove(node: Node): this {
    this.locals.delete(node);
    return this;
  }

  /** Makes the node a member. With no local family, it goes back to the source's. */
  setLocal(node: Node, local: Local | undefined): this {
    this.locals.set(node, local);
    return this;
  }
}
