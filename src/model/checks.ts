import { numericValues } from '../engine/tensor/variable.ts';
import { describeRow, ROW_TOLERANCE, sumOf } from './cpd.ts';
import type { ChanceAttribute, Dependency, Model, ModelClass } from './model.ts';
import { listPath } from './path-words.ts';
import { classesOf, slotChains } from './paths.ts';
import type { Problem } from './problems.ts';
import { isChance, isUncertain, schemaOf, type Schema } from './schema.ts';
import { editableRowCount, unfilledRows } from './unfilled.ts';

/** The problems that can be seen without the data. */
export function checkModel(model: Model): Problem[] {
  const schema = schemaOf(model);
  return [
    ...model.classes.flatMap(checkClass),
    ...model.dependencies.flatMap((dependency) => checkDependency(schema, dependency)),
    ...model.attributes
      .filter(isChance)
      .flatMap((attribute) => [...checkFilled(schema, attribute), ...checkSums(schema, attribute)]),
  ];
}

function checkClass(modelClass: ModelClass): Problem[] {
  const { id: subject, name, kind, ends } = modelClass;
  if (isUncertain(modelClass) && ends.length !== 2) {
    return [
      { severity: 'error', subject, message: `The uncertain relationship ${name} must link exactly two entities.` },
    ];
  }
  if (kind === 'entity' || ends.length >= 2) return [];
  return [{ severity: 'warning', subject, message: `The relationship ${name} needs to link two or more entities.` }];
}

function checkDependency(schema: Schema, dependency: Dependency): Problem[] {
  const error = (text: string, fix?: Problem['fix']): Problem[] => [
    {
      severity: 'error',
      subject: dependency.id,
      fix,
      message: `The dependency ${schema.dependencyName(dependency)} ${text}`,
    },
  ];
  const parent = schema.probabilistic(dependency.parent);
  if (
    dependency.aggregator?.kind === 'SUM' &&
    numericValues(parent.states)?.some((x) => x < 0 || !Number.isInteger(x))
  ) {
    return error(`sums ${parent.name}, whose states are not all whole numbers of 0 or more.`);
  }
  const classes = classesOf(schema, dependency);
  if (!classes || dependency.constraint) return [];
  const chains = slotChains(schema, ...classes);
  const [from, to] = classes.map((id) => schema.class(id).name);
  if (chains.length === 0)
    return error(`has no path from ${from} to ${to}. Link them by a relationship, or give a constraint.`, 'pick-path');
  if (chains.length > 1)
    return error(`could follow ${chains.map((path) => listPath(schema, path)).join(' or ')}. Pick one.`, 'pick-path');
  return classes[0] === classes[1] && dependency.parentRole
    ? error('names a role, and so needs a constraint.', 'pick-path')
    : [];
}

const faultyRows = new WeakMap<object, number[]>();

function rowsOffOne(values: Float64Array | readonly number[], width: number): number[] {
  if (!faultyRows.has(values)) {
    const rows: number[] = [];
    for (let start = 0; start < values.length; start += width) {
      if (Math.abs(sumOf(values, start, width) - 1) > ROW_TOLERANCE * (1 + 1e-9)) rows.push(start / width);
    }
    faultyRows.set(values, rows);
  }
  return faultyRows.get(values)!;
}

function checkFilled(schema: Schema, attribute: ChanceAttribute): Problem[] {
  const { id, cpd } = attribute;
  const warning = (text: string): Problem[] => [
    { severity: 'warning', subject: id, fix: 'fill-table', message: `${schema.fullName(id)} ${text}` },
  ];
  if (!cpd) return warning('has no probabilities yet, and is taken as uniform.');
  const rows = unfilledRows(cpd);
  if (rows.length === 0) return [];
  const total = editableRowCount(schema, attribute);
  const count = total === 1 ? 'a row' : `${rows.length} of ${total} rows`;
  const first = cpd.kind === 'table' && total > 1 ? describeRow(schema, id, rows[0]) : '';
  const where = first && ` (${first}${rows.length > 1 ? '; …' : ''})`;
  return warning(`has ${count} that nobody has filled${where}. Made-up numbers stand in.`);
}

function checkSums(schema: Schema, { id, cpd, states }: ChanceAttribute): Problem[] {
  const warning = (text: string): Problem[] => [
    { severity: 'warning', subject: id, fix: 'normalise', message: `${schema.fullName(id)} ${text}` },
  ];
  if (!cpd) return [];
  const width = states.length;
  if (cpd.kind === 'noisyMax') {
    const isOff = [cpd.leak, ...Object.values(cpd.effects)].some((values) => rowsOffOne(values, width).length > 0);
    return isOff ? warning('has parameters that do not sum to 1, and are scaled.') : [];
  }
  const [row, ...others] = rowsOffOne(cpd.values, width);
  if (row === undefined) return [];
  const sum = sumOf(cpd.values, row * width, width);
  const where = cpd.values.length > width ? `a row (${describeRow(schema, id, row)})` : 'a row';
  const fault = sum === 0 ? 'of zeros, taken as uniform' : `that sums to ${Number(sum.toPrecision(6))}, scaled to 1`;
  return warning(`has ${where} ${fault}${others.length ? `, and ${others.length} more that do not sum to 1` : ''}.`);
}
