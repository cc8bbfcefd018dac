import { InputError } from '../../engine/error.ts';
import { unknownState } from '../../engine/tensor/variable.ts';
import { checkTableSize } from '../../model/limits.ts';
import type { ChanceAttribute, Id, Model, NoisyMaxCpd, TableCpd } from '../../model/model.ts';
import { isProbabilistic, schemaOf, type Schema } from '../../model/schema.ts';
import { parseAttributeRef } from '../../model/syntax.ts';
import { editableRowCount, withUnfilled } from '../../model/unfilled.ts';
import { atLine, inFile, LineError } from '../errors.ts';
import { checkNumbers } from '../networks/spec.ts';
import type { Project } from '../project.ts';
import { decodeText } from '../text/decode.ts';
import { parseNumbers } from '../text/scanner.ts';
import { attributeOf, childNamed, childrenNamed, parseXml, required, type XmlElement } from '../text/xml.ts';
import { readNpy } from './npy.ts';
import { flagOf } from './read-schema.ts';

export function probabilisticAttribute(schema: Schema, element: XmlElement): ChanceAttribute {
  const { attribute } = parseAttributeRef(schema, required(element, 'attribute'));
  if (!isProbabilistic(attribute))
    throw new InputError(`${attribute.name} is a plain column, and has no probabilities.`);
  return attribute;
}

/** What a program leaves of 0 when it subtracts the rest of a row from 1. */
const zeroIfRounding = (value: number): number => (value < 0 && value > -1e-12 ? 0 : value);

export function checkedNumbers(element: XmlElement, name: string, count: number): number[] {
  const numbers = parseNumbers(element.text, element.line).map(zeroIfRounding);
  atLine(element.line, () => checkNumbers(name, numbers, count));
  return numbers;
}

export function readCpds(root: XmlElement, model: Model, project: Project): Record<Id, ChanceAttribute['cpd']> {
  const schema = schemaOf(model);
  const cpds: Record<Id, ChanceAttribute['cpd']> = {};
  for (const element of childrenNamed(root, 'LocalDistributions').flatMap((group) =>
    childrenNamed(group, 'LocalDistribution'),
  )) {
    atLine(element.line, () => {
      const attribute = probabilisticAttribute(schema, element);
      if (attribute.id in cpds) throw new InputError(`${schema.fullName(attribute.id)} has two distributions.`);
      const path = attributeOf(element, 'file');
      const bytes = path === undefined ? undefined : project.read(path);
      const read = (holder: XmlElement): ChanceAttribute['cpd'] =>
        withMarks(holder, schema, attribute, readCpd(holder, schema, attribute, project));
      cpds[attribute.id] = bytes ? inFile(path!, () => read(parseXml(decodeText(bytes).text))) : read(element);
    });
  }
  return cpds;
}

function withMarks(
  holder: XmlElement,
  schema: Schema,
  attribute: ChanceAttribute,
  cpd: TableCpd | NoisyMaxCpd,
): TableCpd | NoisyMaxCpd {
  const element = childNamed(holder, 'Unfilled');
  if (!element) return cpd;
  const rows = parseNumbers(element.text, element.line);
  const count = editableRowCount(schema, { ...attribute, cpd });
  const stray = rows.find((row) => !(Number.isInteger(row) && row >= 0 && row < count));
  if (stray !== undefined)
    throw new LineError(
      element.line,
      `${schema.fullName(attribute.id)} has no row ${stray} to be unfilled: its rows are 0 to ${count - 1}.`,
    );
  return withUnfilled(
    cpd,
    [...new Set(rows)].sort((a, b) => a - b),
  );
}

function readCpd(
  holder: XmlElement,
  schema: Schema,
  attribute: ChanceAttribute,
  project: Project,
): TableCpd | NoisyMaxCpd {
  const name = schema.fullName(attribute.id);
  if (attributeOf(holder, 'attribute') !== undefined && probabilisticAttribute(schema, holder) !== attribute) {
    throw new InputError(`this is the distribution of ${required(holder, 'attribute')}, not of ${name}.`);
  }
  const noisy = childNamed(holder, 'NoisyMax');
  if (noisy) return atLine(noisy.line, () => readNoisyMax(noisy, schema, attribute));
  const table = childNamed(holder, 'TabularCPD');
  if (!table) throw new InputError(`the distribution of ${name} has no <TabularCPD>.`);
  const [rows, width] = [schema.rowCount(attribute.id), attribute.states.length];
  checkTableSize(name, rows * width);
  const path = attributeOf(table, 'file');
  if (path === undefined) {
    const values = new Float64Array(checkedNumbers(table, name, rows * width));
    const cases = childNamed(holder, 'Cases');
    const isDeterministic = flagOf(table, 'deterministic') && values.every((p) => p === 0 || p === 1);
    return {
      kind: 'table',
      values,
      ...(isDeterministic && { isDeterministic }),
      ...(cases && { cases: new Float64Array(checkedNumbers(cases, name, rows)) }),
    };
  }
  const bytes = project.read(path);
  return inFile(path, () => {
    const { values: written, shape } = readNpy(bytes);
    const values = written.map(zeroIfRounding);
    checkNumbers(name, values, rows * width);
    if (shape.length === 2 && rows > 1 && shape[1] !== width)
      throw new InputError(`the table of ${name} needs ${width} columns, but has ${shape[1]}.`);
    return { kind: 'table', values };
  });
}

function readNoisyMax(element: XmlElement, schema: Schema, attribute: ChanceAttribute): NoisyMaxCpd {
  const { id, name, states } = attribute;
  const order = required(element, 'order').split(/\s+/).map(Number);
  const stray = order.find((state) => states[state] === undefined);
  if (stray !== undefined) throw unknownState(attribute, stray);
  if (order.length !== states.length || new Set(order).size < order.length)
    throw new InputError(`the order of ${name} must list each state once.`);
  const dependencies = schema.dependenciesOf(id);
  const [effects, leak] = [childrenNamed(element, 'Effect'), childNamed(element, 'Leak')];
  if (effects.length !== dependencies.length || !leak)
    throw new InputError(`the noisy-MAX of ${name} needs an <Effect> for each parent, and a <Leak>.`);
  const rows = dependencies.map(
    (dependency, i) =>
      [
        dependency.id,
        checkedNumbers(effects[i], name, schema.columnStates(dependency).length * states.length),
      ] as const,
  );
  return {
    kind: 'noisyMax',
    order,
    leak: checkedNumbers(leak, name, states.length),
    effects: Object.fromEntries(rows),
  };
}
