import { cellCount, unionOf, type Axis } from '../tensor/strides.ts';

/** An axis with a small number of its own. */
export interface NumberedAxis extends Axis {
  readonly index: number;
}

export interface JoinTree<A> {
  /** The leaves come first, in the order of their scopes, and children before their parents. */
  readonly nodes: readonly JoinNode<A>[];
  /** By an axis's index, the nodes that hold it. */
  readonly holders: readonly (readonly JoinNode<A>[])[];
}

/** Axes of a later stage are projected out only after all earlier ones, and those of stage Infinity are kept. */
export type StageOf<A> = (axis: A) => number;

/** A node of a binary join tree (Shenoy, 1997): a leaf stands for a table, any other for its children's product. */
export interface JoinNode<A> {
  readonly index: number;
  /** The axes that are left after this node has projected out those that nothing else holds. */
  readonly scope: readonly A[];
  readonly size: number;
  readonly left: JoinNode<A> | undefined;
  readonly right: JoinNode<A> | undefined;
  readonly projectedCount: number;
  readonly stage: number;
  parent: JoinNode<A> | undefined;
}

/** Up to this many tables in a bucket, every pair is tried for the smallest product. */
const MOST_FOR_PAIRWISE_SEARCH = 12;

/** Joins tables two at a time along an elimination order, which must list every axis by rising stage. */
export function buildJoinTree<A extends NumberedAxis>(
  scopes: readonly (readonly A[])[],
  order: readonly A[],
  stageOf?: StageOf<A>,
): JoinTree<A> {
  const count = order.reduce((most, { index }) => Math.max(most, index + 1), 0);
  const holders = new Array<JoinNode<A>[]>(count);
  /** How many nodes that are not yet joined hold each axis. */
  const uses = new Array<number>(count).fill(0);
  const nodes: JoinNode<A>[] = [];
  let stage = 0;

  function add(scope: readonly A[], left?: JoinNode<A>, right?: JoinNode<A>, projectedCount = 0): JoinNode<A> {
    const node = {
      index: nodes.length,
      scope,
      size: cellCount(scope),
      left,
      right,
      projectedCount,
      stage,
      parent: undefined,
    };
    for (const axis of scope) {
      holders[axis.index].push(node);
      uses[axis.index]++;
    }
    nodes.push(node);
    return node;
  }

  function join(left: JoinNode<A>, right?: JoinNode<A>): JoinNode<A> {
    const scope: A[] = [];
    let projectedCount = 0;
    if (right) for (const axis of right.scope) uses[axis.index]--;
    for (const axis of left.scope) uses[axis.index]--;
    for (const axis of right ? unionOf(left.scope, right.scope) : left.scope) {
      if (uses[axis.index] > 0 || (stageOf && stageOf(axis) !== stage) || stage === Infinity) scope.push(axis);
      else projectedCount++;
    }
    const node = (left.parent = add(scope, left, right, projectedCount));
    if (right) right.parent = node;
    return node;
  }

  function joinAll(bucket: JoinNode<A>[]): void {
    if (bucket.length > MOST_FOR_PAIRWISE_SEARCH) bucket = joinAlike(bucket, join);
    while (bucket.length > 2) {
      const [i, j] =
        bucket.length > MOST_FOR_PAIRWISE_SEARCH ? [bucket.length - 2, bucket.length - 1] : cheapestPair(bucket);
      bucket[i] = join(bucket[i], bucket[j]);
      bucket.splice(j, 1);
    }
    if (bucket.length === 2) join(bucket[0], bucket[1]);
  }

  for (const { index } of order) holders[index] = [];
  for (const scope of scopes) add(scope);
  for (const axis of order) {
    stage = stageOf?.(axis) ?? 0;
    if (uses[axis.index] === 0) continue;
    const bucket = holders[axis.index].filter((node) => node.parent === undefined);
    if (bucket.length > 1) joinAll(bucket);
    else if (stage !== Infinity) join(bucket[0]);
  }
  return { nodes, holders };
}

function cheapestPair<A extends Axis>(bucket: readonly JoinNode<A>[]): [number, number] {
  let first = 0;
  let second = 1;
  let lowest = Infinity;
  for (let j = 1; j < bucket.length; j++) {
    for (let i = 0; i < j; i++) {
      let cells = bucket[i].size;
      for (const axis of bucket[j].scope) if (!bucket[i].scope.includes(axis)) cells *= axis.size;
      if (cells >= lowest) continue;
      lowest = cells;
      first = i;
      second = j;
    }
  }
  return [first, second];
}

/** Joins the tables that have the same axes, and gives what is left, largest first. */
function joinAlike<A>(bucket: JoinNode<A>[], join: (a: JoinNode<A>, b: JoinNode<A>) => JoinNode<A>): JoinNode<A>[] {
  const numbers = new Map<A, number>();
  const numberOf = (axis: A): number => numbers.get(axis) ?? numbers.set(axis, numbers.size).size - 1;
  const groups = new Map<string, JoinNode<A>>();
  for (const node of bucket) {
    const key = node.scope.map(numberOf).sort().join();
    const earlier = groups.get(key);
    groups.set(key, earlier ? join(earlier, node) : node);
  }
  return [...groups.values()].sort((a, b) => b.size - a.size);
}
