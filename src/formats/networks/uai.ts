import { InputError } from '../../engine/error.ts';
import { statesOfCell } from '../../engine/tensor/strides.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Model } from '../../model/model.ts';
import { atLine, LineError } from '../errors.ts';
import { parseNumbers, Scanner } from '../text/scanner.ts';
import { numberRows } from '../text/xml.ts';
import { exportedNetwork } from './exported.ts';
import { CellBudget, type CaseSpec, type NetworkSpec, type NodeSpec } from './spec.ts';

export function readUai(text: string): NetworkSpec {
  const scanner = new Scanner(text, { comment: '#', punctuation: '' });
  if (scanner.word().toUpperCase() !== 'BAYES') {
    throw new InputError(
      'This is a Markov network. Its factors have no direction, and Relata opens only Bayesian networks (BAYES).',
    );
  }
  const count = (what: string, least: number, most: number): number => {
    const line = scanner.line;
    const value = scanner.number();
    if (!Number.isInteger(value) || value < least || value > most)
      throw new LineError(line, `${what} must be a whole number from ${least} to ${most}, not ${value}.`);
    return value;
  };
  const budget = new CellBudget();
  const nodes: NodeSpec[] = [];
  for (let left = count('the number of variables', 1, text.length); left > 0; left--) {
    const [name, line] = [String(nodes.length), scanner.line];
    const length = atLine(line, () => budget.take(name, 16 * count('a number of states', 1, LIMITS.states)) / 16);
    nodes.push({ name, line, states: Array.from({ length }, (_, state) => String(state)), parents: [] });
  }
  const children = new Set<NodeSpec>();
  const comments: string[] = [];
  for (let left = count('the number of tables', 0, nodes.length); left > 0; left--) {
    const line = scanner.line;
    const scope = Array.from(
      { length: count("a table's number of variables", 1, nodes.length) },
      () => nodes[count('a variable', 0, nodes.length - 1)],
    );
    const child = scope.pop()!;
    if (children.has(child))
      throw new LineError(line, `variable ${child.name} comes last in two tables, so this is no Bayesian network.`);
    child.parents = scope.map(({ name }) => name);
    children.add(child);
    comments.push(scanner.restOfLine());
  }
  for (const child of children) {
    child.tableLine = scanner.line;
    child.table = Array.from({ length: count("a table's size", 1, LIMITS.tableCells) }, () => scanner.number());
  }
  if (!scanner.isAtEnd) throw scanner.unexpected('the end of the file');
  const isAmbiguous = nodes.some(({ parents }) => parents.length > 1);
  if (!comments.every((comment) => AGRUM_NAME.test(comment))) {
    const isDoubtful = isAmbiguous && comments.every((comment) => comment.includes('#'));
    return { name: '', nodes, report: isDoubtful ? [STANDARD_ORDER] : [] };
  }
  [...children].forEach((child, i) => {
    child.label = comments[i].replace(AGRUM_NAME, '').trim();
    child.table = withLastParentFastest(
      child,
      child.parents.map((name) => nodes[Number(name)].states.length),
    );
  });
  return { name: '', nodes, report: isAmbiguous ? [AGRUM_ORDER] : [] };
}

/** aGrUM's writer puts this and the variable's name after every scope, which is all that tells its files apart. */
const AGRUM_NAME = /^ {3}# /;
const AGRUM_ORDER =
  "The names after the scopes show that aGrUM wrote this file. Its tables were read in aGrUM's order, with the first parent varying fastest, not in UAI's own.";
const STANDARD_ORDER =
  "The tables were read in UAI's own order, with the last parent varying fastest. Some programs that put comments after the scopes write them the other way round.";

function withLastParentFastest(
  { table, states: { length: width } }: NodeSpec,
  sizes: readonly number[],
): NodeSpec['table'] {
  const rows = sizes.reduce((count, size) => count * size, 1);
  if (table?.length !== rows * width) return table;
  const values = new Float64Array(table.length);
  for (let row = 0; row < rows; row++) {
    const source = statesOfCell(sizes, row).reduceRight((index, state, i) => index * sizes[i] + state, 0);
    for (let state = 0; state < width; state++) values[row * width + state] = table[source * width + state];
  }
  return values;
}

/** Reads both forms: one list of pairs after their count, or several such lists after their number. */
export function readUaiEvidence(text: string): CaseSpec[] {
  const numbers = parseNumbers(text, 1);
  const isSingle = numbers.length === 1 + 2 * numbers[0];
  const cases: CaseSpec[] = [];
  let at = isSingle ? 0 : 1;
  for (
    let left = isSingle ? 1 : numbers[0];
    left > 0 && numbers[at] >= 0 && at + 2 * numbers[at] < numbers.length;
    left--
  ) {
    const pairs = numbers.slice(at + 1, (at += 1 + 2 * numbers[at]));
    cases.push({
      name: 'Evidence',
      findings: pairs.flatMap((variable, i) =>
        i % 2 === 0 ? [[String(variable), String(pairs[i + 1])] as const] : [],
      ),
    });
  }
  if (at !== numbers.length || (!isSingle && cases.length !== numbers[0]))
    throw new LineError(1, 'the counts do not match the numbers that follow them.');
  return cases.filter(({ findings }) => findings.length > 0);
}

export function writeUai(model: Model, report: string[]): { network: string; evidence?: string } {
  const { nodes: sorted, table } = exportedNetwork(model, { name: String, state: String }, report);
  // The model's own order is kept, so that a file read from UAI keeps its numbering.
  const numbers = new Map(model.attributes.map(({ id }, number) => [id, number]));
  const nodes = sorted.toSorted((a, b) => numbers.get(a.attribute.id)! - numbers.get(b.attribute.id)!);
  const observed = (model.findings.length > 0 ? model.findings : (model.scenarios[0]?.findings ?? [])).filter(
    (finding) => finding.kind === 'state',
  );
  if (model.scenarios.reduce((sum, { findings }) => sum + findings.length, model.findings.length) > observed.length) {
    report.push('The evidence file holds one set of observed states. Other findings and scenarios were left out.');
  }
  if (
    nodes.some(({ name, states }, number) => name !== String(number) || states.some((state, i) => state !== String(i)))
  ) {
    const key = nodes
      .slice(0, 30)
      .map(({ name }, number) => `${number} = ${name}`)
      .join(', ');
    report.push(
      `UAI has no names. Variables and states are numbered from 0 in the model's order: ${key}${nodes.length > 30 ? ', …' : '.'}`,
    );
  }
  const scopes = nodes.map((node) =>
    [node.parents.length + 1, ...[...node.parents, node].map(({ attribute }) => numbers.get(attribute.id))].join(' '),
  );
  const tables = nodes
    .map((node) => table(node))
    .map((values, i) => `\n${values.length}\n${numberRows(values, nodes[i].states.length).join('\n')}`);
  const network = [
    'BAYES',
    nodes.length,
    nodes.map(({ states }) => states.length).join(' '),
    nodes.length,
    ...scopes,
    ...tables,
    '',
  ].join('\n');
  const pairs = observed.flatMap((finding) =>
    'state' in finding ? [numbers.get(finding.attribute), finding.state] : [],
  );
  return { network, evidence: observed.length > 0 ? `${[observed.length, ...pairs].join(' ')}\n` : undefined };
}
