import { LineError } from '../errors.ts';
import { Scanner } from '../text/scanner.ts';
import { applyProperty, finishNetwork, type Described } from './properties.ts';
import { RowTable } from './rows.ts';
import { CellBudget, indexNodes, type NetworkSpec, type NodeSpec } from './spec.ts';

const DIALECT = { comment: '//', punctuation: '{}(),;|"' } as const;

export function readBif(text: string): NetworkSpec {
  const scanner = new Scanner(text, DIALECT);
  const network: NetworkSpec & Described = { name: '', nodes: [] };
  const budget = new CellBudget();
  const declared = new Map<string, NodeSpec>();
  const postponed: number[] = [];
  while (!scanner.isAtEnd) {
    const line = scanner.line;
    const keyword = scanner.match(/(network|variable|probability)(?![^\s("{])/iy)?.[0].toLowerCase();
    if (keyword === 'network') {
      network.name = readNames(scanner, '{').join(' ');
      while (!scanner.accept('}')) readProperty(scanner, network);
    } else if (keyword === 'variable') {
      const node = readVariable(scanner, line);
      network.nodes.push(node);
      declared.set(node.name, node);
    } else if (keyword === 'probability') {
      const start = scanner.position;
      const family = readFamily(scanner).map((name) => declared.get(name));
      if (family.every((node) => node !== undefined)) readTable(scanner, family, line, budget);
      else {
        // Its variables may be declared further down.
        postponed.push(start);
        if (!scanner.match(/[^}]*\}/y)) throw scanner.unexpected('a block that ends with "}"');
      }
    } else if (!scanner.accept(';')) throw scanner.unexpected('"network", "variable" or "probability"');
  }
  const find = indexNodes(network.nodes);
  for (scanner.position of postponed) {
    const line = scanner.line;
    readTable(
      scanner,
      readFamily(scanner).map((name) => find(name, line)),
      line,
      budget,
    );
  }
  return finishNetwork(network);
}

/** Names up to `closer`. If commas part them into the number expected, a bare name may hold spaces. */
function readNames(scanner: Scanner, closer: string, expected?: number): string[] {
  const words: string[] = [];
  const commas: number[] = [];
  while (!scanner.accept(closer)) {
    if (scanner.accept(',') || scanner.accept('|')) commas.push(words.length);
    else words.push(scanner.word(`a name or "${closer}"`).trim());
  }
  if (words.length === expected || commas.length + 1 !== expected) return words;
  return [0, ...commas].map((start, i) => words.slice(start, commas[i]).join(' '));
}

function readProperty(scanner: Scanner, target: Described): void {
  if (scanner.accept(';')) return;
  if (!scanner.match(/property\b/iy)) throw scanner.unexpected('"property" or "}"');
  const body = scanner.match(/((?:"[^"\n]*"|[^;"])*);/y) ?? scanner.match(/([^;]*);/y);
  if (!body) throw scanner.unexpected('a property that ends with ";"');
  applyProperty(
    target,
    body[1]
      .trim()
      .replace(/^"([^"]*)"$/, '$1')
      .replace(/^(\w+\s*=?\s*)"([^"]*)"$/, '$1$2'),
  );
}

function readVariable(scanner: Scanner, line: number): NodeSpec {
  const node: NodeSpec = { name: readNames(scanner, '{').join(' '), line, states: [], parents: [] };
  while (!scanner.accept('}')) {
    if (!scanner.match(/type\b/iy)) {
      readProperty(scanner, node);
      continue;
    }
    const count = scanner.match(/discrete\s*\[\s*(\d+)\s*\]/iy)?.[1];
    if (count === undefined) throw scanner.unexpected('"discrete [ number ]"');
    scanner.expect('{');
    node.states = readNames(scanner, '}', Number(count));
    if (node.states.length !== Number(count)) {
      throw new LineError(
        scanner.line,
        `${node.name} is declared with ${count} states, but lists ${node.states.length}.`,
      );
    }
  }
  return node;
}

function readFamily(scanner: Scanner): string[] {
  scanner.expect('(');
  if (scanner.peek() === ')') throw scanner.unexpected('a name');
  return readNames(scanner, ')');
}

function readTable(scanner: Scanner, [node, ...parents]: readonly NodeSpec[], line: number, budget: CellBudget): void {
  const table = new RowTable(node, parents, line, budget);
  let start = 0;
  const lineOfRow = (): number => ((scanner.position = start), scanner.line);
  scanner.expect('{');
  while (!scanner.accept('}')) {
    start = scanner.position;
    if (scanner.accept('(')) {
      table.setRow(readNames(scanner, ')', parents.length), scanner.numbers(';'), lineOfRow);
      continue;
    }
    const entryLine = scanner.line;
    if (scanner.match(/table\b/iy)) table.setWhole(scanner.numbers(';'), true, entryLine);
    else if (scanner.match(/default\b/iy)) table.setDefault(scanner.numbers(';'), entryLine);
    else if (scanner.match(/(?=property\b|;)/iy)) readProperty(scanner, node);
    else throw scanner.unexpected('a row, "table", "default" or "}"');
  }
  table.finish();
}
