import { InputError, listOf } from '../../engine/error.ts';
import { cycleError, orderOrCycle } from '../../engine/graph/dag.ts';
import { checkedDomain } from '../../model/attributes/domain.ts';
import { ifCertain } from '../../model/cpds/deterministic.ts';
import { emptyModel, freeName, newAttribute, newDependency, newId } from '../../model/create.ts';
import type { Point } from '../../diagram/geometry.ts';
import { checkTableSize, LIMITS } from '../../model/limits.ts';
import type { Attribute, ChanceAttribute, Claim, Dependency, Id, Model, Scenario } from '../../model/model.ts';
import { isProbabilistic } from '../../model/schema.ts';
import { atLine, LineError } from '../errors.ts';
import { spreadOut, type Placed } from './spread.ts';

/** A node as another tool's file states it, not yet checked. */
export interface NodeSpec {
  name: string;
  line: number;
  states: string[];
  parents: string[];
  ticks?: number[];
  label?: string;
  note?: string;
  /** A row per combination of the parents' states, the last parent fastest. */
  table?: ArrayLike<number>;
  tableLine?: number;
  isDeterministic?: boolean;
  /** What the other tool computes the table from. */
  formula?: string;
  /** The states run from the strongest to the weakest. `effects` has each parent's rows, in its states' order. */
  noisyMax?: { effects: number[][]; leak: number[] };
  isDecision?: boolean;
  /** What kind of node it is, if Relata cannot model it: "utility", for one. */
  unsupported?: string;
  centre?: Point;
  /** The submodels that hold it, outermost first. `centre` is relative to the innermost. */
  groups?: readonly Placed[];
}

export interface CaseSpec {
  readonly name: string;
  /** A node's name, and a state or likelihoods. */
  readonly findings: readonly (readonly [string, string | readonly number[]])[];
}

export interface NetworkSpec {
  name: string;
  note?: string;
  nodes: NodeSpec[];
  notes?: { text: string; centre?: Point; groups?: readonly Placed[] }[];
  cases?: CaseSpec[];
  report?: string[];
}

export interface Imported {
  readonly model: Model;
  /** What was changed or left out, a sentence each. */
  readonly report: string[];
}

/** A program that fills a row's last cell with 1 less the others can land just below 0. Such a number is 0. */
export const isNegative = (value: number): boolean => value <= -1e-12;
const atLeastZero = (value: number): number => Math.max(0, value);

export function checkNumbers(name: string, values: ArrayLike<number>, needed: number): void {
  if (values.length !== needed)
    throw new InputError(`the table of ${name} needs ${needed} numbers, but has ${values.length}.`);
  for (let cell = 0; cell < needed; cell++) {
    if (isNegative(values[cell]))
      throw new InputError(`the table of ${name} holds a negative number, ${values[cell]}.`);
    if (!(values[cell] < 1e300))
      throw new InputError(`the table of ${name} holds ${values[cell]}, which is no probability.`);
  }
}

/** Guards a reader that fills tables from a few words, such as a default row, against a small file that asks for gigabytes. */
export class CellBudget {
  private left: number = LIMITS.cellsInModel;

  take(name: string, cells: number): number {
    checkTableSize(name, cells);
    if ((this.left -= cells) < 0)
      throw new InputError(`the tables have more than ${LIMITS.cellsInModel.toLocaleString('en')} cells in all.`);
    return cells;
  }
}

/** For a table in which the child varies slowest. */
export function transposed(values: ArrayLike<number>, stateCount: number): Float64Array {
  const rows = Math.floor(values.length / stateCount);
  if (rows * stateCount !== values.length) return Float64Array.from(values);
  return new Float64Array(values.length).map(
    (_, cell) => values[(cell % stateCount) * rows + Math.floor(cell / stateCount)],
  );
}

export function indexNodes(nodes: readonly NodeSpec[]): (name: string, line: number) => NodeSpec {
  const index = new Map<string, NodeSpec>();
  for (const node of nodes) {
    if (node.name === '') throw new LineError(node.line, 'a variable has no name.');
    if (index.has(node.name)) throw new LineError(node.line, `the variable ${node.name} is declared twice.`);
    index.set(node.name, node);
  }
  return (name, line) => {
    if (!index.has(name)) throw new LineError(line, `there is no variable "${name}".`);
    return index.get(name)!;
  };
}

