import { InputError, listOf } from '../error.ts';

export interface Dag<Node> {
  nodes(): Iterable<Node>;
  parents(node: NoInfer<Node>): readonly Node[];
}

export type UndirectedGraph<Node> = ReadonlyMap<Node, ReadonlySet<Node>>;

export function childrenOf<Node>(dag: Dag<Node>): Map<Node, Node[]> {
  const children = new Map<Node, Node[]>();
  for (const node of dag.nodes()) children.set(node, []);
  for (const node of dag.nodes()) for (const parent of dag.parents(node)) children.get(parent)?.push(node);
  return children;
}

/** The starting nodes and all that repeated steps reach from them. */
export function closure<Node>(starts: Iterable<Node>, step: (node: Node) => Iterable<Node>): Set<Node> {
  const reached = new Set(starts);
  for (const node of reached) for (const next of step(node)) reached.add(next);
  return reached;
}

export function ancestors<Node>(dag: Dag<Node>, nodes: Iterable<Node>): Set<Node> {
  const step = (node: Node): readonly Node[] => dag.parents(node);
  return closure([...nodes].flatMap(step), step);
}

export function descendants<Node>(dag: Dag<Node>, nodes: Iterable<Node>): Set<Node> {
  const children = childrenOf(dag);
  const step = (node: Node): Node[] => children.get(node) ?? [];
  return closure([...nodes].flatMap(step), step);
}

/** Depth first without recursion, since a chain of ancestors can be longer than the call stack. */
export function orderOrCycle<Node>(dag: Dag<Node>): { order: Node[] } | { cycle: Node[] } {
  const finished = new Map<Node, boolean>();
  const order: Node[] = [];
  const path: { node: Node; parents: readonly Node[]; next: number }[] = [];
  const enter = (node: Node): void => {
    finished.set(node, false);
    path.push({ node, parents: dag.parents(node), next: 0 });
  };
  for (const start of dag.nodes()) {
    if (!finished.has(start)) enter(start);
    while (path.length > 0) {
      const top = path[path.length - 1];
      if (top.next === top.parents.length) {
        finished.set(top.node, true);
        order.push(path.pop()!.node);
        continue;
      }
      const parent = top.parents[top.next++];
      const state = finished.get(parent);
      if (state === undefined) enter(parent);
      else if (!state) {
        const nodes = path.map(({ node }) => node);
        return { cycle: nodes.slice(nodes.indexOf(parent)).reverse() };
      }
    }
  }
  return { order };
}

export function cycleError(names: readonly string[]): InputError {
  const verb = names.length === 1 ? 'depends on itself' : 'depend on each other';
  return new InputError(`There is a cycle: ${listOf(names, 40)} ${verb}.`);
}

/** Parents before children. */
export function topologicalOrder<Node extends { name: string }>(dag: Dag<Node>): Node[] {
  const result = orderOrCycle(dag);
  if ('cycle' in result) throw cycleError(result.cycle.map(({ name }) => name));
  return result.order;
}

/** Joins each node to its parents and the parents to each other. With `of`, only those nodes and their ancestors. */
export function moralGraph<Node>(dag: Dag<Node>, of?: Iterable<Node>): UndirectedGraph<Node> {
  const nodes = closure(of ?? dag.nodes(), (node) => dag.parents(node));
  const graph = new Map([...nodes].map((node) => [node, new Set<Node>()]));
  for (const node of nodes) {
    const family = [node, ...dag.parents(node)];
    for (const a of family) for (const b of family) if (a !== b) graph.get(a)!.add(b);
  }
  return graph;
}

export function components<Node>(dag: Dag<Node>): Set<Node>[] {
  const children = childrenOf(dag);
  const seen = new Set<Node>();
  const found: Set<Node>[] = [];
  for (const start of dag.nodes()) {
    if (seen.has(start)) continue;
    const component = closure([start], (node) => [...dag.parents(node), ...(children.get(node) ?? [])]);
    for (const node of component) seen.add(node);
    found.push(component);
  }
  return found;
}
