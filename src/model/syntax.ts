import { InputError, listOf } from '../engine/error.ts';
import { unknownState } from '../engine/tensor/variable.ts';
import type { Parameter } from './aggregators/kind.ts';
import { AGGREGATOR_NAMES, aggregatorOf, AGGREGATORS } from './aggregators/kinds.ts';
import { labelMatcher } from './cells.ts';
import { LIMITS } from './limits.ts';
import {
  KEY,
  type Aggregator,
  type Attribute,
  type ColumnRef,
  type Condition,
  type Id,
  type Instance,
  type ProbabilisticAttribute,
} from './model.ts';
import { isColumn, type Schema } from './schema.ts';

// The short forms in which references, constraints and aggregators are written. A backslash makes the next character plain.

export const escapeName = (name: string): string => name.replace(/[\\.,:=!()]/g, '\\$&');
export const unescapeName = (text: string): string => text.trim().replace(/\\(.)/gs, '$1');

export function splitAt(text: string, separator: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === '\\') i++;
    else if (text.startsWith(separator, i)) {
      parts.push(text.slice(start, i));
      start = i + separator.length;
    }
  }
  return [...parts, text.slice(start)];
}

export function parseInstance(schema: Schema, text: string): Instance {
  const [name, role = ''] = splitAt(text, ':').map(unescapeName);
  const found = schema.classes.find((modelClass) => modelClass.name === name);
  if (!found) throw new InputError(`There is no class "${name}".`);
  return { classId: found.id, role };
}

function printInstance(schema: Schema, { classId, role }: Instance): string {
  return escapeName(schema.class(classId).name) + (role && `:${escapeName(role)}`);
}

const attributeIndexes = new WeakMap<Schema, Map<string, Attribute>>();

export function parseAttributeRef(schema: Schema, text: string): { attribute: Attribute; role: string } {
  if (!attributeIndexes.has(schema)) {
    attributeIndexes.set(schema, new Map(schema.attributes.map((item) => [`${item.classId} ${item.name}`, item])));
  }
  const index = attributeIndexes.get(schema)!;
  const [first, ...rest] = splitAt(text, '.');
  const free = index.get(`null ${unescapeName(text)}`);
  const namesClass = schema.classes.some(({ name }) => name === unescapeName(splitAt(first, ':')[0]));
  const instance = rest.length > 0 && (namesClass || !free) ? parseInstance(schema, first) : undefined;
  const attribute = instance ? index.get(`${instance.classId} ${unescapeName(rest.join('.'))}`) : free;
  if (!attribute) throw new InputError(`There is no attribute "${text}".`);
  return { attribute, role: instance?.role ?? '' };
}

export function printAttributeRef(schema: Schema, id: Id, role = ''): string {
  const { classId, name } = schema.attribute(id);
  return (classId ? `${printInstance(schema, { classId, role })}.` : '') + escapeName(name);
}

function parseColumn(schema: Schema, text: string): ColumnRef {
  const parts = splitAt(text, '.');
  if (parts.length !== 2) throw new InputError(`"${text.trim()}" should be written as Class.column.`);
  const instance = parseInstance(schema, parts[0]);
  if (parts[1].trim() === KEY) return { ...instance, column: KEY };
  const columns = schema.columnsOf(instance.classId).filter(({ attribute }) => !attribute || isColumn(attribute));
  const names = columns.map(({ name }) => name);
  const column = columns[labelMatcher(names)(unescapeName(parts[1]))];
  if (!column)
    throw new InputError(`"${text.trim()}" is no key or plain column. There are: ${listOf([KEY, ...names])}.`);
  return { ...instance, column: column.isKey ? KEY : column.id };
}

export function parseConstraint(schema: Schema, text: string): Condition[] {
  const conditions = splitAt(text, ',').filter((part) => part.trim() !== '');
  if (conditions.length > LIMITS.nesting)
    throw new InputError(`A constraint can have ${LIMITS.nesting} conditions at most.`);
  return conditions.map((part) => {
    const isEqual = splitAt(part, '!=').length === 1;
    const sides = splitAt(part, isEqual ? '=' : '!=');
    if (sides.length !== 2) throw new InputError(`"${part.trim()}" should be written as A.x=B.y or A.x!=B.y.`);
    return { left: parseColumn(schema, sides[0]), right: parseColumn(schema, sides[1]), isEqual };
  });
}

export function printConstraint(schema: Schema, conditions: readonly Condition[]): string {
  const column = (ref: ColumnRef): string => {
    if (ref.column === KEY) return `${printInstance(schema, ref)}.${KEY}`;
    const { name } = schema.columnsOf(ref.classId).find(({ id }) => id === ref.column)!;
    return `${printInstance(schema, ref)}.${name === KEY ? '\\' : ''}${escapeName(name)}`;
  };
  return conditions
    .map(({ left, right, isEqual }) => `${column(left)}${isEqual ? '=' : '!='}${column(right)}`)
    .join(',');
}

export function checkCap(cap: number): number {
  if (Number.isInteger(cap) && cap >= 1 && cap < LIMITS.states) return cap;
  throw new InputError(`An aggregator's cap must be a whole number from 1 to ${LIMITS.states - 1}.`);
}

export function parseAggregator(text: string, parent: ProbabilisticAttribute): Aggregator {
  const [, name = '', inside] = /^\s*(\w+)\s*(?:\((.*)\))?\s*$/s.exec(text) ?? [];
  const kind = AGGREGATOR_NAMES.find((known) => known === name.toUpperCase());
  if (!kind) throw new InputError(`"${text}" is no aggregator. There are ${listOf(AGGREGATOR_NAMES)}.`);
  const given = inside?.trim() ? splitAt(inside, ',').map(unescapeName) : [];
  const { parameters } = AGGREGATORS[kind];
  if (given.length !== parameters.length)
    throw new InputError(`"${text}" should be written as ${call(kind, parameters)}.`);
  return aggregatorOf(kind, (parameter, i) => {
    switch (parameter) {
      case 'state': {
        const state = labelMatcher(parent.states)(given[i]);
        if (state < 0) throw unknownState(parent, given[i]);
        return state;
      }
      case 'cap':
        return checkCap(Number(given[i]));
    }
  });
}

export function printAggregator(aggregator: Aggregator, parent: ProbabilisticAttribute, spell = escapeName): string {
  const printers: Record<Parameter, (value: number) => string> = {
    state: (state) => spell(parent.states[state]),
    cap: String,
  };
  const given = AGGREGATORS[aggregator.kind].parameters.map((parameter) => printers[parameter](aggregator[parameter]!));
  return call(aggregator.kind, given);
}

const call = (name: string, given: readonly string[]): string =>
  given.length > 0 ? `${name}(${given.join(',')})` : name;
