import { buildJoinTree, type JoinNode } from '../elimination/join-tree.ts';
import type { PlannedTable, Schedule } from '../schedule/schedule.ts';
import { SUM_PRODUCT, type Algebra } from '../tensor/algebra.ts';
import { cellCount } from '../tensor/strides.ts';
import type { Part } from './parts.ts';
import type { Site } from './site.ts';

/** Undefined stands for a table of ones, which is never made. */
export type Message = PlannedTable<Site> | undefined;

const LARGEST_DENSE_RULE = 4096;
const UP = 1;
const DOWN = 2;

/**
 * Writes Shafer-Shenoy propagation on a part's binary join tree into a schedule. Callers ask for the messages that
 * they need, then call `write`; no other message is computed.
 */
export class Messages {
  readonly nodes: readonly JoinNode<Site>[];
  /** From each node towards the root, and to it from the rest of the tree. */
  readonly up: Message[];
  readonly down: Message[];
  private readonly needs: number[];
  /**
   * For a node made of barren tables alone, how many of their variables are yet to be summed out: at 0 the node
   * is all ones. Infinity for any other node.
   */
  private readonly unsummed: number[] = [];

  constructor(
    private readonly schedule: Schedule<Site>,
    readonly part: Part,
    private readonly algebraOfStage: (stage: number) => Algebra = () => SUM_PRODUCT,
  ) {
    const { members, axes, triangulation } = part;
    this.nodes = buildJoinTree(
      members.map(({ scope }) => scope),
      triangulation.order.map((vertex) => axes[vertex]),
    );
    this.up = new Array<Message>(this.nodes.length).fill(undefined);
    this.down = this.up.slice();
    this.needs = new Array<number>(this.nodes.length).fill(0);
    for (const { index, left, right, projectedCount } of this.nodes) {
      if (!left) this.unsummed.push(members[index].isBarren ? 1 : Infinity);
      else this.unsummed.push(this.unsummed[left.index] + (right ? this.unsummed[right.index] : 0) - projectedCount);
    }
  }

  askUp(node: JoinNode<Site>): void {
    this.needs[node.index] |= UP;
  }

  askBothWays(node: JoinNode<Site>): void {
    this.needs[node.index] |= UP | DOWN;
  }

  /** Asks for the messages that give the marginal of each target which has none yet, where they are smallest. */
  askMarginals(): Site[] {
    const targets = this.part.axes.filter((site) => site.isTarget && !site.marginal);
    for (const site of targets) {
      let lowest = Infinity;
      for (const node of site.holders) {
        // The message down to a leaf is needed for nothing else, so its cost counts too.
        const cost = node.left ? node.size : node.size + joinCost(node.parent!);
        if (cost >= lowest) continue;
        lowest = cost;
        site.reader = node;
      }
      this.askBothWays(site.reader!);
    }
    return targets;
  }

  marginal(site: Site): PlannedTable<Site> {
    const { index } = site.reader!;
    return this.schedule.store(this.contract(this.up[index], this.down[index], [site], SUM_PRODUCT)!);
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
      else up[index] = this.inputOf(this.part.members[index]);
    }
    for (let index = nodes.length - 1; index >= 0; index--) {
      const node = nodes[index];
      if (!(needs[index] & DOWN) || !node.parent) continue;
      const sibling = siblingOf(node);
      down[index] = this.contract(down[node.parent.index], sibling && up[sibling.index], node.scope, SUM_PRODUCT);
    }
  }

  private inputOf(site: Site): PlannedTable<Site> {
    const { scope, family, size, finding } = site;
    const looksUp = family.cpd.rule && size > 1 && finding === undefined && cellCount(scope) > LARGEST_DENSE_RULE;
    return (site.input ??= looksUp ? this.schedule.lookup(scope) : this.schedule.input(scope));
  }

  private contract(a: Message, b: Message, keep: readonly Site[], algebra: Algebra): Message {
    if (a && b) return this.schedule.combine(a, b, keep, algebra);
    const only = a ?? b;
    return only && this.schedule.project(only, keep, algebra);
  }
}

function siblingOf(node: JoinNode<Site>): JoinNode<Site> | undefined {
  return node.parent!.left === node ? node.parent!.right : node.parent!.left;
}

function joinCost({ left, right }: JoinNode<Site>): number {
  if (!right) return 0;
  let cells = left!.size;
  for (const axis of right.scope) if (!left!.scope.includes(axis)) cells *= axis.size;
  return cells;
}
