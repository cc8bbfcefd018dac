import { listOf } from '../../engine/error.ts';
import { discretized, stateOfNumber, unknownState } from '../../engine/tensor/variable.ts';
import { oneHot, sumOf } from '../../model/cpd.ts';
import { tidyNumber } from '../../model/edits/reshape.ts';
import { LIMITS } from '../../model/limits.ts';
import { atLine, LineError } from '../errors.ts';
import { boundAt, leavesOf, numberAt, readNested, Scanner, type Nested } from '../text/scanner.ts';
import { CellBudget, indexNodes, type CaseSpec, type NetworkSpec, type NodeSpec } from './spec.ts';

const DIALECT = { comment: '//', punctuation: '{}(),;="' } as const;

/** `node A (parent class) { field = value; inner B { … }; };` */
interface Block {
  readonly kind: string;
  readonly name: string;
  readonly line: number;
  readonly fields: Map<string, Nested>;
  readonly blocks: Block[];
}

const isUndefined = (text: string): boolean => text === '*' || text.startsWith('@');
const listIn = ({ fields }: Block, key: string): string[] => leavesOf(fields.get(key));
const textIn = (block: Block, key: string): string => listIn(block, key).join(' ');

function readBody(scanner: Scanner, block: Block, classes: Map<string, Block>, depth: number): Block {
  if (depth > LIMITS.nesting) throw new LineError(scanner.line, `blocks are nested more than ${LIMITS.nesting} deep.`);
  const newBlock = (kind: string, name: string, line: number): Block => ({
    kind,
    name,
    line,
    fields: new Map(),
    blocks: [],
  });
  while (depth === 0 ? !scanner.isAtEnd : !scanner.accept('}')) {
    if (scanner.accept(';')) continue;
    const line = scanner.line;
    const isClass = scanner.match(/define\s+(?!=)/y) !== null;
    const key = scanner.word('a field');
    if (scanner.accept('=')) {
      const value = scanner.peek() === ';' || scanner.peek() === '{' ? [] : readNested(scanner);
      // A value may be an object, such as a font, of which nothing is needed.
      if (scanner.accept('{')) readBody(scanner, newBlock(key, '', line), classes, depth + 1);
      else block.fields.set(key.toLowerCase(), value);
      if (scanner.peek() !== ';' && scanner.peek() !== '}') throw scanner.unexpected('";"');
      continue;
    }
    const inner = newBlock(key.toLowerCase(), scanner.peek() === '{' ? '' : scanner.word(), line);
    for (const name of scanner.peek() === '(' ? leavesOf(readNested(scanner)) : []) {
      if (!classes.has(name)) throw new LineError(line, `there is no class "${name}" to inherit from.`);
      for (const [field, value] of classes.get(name)!.fields) inner.fields.set(field, value);
    }
    scanner.expect('{');
    readBody(scanner, inner, classes, depth + 1);
    if (isClass) classes.set(inner.name, inner);
    else block.blocks.push(inner);
  }
  return block;
}

export function readNetica(text: string): NetworkSpec {
  const file = readBody(
    new Scanner(text, DIALECT),
    { kind: '', name: '', line: 1, fields: new Map(), blocks: [] },
    new Map(),
    0,
  );
  const [net, ...others] = file.blocks.filter(({ kind }) => kind === 'bnet');
  if (!net) throw new LineError(1, 'there is no "bnet" in the file.');
  const all = net.blocks.filter(({ kind }) => kind === 'node');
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
  const visual = block.blocks.find(({ kind }) => kind === 'visual');
  const [x, y] = visual ? listIn(visual, 'center').map(Number) : [];
  return Number.isFinite(x + y) ? { x, y } : undefined;
}

const isContinuous = (block: Block): boolean => /^FALSE$/i.test(textIn(block, 'discrete'));
const levelsOf = (block: Block): number[] => listIn(block, 'levels').map((level) => boundAt(level, block.line));

function nodeOf(block: Block): NodeSpec {
  const kind = textIn(block, 'kind').toUpperCase();
  const levels = levelsOf(block);
  const named = listIn(block, 'states').length > 0 ? listIn(block, 'states') : listIn(block, 'statetitles');
  const isRising = levels.length > 1 && levels.every((level, i) => i === 0 || level > levels[i - 1]);
  const ticks = named.length === 0 && isContinuous(block) && isRising ? levels : undefined;
  const byLevel = isContinuous(block) ? levels.slice(1).map((end, i) => `${levels[i]} to ${end}`) : levels.map(String);
  const numbered = Array.from(
    { length: Math.min(LIMITS.states + 1, Number(textIn(block, 'numstates')) || 0) },
    (_, i) => String(i),
  );
  const states = ticks
    ? [...discretized(block.name, ticks).states]
    : [named.map((state) => state.trim()), byLevel, numbered].find((list) => list.length > 0);
  const isEquation = block.fields.has('equation') && !block.fields.has('probs') && !block.fields.has('functable');
  const unsupported =
    kind === 'UTILITY'
      ? 'utility'
      : /CONSTANT|ASSUME/.test(kind)
        ? 'constant'
        : isEquation
          ? 'equation'
          : !states && isContinuous(block)
            ? 'continuous'
            : undefined;
  const description = { label: textIn(block, 'title'), note: textIn(block, 'comment'), centre: centreOf(block) };
  return {
    name: block.name,
    line: block.line,
    states: states ?? [],
    ticks,
    parents: listIn(block, 'parents'),
    isDecision: kind === 'DECISION',
    unsupported,
    ...description,
  };
}

/** A state by its name, as `#2`, or by a value. */
function stateNamed(block: Block, node: NodeSpec, text: string): number {
  const levels = levelsOf(block);
  const byValue = isContinuous(block)
    ? stateOfNumber({ states: node.states, ticks: levels }, Number(text))
    : levels.indexOf(Number(text));
  const state = node.states.includes(text)
    ? node.states.indexOf(text)
    : /^#\d+$/.test(text)
      ? Number(text.slice(1))
      : byValue;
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
  const lists = innermostLists(probs);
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
