import { cellCount, unionOf, type Axis } from '../tensor/strides.ts';

/** An axis with the notes that the tree's builder keeps on it. */
export interface TreeAxis extends Axis {
  /** The nodes not yet joined that hold it; may also list some that have been. */
  holders: JoinNode<this>[];
  uses: number;
  /** Axes of a later stage are projected out only after all earlier ones. */
  stage: number;
}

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

/**
 * Joins tables two at a time along an elimination order, which must list every axis by rising stage. Axes of
 * stage Infinity are kept. The leaves come first, in the order of `scopes`, and children before their parents.
 */
export function buildJoinTree<A extends TreeAxis>(
  scopes: readonly (readonly A[])[],
  order: readonly A[],
): JoinNode<A>[] {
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
      axis.holders.push(node);
      axis.uses++;
    }
    nodes.push(node);
    return node;
  }

  function join(left: JoinNode<A>, right?: JoinNode<A>): JoinNode<A> {
    const scope: A[] = [];
    let projectedCount = 0;
    if (right) for (const axis of right.scope) axis.uses--;
    for (const axis of left.scope) axis.uses--;
    for (const axis of right ? unionOf(left.scope, right.scope) : left.scope) {
      if (axis.uses > 0 || axis.stage !== stage || stage === Infinity) scope.push(axis);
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

  for (const axis of order) {
    axis.holders = [];
    axis.uses = 0;
  }
  for (const scope of scopes) add(scope);
  for (const axis of order) {
    stage = axis.stage;
    if (axis.uses === 0) continue;
    const bucket = axis.holders.filter((node) => node.parent === undefined);
    if (bucket.length > 1) joinAll(bucket);
    else if (stage !== Infinity) join(bucket[0]);
  }
  return nodes;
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