export function modelOfNetwork(spec: NetworkSpec): Imported {
  const report = [...(spec.report ?? [])];
  const find = indexNodes(spec.nodes);
  const parentsOf = (node: NodeSpec): NodeSpec[] =>
    node.isDecision ? [] : node.parents.map((name) => find(name, node.tableLine ?? node.line));
  const sorted = orderOrCycle<NodeSpec>({ nodes: () => spec.nodes, parents: parentsOf });
  if ('cycle' in sorted) {
    throw new LineError(
      sorted.cycle[0].tableLine ?? sorted.cycle[0].line,
      cycleError(sorted.cycle.map(({ name }) => name)).message,
    );
  }
  const kept = leaveOutUnsupported(spec.nodes, sorted.order, parentsOf, report);

  const ids = new Map(kept.map((node) => [node, newId()]));
  const dependencies: Dependency[] = [];
  const attributes = kept.map((node): ChanceAttribute => {
    const own = parentsOf(node).map((parent) => newDependency(ids.get(parent)!, ids.get(node)!));
    for (const dependency of own) dependencies.push(dependency);
    const domain = atLine(node.line, () => checkedDomain(node.name, node.states, node.ticks));
    const cpd = atLine(node.tableLine ?? node.line, () => cpdOf(node, parentsOf(node), own));
    return newAttribute(node.name, null, {
      id: ids.get(node),
      label: node.label === node.name ? '' : (node.label ?? ''),
      note: [node.note, node.formula && `Formula: ${node.formula}`].filter(Boolean).join('\n'),
      ...domain,
      cpd,
    });
  });
  const computed = kept.filter(({ formula, table }) => formula && table).map(({ name }) => name);
  if (computed.length > 0)
    report.push(
      `These have both a formula and a table. The table is used as it was saved, even if the formula has changed since, and the formula is kept in the comment: ${listOf(computed, 50)}.`,
    );
  const decisions = kept.filter(({ isDecision }) => isDecision).map(({ name }) => name);
  if (decisions.length > 0)
    report.push(`Decision nodes open as uniform variables with no parents: ${listOf(decisions)}.`);

  const notes = (spec.notes ?? []).map((note) => ({ ...note, id: newId() }));
  const model = {
    ...emptyModel(spec.name || undefined),
    note: spec.note ?? '',
    attributes,
    dependencies,
    notes: notes.map(({ id, text }) => ({ id, text })),
  };
  const layout = spreadOut([
    ...kept.map((node) => ({ ...node, id: ids.get(node)!, stateCount: node.states.length })),
    ...notes,
  ]);
  return { model: { ...model, layout, scenarios: scenariosOf(spec.cases ?? [], attributes, report) }, report };
}

function leaveOutUnsupported(
  nodes: readonly NodeSpec[],
  order: readonly NodeSpec[],
  parentsOf: (node: NodeSpec) => NodeSpec[],
  report: string[],
): NodeSpec[] {
  const reasons = new Map<NodeSpec, string>();
  for (const node of order) {
    if (node.unsupported) reasons.set(node, `Relata cannot model ${node.unsupported} nodes, and left out`);
    else if (parentsOf(node).some((parent) => reasons.has(parent)))
      reasons.set(node, 'Left out because they depend on such a node');
  }
  const lines = [...new Set(reasons.values())].map(
    (reason) => `${reason}: ${listOf(nodes.filter((node) => reasons.get(node) === reason).map(({ name }) => name))}.`,
  );
  if (reasons.size === nodes.length)
    throw new InputError(['The file holds no discrete variable that Relata can use.', ...lines].join(' '));
  report.push(...lines);
  return nodes.filter((node) => !reasons.has(node));
}

function cpdOf(
  node: NodeSpec,
  parents: readonly NodeSpec[],
  dependencies: readonly Dependency[],
): ChanceAttribute['cpd'] {
  const { name, states, table, noisyMax, isDeterministic } = node;
  if (new Set(parents).size < parents.length) throw new InputError(`${name} has the same parent twice.`);
  if (node.isDecision) return { kind: 'table', values: new Float64Array(states.length).fill(1 / states.length) };
  if (noisyMax) {
    checkNumbers(name, noisyMax.leak, states.length);
    parents.forEach((parent, i) => checkNumbers(name, noisyMax.effects[i], parent.states.length * states.length));
    const effects = Object.fromEntries(
      dependencies.map(({ id }, i): [Id, number[]] => [id, noisyMax.effects[i].map(atLeastZero)]),
    );
    return { kind: 'noisyMax', order: [...states.keys()].reverse(), leak: noisyMax.leak.map(atLeastZero), effects };
  }
  if (!table) return null;
  const cells = parents.reduce((count, parent) => count * parent.states.length, states.length);
  checkTableSize(name, cells);
  checkNumbers(name, table, cells);
  const values = table instanceof Float64Array ? table : new Float64Array(table);
  for (let cell = 0; cell < cells; cell++) values[cell] = atLeastZero(values[cell]);
  return isDeterministic ? ifCertain({ kind: 'table', values }, states.length) : { kind: 'table', values };
}

export function scenariosOf(
  cases: readonly CaseSpec[],
  attributes: readonly Attribute[],
  report: string[],
): Scenario[] {
  const byName = new Map(attributes.filter(isProbabilistic).map((attribute) => [attribute.name, attribute]));
  const names = new Set<string>();
  const scenarios = cases.map((saved): Scenario => {
    const findings = saved.findings.flatMap(([node, given]) => {
      const attribute = byName.get(node);
      const state = typeof given === 'string' ? (attribute?.states.indexOf(given) ?? -1) : -1;
      const fits =
        typeof given !== 'string' && given.length === attribute?.states.length && given.every((weight) => weight >= 0);
      const claim: Claim | undefined =
        state >= 0 ? { kind: 'state', state } : fits ? { kind: 'likelihood', weights: given } : undefined;
      if (attribute && claim) return [{ attribute: attribute.id, object: null, ...claim }];
      report.push(
        `In the case "${saved.name}", the finding ${node} = ${String(given)} fits no variable and was left out.`,
      );
      return [];
    });
    const name = freeName(saved.name.trim() || 'Case', (candidate) => names.has(candidate), ' ');
    names.add(name);
    return { id: newId(), name, findings };
  });
  if (scenarios.length > 0)
    report.push(`Saved findings are kept as scenarios, switched off: ${listOf([...names], 6)}.`);
  return scenarios;
}
