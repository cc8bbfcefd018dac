import { listOf } from '../../engine/error.ts';
import { areTicksOrdered, discretized, stateOfNumber, unknownState } from '../../engine/tensor/variable.ts';
import { freeName } from '../../model/create.ts';
import { tidyNumber, parseTyped } from '../../model/numbers.ts';
import { LIMITS } from '../../model/limits.ts';
import { oneHot, sumOf } from '../../model/rows.ts';
import { atLine, LineError } from '../errors.ts';
import { blocksIn, listIn, parseBlocks, textIn, type Block } from '../text/blocks.ts';
import { boundAt, leavesOf, numberAt, type Nested } from '../text/scanner.ts';
import { unescapeNetica } from './netica-text.ts';
import { CellBudget, indexNodes, type CaseSpec, type NetworkSpec, type NodeSpec } from './spec.ts';

const isUndefined = (text: string): boolean => text === '*' || text.startsWith('@');
const isStateNumber = (text: string): boolean => /^#\d+$/.test(text);

export function readNetica(text: string): NetworkSpec {
  const [net, ...others] = blocksIn(parseBlocks(text, unescapeNetica, ['statetitles']), 'bnet');
  if (!net) throw new LineError(1, 'there is no "bnet" in the file.');
  const all = blocksIn(net, 'node', 'param');
  const isConstant = (block: Block): boolean => /^(CONSTANT|ASSUME)$/i.test(textIn(block, 'kind'));
  const parentNames = new Set(all.flatMap((block) => listIn(block, 'parents')));
  const isText = (block: Block): boolean =>
    isConstant(block) && !parentNames.has(block.name) && !block.fields.has('states') && !block.fields.has('value');
  const blocks = all.filter((block) => !isText(block));
  const nodes = blocks.map((block) => atLine(block.line, () => nodeOf(block)));
  const find = indexNodes(nodes);
  const budget = new CellBudget();
  const findings: CaseSpec['findings'][number][] = [];
  const delayed: string[] = [];
  blocks.forEach((block, i) => {
    const node = nodes[i];
    const parents = node.parents.map((name) => find(name, node.line));
    if (listIn(block, 'delays').some((delay) => Number(delay) !== 0)) delayed.push(node.name);
    if (node.unsupported || node.isDecision || parents.some(({ unsupported }) => unsupported)) return;
    atLine(node.line, () => {
      readTable(block, node, parents, budget);
      dropDelayedParents(block, node, parents);
      const evidence = textIn(block, 'evidence');
      if (evidence) findings.push([node.name, node.states[stateNamed(block, node, evidence)]]);
      else if (block.fields.has('likelihood'))
        findings.push([node.name, listIn(block, 'likelihood').map((weight) => numberAt(weight, node.line))]);
    });
  });
  const report = others.length > 0 ? ['The file holds several networks. Only the first was opened.'] : [];
  const loose = blocks.filter((block) => /^DISCONNECTED$/i.test(textIn(block, 'kind'))).map(({ name }) => name);
  if (loose.length > 0)
    report.push(`Disconnected links have uniform variables in place of their parents: ${listOf(loose)}.`);
  if (delayed.length > 0)
    report.push(
      `This is a dynamic network. Only its first slice was opened, with the tables of ${listOf(delayed)} averaged over their delayed parents.`,
    );
  return {
    name: textIn(net, 'title') || net.name,
    note: textIn(net, 'comment'),
    nodes,
    notes: all.filter(isText).map((block) => ({
      text: [textIn(block, 'title'), textIn(block, 'comment')].filter(Boolean).join('\n') || block.name,
      centre: centreOf(block),
    })),
    cases: findings.length > 0 ? [{ name: 'Saved findings', findings }] : [],
    report,
  };
}

function centreOf(block: Block): NodeSpec['centre'] {
  const [x, y] = listIn(blocksIn(block, 'visual')[0], 'center').map(Number);
  return Number.isFinite(x + y) ? { x, y } : undefined;
}

const isContinuous = (block: Block): boolean => /^FALSE$/i.test(textIn(block, 'discrete'));
const levelsOf = (block: Block): number[] => listIn(block, 'levels').map((level) => boundAt(level, block.line));

/** A state goes by its name, else its title, else its interval or level, else its number. */
function statesOf(block: Block, ticks: readonly number[] | undefined): string[] {
  const levels = levelsOf(block);
  const names = listIn(block, 'states');
  if (names.length > 0) return names.map((name) => name.trim());
  const titles = listIn(block, 'statetitles');
  const byLevel = ticks
    ? discretized(block.name, ticks).states
    : isContinuous(block)
      ? levels.slice(1).map((end, i) => `${levels[i]} to ${end}`)
      : levels.map(String);
  const count = byLevel.length || Number(textIn(block, 'numstates')) || titles.length;
  // Titles need not differ.
  const taken = new Set<string>();
  return Array.from({ length: Math.min(LIMITS.states + 1, count) }, (_, i) => {
    const state = freeName(titles[i]?.trim() || (byLevel[i] ?? String(i)), (name) => taken.has(name), ' ');
    taken.add(state);
    return state;
  });
}

