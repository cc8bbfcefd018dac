import { LIMITS } from '../../model/limits.ts';
import { LineError } from '../errors.ts';
import { leavesOf, readNested, Scanner, type Nested } from './scanner.ts';

/** `node A (parent class) { field = value; inner B { … }; }`, as in Netica's files and GeNIe's older ones. */
export interface Block {
  /** In lower case, as the fields' names are. For `field = { … }`, the field's name. */
  readonly kind: string;
  readonly name: string;
  readonly line: number;
  readonly fields: Map<string, Nested>;
  readonly blocks: Block[];
  /** What it holds without a field's name. */
  readonly values: Nested[];
}

export const listIn = (block: Block | undefined, key: string): string[] => leavesOf(block?.fields.get(key));
export const textIn = (block: Block | undefined, key: string): string => listIn(block, key).join(' ');
export const blocksIn = (block: Block | undefined, ...kinds: string[]): Block[] =>
  block?.blocks.filter(({ kind }) => kinds.includes(kind)) ?? [];

function newBlock(kind: string, name: string, line: number): Block {
  return { kind, name, line, fields: new Map(), blocks: [], values: [] };
}

/** The whole file as one block. In the lists of `gappedFields`, an item may be left out between its commas. */
export function parseBlocks(text: string, unescape: (raw: string) => string, gappedFields: string[] = []): Block {
  const scanner = new Scanner(text, { comment: '//', punctuation: '{}(),;="', unescape });
  const classes = new Map<string, Block>();

  function readBody(block: Block, depth: number): Block {
    if (depth > LIMITS.nesting)
      throw new LineError(scanner.line, `blocks are nested more than ${LIMITS.nesting} deep.`);
    while (depth === 0 ? !scanner.isAtEnd : !scanner.accept('}')) {
      if (scanner.accept(';') || scanner.accept(',')) continue;
      if (scanner.peek() === '(' || scanner.peek() === '"') block.values.push(readNested(scanner));
      else readEntry(block, depth);
    }
    return block;
  }

  function readEntry(block: Block, depth: number): void {
    const line = scanner.line;
    const isClass = scanner.match(/define\s+(?!=)/y) !== null;
    const key = scanner.word('a field').toLowerCase();
    if (scanner.accept('=')) {
      const value =
        scanner.peek() === ';' || scanner.peek() === '{' ? [] : readNested(scanner, gappedFields.includes(key));
      if (scanner.accept('{')) block.blocks.push(readBody(newBlock(key, '', line), depth + 1));
      else block.fields.set(key, value);
      if (scanner.peek() !== ';' && scanner.peek() !== '}') throw scanner.unexpected('";"');
      return;
    }
    const inner = newBlock(key, scanner.peek() === '{' ? '' : scanner.word(), line);
    for (const name of scanner.peek() === '(' ? leavesOf(readNested(scanner)) : []) {
      if (!classes.has(name)) throw new LineError(line, `there is no class "${name}" to inherit from.`);
      for (const [field, value] of classes.get(name)!.fields) inner.fields.set(field, value);
    }
    scanner.expect('{');
    readBody(inner, depth + 1);
    if (isClass) classes.set(inner.name, inner);
    else block.blocks.push(inner);
  }

  return readBody(newBlock('', '', 1), 0);
}
