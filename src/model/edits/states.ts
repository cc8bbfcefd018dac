import { mapCells } from '../../data/column-edits.ts';
import { perRow } from '../../data/column.ts';
import { withColumns } from '../../data/table.ts';
import { InputError, listOf } from '../../engine/error.ts';
import { discretized, labelled, numericValues } from '../../engine/tensor/variable.ts';
import { parseCellNumber, stateMatcher } from '../cells.ts';
import { BINARY_STATES, freeName, integerStates } from '../create.ts';
import { LIMITS } from '../limits.ts';
import type { Attribute, AttributeType, Finding, Id, Model } from '../model.ts';
import { NO_PARENT, schemaOf } from '../schema.ts';
import { checkedName, moved, patchAttribute, type Say } from './basics.ts';
import { mapFindings } from './findings.ts';
import type { Origins } from './remap.ts';
import { reshape } from './reshape.ts';

type Domain = Pick<Attribute, 'type' | 'states' | 'ticks'>;

const enumerated = (states: readonly string[]): Domain => ({ type: 'enumerated', states, ticks: undefined });
/** Intervals with names of their own are named states that have ticks. */
const intervals = (ticks: readonly number[], states: readonly string[]): Domain => ({
  type: discretized('', ticks).states.every((label, i) => label === states[i]) ? 'discretized' : 'enumerated',
  states,
  ticks,
});
const positions = (attribute: Attribute): number[] => attribute.states.map((_, i) => i);

export function addState(model: Model, id: Id, say: Say): Model {
  const attribute = schemaOf(model).attribute(id);
  const name = freeName(`state${attribute.states.length + 1}`, (taken) => attribute.states.includes(taken), '_');
  return setDomain(model, attribute, enumerated([...attribute.states, name]), [...positions(attribute), -1], say);
}

export function renameState(model: Model, id: Id, state: number, text: string, say: Say): Model {
  const attribute = schemaOf(model).attribute(id);
  const name = checkedName(text, [...attribute.states.toSpliced(state, 1), NO_PARENT], 'a state');
  const states = attribute.states.with(state, name);
  const domain = attribute.ticks ? intervals(attribute.ticks, states) : enumerated(states);
  return setDomain(model, attribute, domain, positions(attribute), say);
}

export function moveState(model: Model, id: Id, from: number, to: number, say: Say): Model {
  const attribute = schemaOf(model).attribute(id);
  if (attribute.ticks) throw new InputError('Intervals stay in the order of their ticks.');
  return setDomain(
    model,
    attribute,
    enumerated(moved(attribute.states, from, to)),
    moved(positions(attribute), from, to),
    say,
  );
}

export function removeState(model: Model, id: Id, state: number, say: Say): Model {
  const attribute = schemaOf(model).attribute(id);
  return setDomain(
    model,
    attribute,
    enumerated(attribute.states.toSpliced(state, 1)),
    positions(attribute).toSpliced(state, 1),
    say,
  );
}

export function setIntegerRange(model: Model, id: Id, lowest: number, highest: number, say: Say): Model {
  const attribute = schemaOf(model).attribute(id);
  return adopt(
    model,
    attribute,
    { type: 'integer', states: integerStates(attribute.name, lowest, highest), ticks: undefined },
    say,
  );
}

/** An interval that stays keeps its numbers and its name, wherever it comes to lie. */
export function setTicks(model: Model, id: Id, ticks: readonly number[], say: Say): Model {
  const attribute = schemaOf(model).attribute(id);
  const labels = discretized(attribute.name, ticks).states;
  if (!attribute.ticks) return adopt(model, attribute, intervals(ticks, labels), say);
  const before = discretized(attribute.name, attribute.ticks).states;
  const same = labels.map((label) => before.indexOf(label));
  const isShift = labels.length === before.length && same.includes(-1) && same.every((old, i) => old < 0 || old === i);
  const origins = isShift ? positions(attribute) : same;
  const states = origins.map((old, i) =>
    old < 0 || attribute.states[old] === before[old] ? labels[i] : attribute.states[old],
  );
  const shifted = positions(attribute).filter((i) => isShift && same[i] < 0);
  return setDomain(model, attribute, intervals(ticks, states), origins, say, shifted);
}

/** Gives an attribute the states that a type has at first, keeping as many as it had where the type allows. */
export function setType(model: Model, id: Id, type: Exclude<AttributeType, 'plain'>, say: Say): Model {
  const attribute = schemaOf(model).attribute(id);
  const states = attribute.states.length > 0 ? attribute.states : ['no', 'yes'];
  const values = numericValues(states);
  if (type === 'binary') return adopt(model, attribute, { type, states: BINARY_STATES, ticks: undefined }, say);
  if (type === 'enumerated') return adopt(model, attribute, enumerated(states), say);
  if (type === 'discretized' && attribute.ticks) {
    const unnamed = intervals(attribute.ticks, discretized(attribute.name, attribute.ticks).states);
    return setDomain(model, attribute, unnamed, positions(attribute), say);
  }
  if (type === 'discretized') return setTicks(model, id, [...states.keys(), states.length], say);
  if (!values?.every(Number.isInteger)) return setIntegerRange(model, id, 1, states.length, say);
  return setIntegerRange(model, id, Math.min(...values), Math.max(...values), say);
}

