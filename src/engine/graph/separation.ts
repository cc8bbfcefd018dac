import { childrenOf, closure, moralGraph, type Dag } from './dag.ts';

/**
 * The nodes that an active trail joins to the sources, by Shachter's Bayes-Ball (1998). Given nodes are among them
 * when a trail ends there. A node in `softlyGiven` has likelihood evidence, which acts as an observed child would.
 */
export function dConnected<Node>(
  dag: Dag<Node>,
  sources: Iterable<Node>,
  given: ReadonlySet<Node>,
  softlyGiven: ReadonlySet<Node> = new Set(),
): Set<Node> {
  const children = childrenOf(dag);
  const fromChild = new Set<Node>();
  const fromParent = new Set<Node>();
  const pending: [Node, Set<Node>][] = [...sources].map((node) => [node, fromChild]);
  while (pending.length > 0) {
    const [node, arrival] = pending.pop()!;
    if (arrival.has(node)) continue;
    arrival.add(node);
    const passesUp = arrival === fromChild ? !given.has(node) : given.has(node) || softlyGiven.has(node);
    if (passesUp) for (const parent of dag.parents(node)) pending.push([parent, fromChild]);
    if (!given.has(node)) for (const child of children.get(node) ?? []) pending.push([child, fromParent]);
  }
  return new Set([...fromChild, ...fromParent]);
}

export function dSeparated<Node>(
  dag: Dag<Node>,
  first: Iterable<Node>,
  second: Iterable<Node>,
  given: Iterable<Node> = [],
): boolean {
  const known = new Set(given);
  const connected = dConnected(dag, first, known);
  return [...second].every((node) => known.has(node) || !connected.has(node));
}

/** The smallest part of `given` that tells as much about the targets as all of it. */
export function minimalConditioningSet<Node>(
  dag: Dag<Node>,
  targets: Iterable<Node>,
  given: Iterable<Node>,
): Set<Node> {
  const known = new Set(given);
  const asked = [...targets];
  const moral = moralGraph(dag, [...asked, ...known]);
  const reached = closure(asked, (node) => (known.has(node) ? [] : moral.get(node)!));
  return new Set([...known].filter((node) => reached.has(node)));
}

export function markovBlanket<Node>(dag: Dag<Node>, node: Node): Set<Node> {
  const blanket = new Set(dag.parents(node));
  for (const child of childrenOf(dag).get(node) ?? []) {
    blanket.add(child);
    for (const parent of dag.parents(child)) blanket.add(parent);
  }
  blanket.delete(node);
  return blanket;
}
