import { listOf } from '../../engine/error.ts';
import { areTicksOrdered, discretized } from '../../engine/tensor/variable.ts';
import type { Model } from '../../model/model.ts';
import { LineError } from '../errors.ts';
import { boundAt, leavesOf, numberAt, quoteString, readNested, Scanner, type Nested } from '../text/scanner.ts';
import { numberRows } from '../text/xml.ts';
import { exportedNetwork, identifier, type ExportedNode } from './exported.ts';
import { indexNodes, type NetworkSpec, type NodeSpec } from './spec.ts';

const DIALECT = { comment: '%', punctuation: '{}(),;|="' } as const;

type Fields = Map<string, { value: Nested; line: number }>;

const textIn = (fields: Fields, key: string): string => leavesOf(fields.get(key)?.value).join(' ');

export function readHugin(text: string): NetworkSpec {
  const scanner = new Scanner(text, DIALECT);
  const header: Fields = new Map();
  const nodes: NodeSpec[] = [];
  const masters = new Map<NodeSpec, string>();
  const potentials: { family: string[]; fields: Fields; line: number }[] = [];
  // Hugin's y axis points up. UnBBayes writes the same format with it pointing down.
  const upwards = text.includes('UnBBayes') ? 1 : -1;
  const className = scanner.match(/class\s+(\S+?)\s*\{/y)?.[1];
  while (className === undefined ? !scanner.isAtEnd : !scanner.accept('}')) {
    const line = scanner.line;
    const declaration = scanner.match(/(?:(discrete|continuous)\s+)?(node|decision|utility|function)\s/y);
    const clone = declaration ? null : scanner.match(/temporal\s+([^\s:=]+)\s*:/y);
    if (declaration)
      nodes.push(nodeOf(scanner.word().trim(), declaration.slice(1), readFields(scanner), line, upwards));
    else if (clone) {
      const master = scanner.word();
      nodes.push(nodeOf(clone[1], [], readFields(scanner), line, upwards));
      masters.set(nodes.at(-1)!, master);
    } else if (scanner.match(/potential\s*\(/y))
      potentials.push({ family: readFamily(scanner), fields: readFields(scanner), line });
    else if (scanner.match(/net\s*(?=[{%])/y)) readFields(scanner, header);
    else if (scanner.match(/instance\s/y))
      throw new LineError(
        line,
        'instances of other classes cannot be read. Save the network from Hugin as a flat NET file.',
      );
    else if (className !== undefined) readField(scanner, header);
    else throw scanner.unexpected('"net", "node" or "potential"');
  }
  const report = scanner.isAtEnd ? [] : ['The file holds several classes. Only the first was opened.'];
  const find = indexNodes(nodes);
  for (const [clone, master] of masters) {
    const { states, ticks, unsupported } = find(master, clone.line);
    Object.assign(clone, { states, ticks, unsupported });
  }
  if (masters.size > 0)
    report.push(
      `This is a dynamic network. Only its first slice was opened, in which the past is ${listOf([...masters.keys()].map(({ name }) => name))}.`,
    );
  for (const { family, fields, line } of potentials) {
    const node = find(family[0], line);
    if (node.tableLine !== undefined) throw new LineError(line, `${node.name} has two potentials.`);
    const data = fields.get('data');
    Object.assign(node, { parents: family.slice(1), tableLine: line });
    if (node.unsupported || node.isDecision) continue;
    const formula = textIn(fields, 'model_data');
    if (/\w/.test(formula)) node.formula = formula.replace(/\s+/g, ' ');
    if (data) node.table = leavesOf(data.value).map((number) => numberAt(number, data.line));
    else if (node.formula) node.unsupported = 'equation';
  }
  return { name: textIn(header, 'name') || (className ?? ''), note: textIn(header, 'HR_Desc'), nodes, report };
}

function readFamily(scanner: Scanner): string[] {
  const family = [scanner.word()];
  if (scanner.peek() !== ')' && !scanner.accept('|'))
    throw new LineError(
      scanner.line,
      'a potential over several children belongs to a chain graph, not a Bayesian network.',
    );
  while (!scanner.accept(')')) if (!scanner.accept(',')) family.push(scanner.word());
  return family;
}

function readFields(scanner: Scanner, fields: Fields = new Map()): Fields {
  scanner.expect('{');
  while (!scanner.accept('}')) readField(scanner, fields);
  return fields;
}

function readField(scanner: Scanner, fields: Fields): void {
  const line = scanner.line;
  const key = scanner.word('an attribute');
  scanner.expect('=');
  const value: Nested[] = [];
  // An expression has its own grammar, and is kept as text.
  if (key === 'model_data') value.push(scanner.match(/(?:"[^"]*"|%.*|[^;"%]+)*/y)![0].trim());
  while (!scanner.accept(';')) value.push(readNested(scanner));
  fields.set(key, { value, line });
}

function nodeOf(
  name: string,
  [domain, kind]: readonly string[],
  fields: Fields,
  line: number,
  upwards: number,
): NodeSpec {
  const listIn = (key: string): string[] => leavesOf(fields.get(key)?.value).map((item) => item.trim());
  const [x, y] = listIn('position').map(Number);
  const [labels, values] = [listIn('states'), listIn('state_values')];
  const subtype = textIn(fields, 'subtype');
  const bounds = subtype === 'interval' ? values.map((value) => boundAt(value, line)) : undefined;
  const ticks = bounds?.length === labels.length + 1 && areTicksOrdered(bounds) ? bounds : undefined;
  const intervals = ticks && discretized(name, ticks).states;
  const unnamed = (i: number): string =>
    intervals?.[i] ??
    (subtype === 'boolean' ? String(i === 1) : bounds ? values.slice(i, i + 2).join(' - ') : (values[i] ?? String(i)));
  return {
    name,
    line,
    states: labels.map((label, i) => label || unnamed(i)),
    ticks,
    parents: [],
    label: textIn(fields, 'label'),
    note: textIn(fields, 'HR_Desc'),
    centre: Number.isFinite(x + y) ? { x, y: upwards * y } : undefined,
    isDecision: kind === 'decision',
    unsupported:
      domain === 'continuous' ? domain : kind === 'utility' ? kind : kind === 'function' ? 'equation' : undefined,
  };
}

const KEYWORDS =
  /^(net|node|class|instance|discrete|continuous|decision|utility|function|potential|temporal|true|false|infinity)$/;

export function writeHugin(model: Model, report: string[]): string {
  const name = (text: string): string =>
    KEYWORDS.test(text) ? `${text}_` : /^_\w*$/.test(text) ? text : identifier(text, 'n');
  const { nodes, table } = exportedNetwork(
    model,
    { name, state: (text) => text.replace(/[\p{Cc}\p{Cs}]/gu, '_') },
    report,
  );
  const falling = nodes.filter(({ attribute: { ticks } }) => ticks && ticks[0] > ticks.at(-1)!);
  if (falling.length > 0)
    report.push(
      `Hugin's intervals must rise, so those of ${listOf(falling.map((node) => node.name))} were written as plain states.`,
    );
  const top = nodes.reduce((most, { centre }) => Math.max(most, centre?.y ?? 0), 0);
  const block = (head: string, fields: readonly (string | false | undefined)[]): string =>
    `${head}\n{\n${fields.flatMap((field) => (field ? [`    ${field};\n`] : [])).join('')}}\n`;
  const declarations = nodes.map((node) => {
    const { label, note, centre, states } = node;
    const ticks = falling.includes(node) ? undefined : node.attribute.ticks;
    return block(`node ${node.name}`, [
      label && `label = ${quoteString(label)}`,
      centre && `position = (${centre.x} ${top - centre.y})`,
      `states = (${states.map(quoteString).join(' ')})`,
      ticks && 'subtype = interval',
      ticks && `state_values = (${ticks.join(' ').toLowerCase()})`,
      note && `HR_Desc = ${quoteString(note)}`,
    ]);
  });
  const potentials = nodes.map((node) => {
    const given = node.parents.length > 0 ? ` | ${node.parents.map((parent) => parent.name).join(' ')}` : '';
    return block(`potential (${node.name}${given})`, [`data = ${bracketed(node, table(node))}`]);
  });
  const header = block('net', [
    'node_size = (100 40)',
    `name = ${quoteString(model.name)}`,
    model.note && `HR_Desc = ${quoteString(model.note)}`,
  ]);
  return [header, ...declarations, ...potentials].join('\n');
}

/** One level of brackets for each parent. */
function bracketed({ states, parents }: ExportedNode, values: Float64Array): string {
  let groups = numberRows(values, states.length).map((row) => `(${row})`);
  for (const { length } of parents.map((parent) => parent.states).toReversed()) {
    const inner = groups;
    groups = Array.from(
      { length: inner.length / length },
      (_, i) => `(${inner.slice(i * length, (i + 1) * length).join('\n        ')})`,
    );
  }
  return groups[0];
}