/** Matches new states to old ones by name, or else by position, which is a guess unless they are as many. */
function adopt(model: Model, attribute: Attribute, domain: Domain, say: Say): Model {
  const byName = domain.states.map((state) => attribute.states.indexOf(state));
  if (byName.some((old) => old >= 0)) return setDomain(model, attribute, domain, byName, say);
  const byPosition = domain.states.map((_, i) => (i < attribute.states.length ? i : -1));
  const guessed = domain.states.length === attribute.states.length ? [] : byPosition.filter((old) => old >= 0);
  return setDomain(model, attribute, domain, byPosition, say, guessed);
}

function setDomain(
  model: Model,
  attribute: Attribute,
  domain: Domain,
  origins: Origins,
  say: Say,
  guessed: readonly number[] = [],
): Model {
  const { id, name } = attribute;
  if (attribute.isExist) throw new InputError('The states of exist are fixed: 0 for no link and 1 for a link.');
  if (domain.states.length > LIMITS.states)
    throw new InputError(`${name} would have more than ${LIMITS.states} states.`);
  labelled(name, domain.states);
  const gone = attribute.states.filter((_, old) => !origins.includes(old));
  const outcome = origins.includes(-1)
    ? 'The new states share that probability'
    : 'Its other probabilities were scaled up';
  if (gone.length > 0) say(`Removed ${listOf(gone, 5)} from ${name}. ${outcome}, and its children lost those rows.`);

  const dependencies = model.dependencies.map((dependency) => {
    const { parent, aggregator } = dependency;
    if (parent !== id || aggregator?.state === undefined) return dependency;
    const state = origins.indexOf(aggregator.state);
    if (state < 0) say(`${aggregator.kind} over ${name} now looks for ${domain.states[0]}.`);
    return { ...dependency, aggregator: { ...aggregator, state: Math.max(0, state) } };
  });
  warnOfOrder(model, attribute, domain, origins, say);
  let result = {
    ...patchAttribute(model, id, { ...domain, isKey: undefined, references: undefined }),
    dependencies,
  } as Model;
  result = mapFindings(result, (finding) =>
    finding.attribute === id ? remapFinding(finding, domain, origins) : finding,
  );
  result = remapCells(result, attribute, domain, origins, say);
  return reshape(model, result, say, { attribute: id, origins, guessed });
}

/** Most aggregators read the states' order or values, so here the posteriors can change although no table did. */
function warnOfOrder(model: Model, attribute: Attribute, domain: Domain, origins: Origins, say: Say): void {
  const valuesOf = (states: readonly string[]): number[] => numericValues(states) ?? states.map((_, i) => i);
  const [before, after] = [valuesOf(attribute.states), valuesOf(domain.states)];
  const valuesMoved = origins.some((old, i) => old >= 0 && before[old] !== after[i]);
  const placesMoved = origins.some((old, i) => old >= 0 && old !== i);
  const affected = schemaOf(model)
    .dependentsOf(attribute.id)
    .flatMap(({ aggregator }) => (aggregator ? [aggregator.kind] : []))
    .filter((kind) =>
      kind === 'MODE' ? placesMoved : valuesMoved && ['MIN', 'MAX', 'AVG', 'MEDIAN', 'SUM'].includes(kind),
    );
  if (affected.length > 0)
    say(
      `${listOf([...new Set(affected)])} over ${attribute.name} follows the states' order, so its result may change.`,
    );
}

function remapFinding(finding: Finding, domain: Domain, origins: Origins): Finding | undefined {
  switch (finding.kind) {
    case 'state':
    case 'do':
      return origins.includes(finding.state) ? { ...finding, state: origins.indexOf(finding.state) } : undefined;
    case 'likelihood':
    case 'excluded':
      return { ...finding, weights: origins.map((old) => (old < 0 ? 1 : finding.weights[old])) };
    case 'ignore':
      return finding;
    case 'number':
    case 'range':
      return domain.ticks || numericValues(domain.states) ? finding : undefined;
  }
}

function remapCells(model: Model, attribute: Attribute, domain: Domain, origins: Origins, say: Say): Model {
  const table = attribute.classId ? model.tables[attribute.classId] : undefined;
  if (!table?.columns[attribute.id]) return model;
  const [stateBefore, stateAfter] = [stateMatcher(attribute), stateMatcher(domain)];
  const removed = new Set<string>();
  const cells = mapCells(table.columns[attribute.id], (text) => {
    const old = stateBefore(text);
    // A measurement stays as it was written, and falls into whichever interval now holds it.
    const isMeasurement =
      !Number.isNaN(parseCellNumber(text)) && (attribute.type === 'discretized' || text !== attribute.states[old]);
    if (old < 0 || (domain.ticks && isMeasurement)) return text;
    const state = origins.indexOf(old);
    if (state >= 0) return stateAfter(text) === state ? text : domain.states[state];
    removed.add(text);
    return '';
  });
  const emptied = perRow(table.columns[attribute.id], (text) => removed.has(text)).filter(Boolean).length;
  if (emptied > 0) say(`Emptied ${emptied} data cell${emptied === 1 ? '' : 's'} that held a removed state.`);
  return {
    ...model,
    tables: {
      ...model.tables,
      [attribute.classId!]: withColumns(table, { [attribute.id]: cells }),
    },
  };
}
