import { mapCells } from '../../data/column-edits.ts';
import { perRow } from '../../data/column.ts';
import { withColumns } from '../../data/table.ts';
import { InputError, listOf } from '../../engine/error.ts';
import { discretized, labelled, numericValues } from '../../engine/tensor/variable.ts';
import { scaleOf } from '../aggregators/kind.ts';
import { AGGREGATORS, withParameter } from '../aggregators/kinds.ts';
import { BINARY, domainOf, integerDomain, type Domain } from '../attributes/domain.ts';
import { withDomain } from '../attributes/kinds.ts';
import { parseCellNumber, stateMatcher } from '../cells.ts';
import type { Origins } from '../cpds/remapping.ts';
import { freeName, newAttribute } from '../create.ts';
import { LIMITS } from '../limits.ts';
import type { Finding, Id, Model, ProbabilisticAttribute } from '../model.ts';
import { isExist, isProbabilistic, NO_PARENT, schemaOf } from '../schema.ts';
import { checkedName, moved, replaceAttribute, type Say } from './basics.ts';
import { mapFindings } from './findings.ts';
import { reshape } from './reshape.ts';

const positions = (attribute: ProbabilisticAttribute): number[] => attribute.states.map((_, i) => i);

export function addState(model: Model, id: Id, say: Say): Model {
  const attribute = schemaOf(model).probabilistic(id);
  const name = freeName(`state${attribute.states.length + 1}`, (taken) => attribute.states.includes(taken), '_');
  return setDomain(model, attribute, domainOf([...attribute.states, name]), [...positions(attribute), -1], say);
}

export function renameState(model: Model, id: Id, state: number, text: string, say: Say): Model {
  const attribute = schemaOf(model).probabilistic(id);
  const name = checkedName(text, [...attribute.states.toSpliced(state, 1), NO_PARENT], 'a state');
  const states = attribute.states.with(state, name);
  const domain = domainOf(states, attribute.ticks);
  return setDomain(model, attribute, domain, positions(attribute), say);
}

export function moveState(model: Model, id: Id, from: number, to: number, say: Say): Model {
  const attribute = schemaOf(model).probabilistic(id);
  if (attribute.ticks) throw new InputError('Intervals stay in the order of their ticks.');
  return setDomain(
    model,
    attribute,
    domainOf(moved(attribute.states, from, to)),
    moved(positions(attribute), from, to),
    say,
  );
}

export function removeState(model: Model, id: Id, state: number, say: Say): Model {
  const attribute = schemaOf(model).probabilistic(id);
  return setDomain(
    model,
    attribute,
    domainOf(attribute.states.toSpliced(state, 1)),
    positions(attribute).toSpliced(state, 1),
    say,
  );
}

export function setIntegerRange(model: Model, id: Id, lowest: number, highest: number, say: Say): Model {
  const attribute = schemaOf(model).probabilistic(id);
  return adopt(model, attribute, integerDomain(attribute.name, lowest, highest), say);
}

/** An interval that stays keeps its numbers and its name, wherever it comes to lie. */
export function setTicks(model: Model, id: Id, ticks: readonly number[], say: Say): Model {
  const attribute = schemaOf(model).probabilistic(id);
  const labels = discretized(attribute.name, ticks).states;
  if (!attribute.ticks) return adopt(model, attribute, domainOf(labels, ticks), say);
  const before = discretized(attribute.name, attribute.ticks).states;
  const same = labels.map((label) => before.indexOf(label));
  const isShift = labels.length === before.length && same.includes(-1) && same.every((old, i) => old < 0 || old === i);
  const origins = isShift ? positions(attribute) : same;
  const states = origins.map((old, i) =>
    old < 0 || attribute.states[old] === before[old] ? labels[i] : attribute.states[old],
  );
  const shifted = positions(attribute).filter((i) => isShift && same[i] < 0);
  return setDomain(model, attribute, domainOf(states, ticks), origins, say, shifted);
}

