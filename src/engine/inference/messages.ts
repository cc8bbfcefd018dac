import { buildJoinTree, type JoinNode, type JoinTree } from '../elimination/join-tree.ts';
import type { PlannedTable, Schedule } from '../schedule/schedule.ts';
import { SUM_PRODUCT, type Algebra } from '../tensor/algebra.ts';
import type { TriangulatedSubnetwork } from './subnetworks.ts';
import type { ReducedVariable } from './reduced-variable.ts';

/** Undefined stands for a table of ones, which is never made. */
export type Message = PlannedTable<ReducedVariable> | undefined;

const UP = 1;
const DOWN = 2;

/**
 * Writes Shafer-Shenoy propagation on a subnetwork's binary join tree into a schedule. Callers ask for the messages
 * that they need, then call `write`; no other message is computed.
 */
export class Messages {
  readonly nodes: readonly JoinNode<ReducedVariable>[];
  /** From each node towards the root, and to it from the rest of the tree. */
  readonly up: Message[];
  readonly down: Message[];
  private readonly needs: number[];
  private readonly holders: JoinTree<ReducedVariable>['holders'];
  /**
   * For a node made of barren tables alone, how many of their variables are yet to be summed out: at 0 the node
   * is all ones. Infinity for any other node.
   */
  private readonly unsummed: number[] = [];

  constructor(
    private readonly schedule: Schedule<ReducedVariable>,
    readonly subnetwork: TriangulatedSubnetwork,
    private readonly inputOf: (axis: ReducedVariable) => PlannedTable<ReducedVariable>,
    private readonly algebraOfStage: (stage: number) => Algebra = () => SUM_PRODUCT,
  ) {
    const { factors, axes, triangulation, stageOf } = subnetwork;
    const tree = buildJoinTree(
      factors.map(({ scope }) => scope),
      triangulation.order.map((vertex) => axes[vertex]),
      stageOf,
    );
    this.nodes = tree.nodes;
    this.holders = tree.holders;
    this.up = new Array<Message>(this.nodes.length).fill(undefined);
    this.down = this.up.slice();
    this.needs = new Array<number>(this.nodes.length).fill(0);
    for (const { index, left, right, projectedCount } of this.nodes) {
      if (!left) this.unsummed.push(factors[index].isBarren ? 1 : Infinity);
      else this.unsummed.push(this.unsummed[left.index] + (right ? this.unsummed[right.index] : 0) - projectedCount);
    }
  }

  askUp(node: JoinNode<ReducedVariable>): void {
    this.needs[node.index] |= UP;
  }

  askBothWays(node: JoinNode<ReducedVariable>): void {
    this.needs[node.index] |= UP | DOWN;
  }

  /** Asks for the messages that give an axis's marginal where they are smallest, and gives the node to read it at. */
  askMarginal(axis: ReducedVariable): JoinNode<ReducedVariable> {
    let [cheapest] = this.holders[axis.index];
    let lowest = Infinity;
    for (const node of this.holders[axis.index]) {
      // The message down to a leaf is needed for nothing else, so its cost counts too.
      const cost = node.left ? node.size : node.size + joinCost(node.parent!);
      if (cost >= lowest) continue;
      lowest = cost;
      cheapest = node;
    }
    this.askBothWays(cheapest);
    return cheapest;
  }

  marginal(axis: ReducedVariable, { index }: JoinNode<ReducedVariable>): PlannedTable<ReducedVariable> {
    return this.schedule.store(this.contract(this.up[index], this.down[index], [axis], SUM_PRODUCT)!);
  }

  write(): void {
    const { nodes, needs, up, down } = this;
    for (const node of nodes) {
      if (!(needs[node.index] & DOWN) || !node.parent) continue;
      needs[node.parent.index] |= DOWN;
      const sibling = siblingOf(node);
      if (sibling) needs[sibling.index] |= UP;
    }
    for (let index = nodes.length - 1; index >= 0; index--) {
      const { left, right } = nodes[index];
      if (this.unsummed[index] === 0) needs[index] &= ~UP;
      if (!(needs[index] & UP)) continue;
      if (left) needs[left.index] |= UP;
      if (right) needs[right.index] |= UP;
    }
    for (const { index, left, right, scope, stage } of nodes) {
      if (!(needs[index] & UP)) continue;
      if (left) up[index] = this.contract(up[left.index], right && up[right.index], scope, this.algebraOfStage(stage));
      else up[index] = this.inputOf(this.subnetwork.factors[index]);
    }
    for (let index = nodes.length - 1; index >= 0; index--) {
      const node = nodes[index];
      if (!(needs[index] & DOWN) || !node.parent) continue;
      const sibling = siblingOf(node);
      down[index] = this.contract(down[node.parent.index], sibling && up[sibling.index], node.scope, SUM_PRODUCT);
    }
  }

  private contract(a: Message, b: Message, keep: readonly ReducedVariable[], algebra: Algebra): Message {
    if (a && b) return this.schedule.combine(a, b, keep, algebra);
    const only = a ?? b;
    return only && this.schedule.project(only, keep, algebra);
  }
}

function siblingOf(node: JoinNode<ReducedVariable>): JoinNode<ReducedVariable> | undefined {
  return node.parent!.left === node ? node.parent!.right : node.parent!.left;
}

function joinCost({ left, right }: JoinNode<ReducedVariable>): number {
  if (!right) return 0;
  let cells = left!.size;
  for (const axis of right.scope) if (!left!.scope.includes(axis)) cells *= axis.size;
  return cells;
}
