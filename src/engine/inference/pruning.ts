import { cellCount } from '../tensor/strides.ts';
import { RowCursor } from './factor-cells.ts';
import type { ReducedVariable } from './reduced-variable.ts';

/** A rule with more rows is left unexamined: that only forgoes a saving. */
const MOST_RULE_ROWS = 2 ** 22;

/**
 * Drops every state that the zeros of some CPD rule out, until no more go (generalised arc consistency).
 * False when a variable has no state left, which shows that the evidence is impossible.
 */
export function pruneImpossibleStates(nodes: readonly ReducedVariable[], byRulesOnly = false): boolean {
  const queue: ReducedVariable[] = [];
  const isQueued = new Array<boolean>(nodes.length).fill(false);
  const enqueue = (node: ReducedVariable): void => {
    if (!isQueued[node.index] && (byRulesOnly ? node.family.cpd.rule : node.family.cpd.hasZeros)) {
      isQueued[node.index] = true;
      queue.push(node);
    }
  };
  for (const node of nodes) enqueue(node);
  for (let next = 0; next < queue.length; next++) {
    const node = queue[next];
    const supported = findSupport(node);
    for (let i = 0; supported && i < supported.length; i++) {
      const member = node.parents[i] ?? node;
      const states = member.states.filter((state) => supported[i][state]);
      if (states.length === 0) return false;
      if (states.length === member.size) continue;
      member.restrict(states);
      enqueue(member);
      for (const child of member.children) enqueue(child);
    }
    isQueued[node.index] = false;
  }
  return true;
}

/** For each parent and then the variable itself, the states found in a cell above zero. Undefined if all are. */
function findSupport(node: ReducedVariable): boolean[][] | undefined {
  const { parents, states } = node;
  const { variable, cpd } = node.family;
  if (cpd.rule && cellCount(parents) > MOST_RULE_ROWS) return undefined;
  // With none of its own states ruled out, every row has a cell above zero, so every parent state is supported.
  const checksParents = node.size < variable.size;
  const supported = parents.map(({ family }) => new Array<boolean>(family.variable.size).fill(!checksParents));
  const own = new Array<boolean>(variable.size).fill(false);
  const possible = new Array<boolean>(variable.size).fill(!checksParents);
  let missing = node.size;
  if (checksParents) {
    for (const parent of parents) missing += parent.size;
    for (const state of states) possible[state] = true;
  }
  const rows = new RowCursor(parents, variable.size);
  do {
    let rowIsPossible = false;
    if (cpd.table) {
      for (let i = 0; i < states.length; i++) {
        if (cpd.table[rows.start + states[i]] === 0) continue;
        rowIsPossible = true;
        if (!own[states[i]]) missing--;
        own[states[i]] = true;
      }
    } else {
      const outcome = cpd.rule!(rows.states);
      rowIsPossible = possible[outcome];
      if (rowIsPossible && !own[outcome]) missing--;
      own[outcome] = true;
    }
    for (let i = 0; checksParents && rowIsPossible && i < parents.length; i++) {
      if (!supported[i][rows.states[i]]) missing--;
      supported[i][rows.states[i]] = true;
    }
  } while (missing > 0 && rows.next());
  if (missing === 0) return undefined;
  supported.push(own);
  return supported;
}