/** Gives an attribute the states that a type has at first, keeping as many as it had where the type allows. */
export function setType(model: Model, id: Id, type: Domain['type'], say: Say): Model {
  const attribute = schemaOf(model).attribute(id);
  if (isProbabilistic(attribute)) return retype(model, attribute, type, say);
  // With no states yet, it has no numbers, findings or cells to carry over.
  const { name, label, note, classId } = attribute;
  const bare = newAttribute(name, classId, { id, label, note, ...domainOf([]) });
  return retype(replaceAttribute(model, bare), bare, type, say);
}

function retype(model: Model, attribute: ProbabilisticAttribute, type: Domain['type'], say: Say): Model {
  const { id, name, ticks } = attribute;
  const states = attribute.states.length > 0 ? attribute.states : ['no', 'yes'];
  switch (type) {
    case 'binary':
      return adopt(model, attribute, BINARY, say);
    case 'enumerated':
      return adopt(model, attribute, domainOf(states), say);
    case 'discretized':
      return ticks
        ? setDomain(model, attribute, domainOf(discretized(name, ticks).states, ticks), positions(attribute), say)
        : setTicks(model, id, [...states.keys(), states.length], say);
    case 'integer': {
      const values = numericValues(states);
      return values?.every(Number.isInteger)
        ? setIntegerRange(model, id, Math.min(...values), Math.max(...values), say)
        : setIntegerRange(model, id, 1, states.length, say);
    }
  }
}

/** Matches new states to old ones by name, or else by position, which is a guess unless they are as many. */
function adopt(model: Model, attribute: ProbabilisticAttribute, domain: Domain, say: Say): Model {
  const byName = domain.states.map((state) => attribute.states.indexOf(state));
  if (byName.some((old) => old >= 0)) return setDomain(model, attribute, domain, byName, say);
  const byPosition = domain.states.map((_, i) => (i < attribute.states.length ? i : -1));
  const guessed = domain.states.length === attribute.states.length ? [] : byPosition.filter((old) => old >= 0);
  return setDomain(model, attribute, domain, byPosition, say, guessed);
}

function setDomain(
  model: Model,
  attribute: ProbabilisticAttribute,
  domain: Domain,
  origins: Origins,
  say: Say,
  guessed: readonly number[] = [],
): Model {
  const { id, name } = attribute;
  if (isExist(attribute)) throw new InputError('The states of exist are fixed: 0 for no link and 1 for a link.');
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
    return { ...dependency, aggregator: withParameter(aggregator, 'state', Math.max(0, state)) };
  });
  warnOfOrder(model, attribute, domain, origins, say);
  let result: Model = { ...replaceAttribute(model, withDomain(attribute, domain)), dependencies };
  result = mapFindings(result, (finding) =>
    finding.attribute === id ? remapFinding(finding, domain, origins) : finding,
  );
  result = remapCells(result, attribute, domain, origins, say);
  // An attribute that had no states keeps having no CPD.
  if (attribute.states.length === 0) return result;
  return reshape(model, result, say, { attribute: id, origins, guessed });
}

/** Most aggregators read the states' order or values, so here the posteriors can change although no table did. */
function warnOfOrder(
  model: Model,
  attribute: ProbabilisticAttribute,
  domain: Domain,
  origins: Origins,
  say: Say,
): void {
  const [before, after] = [scaleOf(attribute.states).values, scaleOf(domain.states).values];
  const haveMoved = {
    values: origins.some((old, i) => old >= 0 && before[old] !== after[i]),
    positions: origins.some((old, i) => old >= 0 && old !== i),
    neither: false,
  };
  const affected = schemaOf(model)
    .dependentsOf(attribute.id)
    .flatMap(({ aggregator }) => (aggregator ? [aggregator.kind] : []))
    .filter((kind) => haveMoved[AGGREGATORS[kind].follows]);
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

function remapCells(
  model: Model,
  attribute: ProbabilisticAttribute,
  domain: Domain,
  origins: Origins,
  say: Say,
): Model {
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