function nodeOf(block: Block): NodeSpec {
  const kind = textIn(block, 'kind').toUpperCase();
  const ticks = isContinuous(block) && areTicksOrdered(levelsOf(block)) ? levelsOf(block) : undefined;
  const states = statesOf(block, ticks);
  const isEquation = block.fields.has('equation') && !block.fields.has('probs') && !block.fields.has('functable');
  const unsupported =
    kind === 'UTILITY'
      ? 'utility'
      : /CONSTANT|ASSUME/.test(kind)
        ? 'constant'
        : isEquation
          ? 'equation'
          : states.length === 0 && isContinuous(block)
            ? 'continuous'
            : undefined;
  const description = { label: textIn(block, 'title'), note: textIn(block, 'comment'), centre: centreOf(block) };
  return {
    name: block.name,
    line: block.line,
    states,
    ticks,
    parents: listIn(block, 'parents'),
    isDecision: kind === 'DECISION',
    unsupported,
    formula: textIn(block, 'equation'),
    ...description,
  };
}

/** A state by its name, as `#2`, or by a value. */
function stateNamed(block: Block, node: NodeSpec, text: string): number {
  const value = parseTyped(text);
  const byValue = node.ticks ? stateOfNumber(node, value) : isContinuous(block) ? -1 : levelsOf(block).indexOf(value);
  const state = isStateNumber(text) ? Number(text.slice(1)) : byValue >= 0 ? byValue : node.states.indexOf(text);
  if (state < 0 || state >= node.states.length) throw unknownState(node, text);
  return state;
}

/** A row that Netica marks as undefined or impossible becomes zeros, which the model's checks then point out. */
function readTable(block: Block, node: NodeSpec, parents: readonly NodeSpec[], budget: CellBudget): void {
  const width = node.states.length;
  const probs = block.fields.get('probs');
  if (probs === undefined && !block.fields.has('functable')) return;
  const rows = parents.reduce((count, { states }) => count * states.length, 1);
  budget.take(node.name, rows * width);
  if (probs === undefined) {
    const outcomes = listIn(block, 'functable');
    if (outcomes.length !== rows)
      throw new LineError(
        node.line,
        `the function table of ${node.name} needs ${rows} values, but has ${outcomes.length}.`,
      );
    node.table = outcomes.flatMap((text) => oneHot(width, isUndefined(text) ? -1 : stateNamed(block, node, text)));
    node.isDeterministic = !outcomes.some(isUndefined);
    return;
  }
  const completed = (texts: readonly string[]): number[] => {
    if (texts.some(isUndefined)) return oneHot(width, -1);
    const numbers = texts.map((text) => numberAt(text, node.line));
    return numbers.length === width - 1
      ? [...numbers, Math.max(0, tidyNumber(Number((1 - sumOf(numbers)).toFixed(14))))]
      : numbers;
  };
  // A state's number stands for a row that is certain of that state.
  const cells = leavesOf(probs);
  budget.take(node.name, cells.filter(isStateNumber).length * width);
  const spelledOut = (text: string): string | string[] =>
    isStateNumber(text) ? oneHot(width, stateNamed(block, node, text)).map(String) : text;
  const lists = innermostLists(probs).map((list) => list.flatMap(spelledOut));
  const flat = lists.flat();
  const given = flat.length === rows * (width - 1) ? width - 1 : width;
  const isByRow = lists.length === rows;
  if (!isByRow && flat.length !== rows * given)
    throw new LineError(node.line, `the table of ${node.name} needs ${rows * width} numbers, but has ${flat.length}.`);
  node.table = (
    isByRow ? lists : Array.from({ length: rows }, (_, row) => flat.slice(row * given, (row + 1) * given))
  ).flatMap(completed);
}

function innermostLists(value: Nested): string[][] {
  if (typeof value === 'string') return [[value]];
  return value.every((item) => typeof item === 'string') ? [value] : value.flatMap(innermostLists);
}

function dropDelayedParents(block: Block, node: NodeSpec, parents: readonly NodeSpec[]): void {
  const delays = [block.fields.get('delays') ?? []].flat();
  let inner = node.states.length;
  for (let i = parents.length - 1; i >= 0; i--) {
    const { length } = parents[i].states;
    if (!leavesOf(delays[i]).some((delay) => Number(delay) !== 0)) {
      inner *= length;
      continue;
    }
    const { table } = node;
    const mean = (_: unknown, cell: number): number =>
      parents[i].states.reduce(
        (sum, __, state) => sum + table![(Math.floor(cell / inner) * length + state) * inner + (cell % inner)],
        0,
      ) / length;
    node.table = table && Array.from({ length: table.length / length }, mean);
    node.parents.splice(i, 1);
    node.isDeterministic = false;
  }
}
