import type { Point } from '../../diagram/geometry.ts';
import { atLine, LineError } from '../errors.ts';
import { blocksIn, listIn, parseBlocks, textIn, type Block } from '../text/blocks.ts';
import { leavesOf, numberAt, unescapeString } from '../text/scanner.ts';
import { setNoisyMax, setOutcomes } from './genie.ts';
import { CellBudget, indexNodes, type NetworkSpec, type NodeSpec } from './spec.ts';

const UNSUPPORTED = new Map([
  ['TABLE', 'utility'],
  ['MAU', 'utility'],
  ['NOISY_ADDER', 'noisy-adder'],
]);
/** GeNIe saves its noisy-OR and noisy-AND with their full tables. */
const TABLES = ['CPT', 'NOISY_OR', 'NOISY_AND'];
const SUPPORTED = [...TABLES, 'TRUTHTABLE', 'NOISY_MAX', 'LIST'];

/** A long string goes on after a backslash and a space at the end of its line. */
const unescape = (raw: string): string =>
  unescapeString(
    raw.replace(/\\(?: +\n|r(?=\\n)|[^])/g, (code) =>
      code[1] === ' ' && code.length > 2 ? '\\\n' : code === '\\r' ? '' : code,
    ),
  );

const part = (block: Block | undefined, kind: string): Block | undefined => blocksIn(block, kind)[0];
const nodeBlocks = (parent: Block): Block[] =>
  blocksIn(parent, 'node', 'submodel').flatMap((block) => (block.kind === 'node' ? [block] : nodeBlocks(block)));
const typeOf = (block: Block): string => textIn(block, 'type').toUpperCase() || 'CPT';

function pointAt([x, y]: readonly string[]): Point | undefined {
  return Number.isFinite(Number(x) + Number(y)) ? { x: Number(x), y: Number(y) } : undefined;
}

/** GeNIe's format before XDSL, which aGrUM and bnlearn write too. */
export function readDsl(text: string): NetworkSpec {
  const net = part(parseBlocks(text, unescape), 'net');
  if (!net) throw new LineError(1, 'there is no "net" in the file.');
  const blocks = nodeBlocks(net);
  const nodes = blocks.map(nodeOf);
  const find = indexNodes(nodes);
  const budget = new CellBudget();
  blocks.forEach((block, i) =>
    atLine(block.line, () => {
      const [node, type, definition] = [nodes[i], typeOf(block), part(block, 'definition')];
      const numbers = (key: string): number[] | undefined =>
        definition?.fields.has(key)
          ? listIn(definition, key).map((item) => numberAt(item, definition.line))
          : undefined;
      if (TABLES.includes(type)) node.table = numbers('probabilities');
      if (type === 'TRUTHTABLE') setOutcomes(node, listIn(definition, 'resultingstates'), budget);
      if (type !== 'NOISY_MAX') return;
      const parents = node.parents.map((name) => find(name, node.line));
      setNoisyMax(node, parents, numbers('probabilities') ?? [], numbers('strengths'));
    }),
  );
  const header = part(net, 'header');
  return {
    name: textIn(header, 'name') || net.name,
    note: textIn(header, 'comment'),
    nodes,
    notes: blocksIn(net, 'screencomment').map(({ values: [box, caption] }) => ({
      text: leavesOf(caption).join(' '),
      centre: pointAt(leavesOf(box)),
    })),
  };
}

function nodeOf(block: Block): NodeSpec {
  const type = typeOf(block);
  const [header, position] = [part(block, 'header'), part(part(block, 'screen'), 'position')];
  return {
    name: block.name,
    line: block.line,
    states: listIn(part(block, 'definition'), type === 'LIST' ? 'namechoices' : 'namestates').map((state) =>
      state.trim(),
    ),
    parents: listIn(block, 'parents'),
    label: textIn(header, 'name'),
    note: textIn(header, 'comment'),
    centre: pointAt([...listIn(position, 'center_x'), ...listIn(position, 'center_y')]),
    isDecision: type === 'LIST',
    unsupported: SUPPORTED.includes(type) ? undefined : (UNSUPPORTED.get(type) ?? type.toLowerCase()),
  };
}
