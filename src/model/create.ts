import { InputError } from '../engine/error.ts';
import { LIMITS } from './limits.ts';
import type { Attribute, Dependency, Id, Model, ModelClass } from './model.ts';

// The page and its workers all make ids, so each has a prefix of its own.
const idPrefix = Math.random().toString(36).slice(2, 9);
let idCount = 0;

export function newId(): Id {
  return `i${idPrefix}-${(idCount++).toString(36)}`;
}

export const BINARY_STATES: readonly string[] = ['0', '1'];

export function emptyModel(name = 'Untitled'): Model {
  const lists = {
    classes: [],
    attributes: [],
    dependencies: [],
    findings: [],
    scenarios: [],
    fragments: [],
    notes: [],
  };
  return { name, note: '', ...lists, tables: {}, layout: {} };
}

export function newClass(kind: ModelClass['kind'], name: string, rest: Partial<ModelClass> = {}): ModelClass {
  return { id: newId(), kind, name, label: '', note: '', ends: [], cardinality: 'm:n', k: 1, ...rest };
}

export function newAttribute(name: string, classId: Id | null, rest: Partial<Attribute> = {}): Attribute {
  return {
    id: newId(),
    classId,
    name,
    label: '',
    note: '',
    type: 'enumerated',
    states: ['no', 'yes'],
    cpd: null,
    ...rest,
  };
}

export function newExistAttribute(classId: Id): Attribute {
  return newAttribute('exist', classId, { type: 'binary', states: BINARY_STATES, isExist: true });
}

export function newDependency(parent: Id, child: Id, rest: Partial<Dependency> = {}): Dependency {
  const plain = { name: '', parentRole: '', constraint: null, aggregator: null, isOptional: false };
  return { id: newId(), parent, child, ...plain, ...rest };
}

export function integerStates(name: string, lowest: number, highest: number): string[] {
  if (!Number.isInteger(lowest) || !Number.isInteger(highest) || highest < lowest) {
    throw new InputError(`${name} needs two whole numbers, lowest first, as its range.`);
  }
  if (highest - lowest >= LIMITS.states) throw new InputError(`${name} would have more than ${LIMITS.states} states.`);
  return Array.from({ length: highest - lowest + 1 }, (_, i) => String(lowest + i));
}

/** `base`, or else the first of `base2`, `base3`… that is free. */
export function freeName(base: string, isTaken: (name: string) => boolean, separator = ''): string {
  let name = base;
  for (let number = 2; isTaken(name); number++) name = `${base}${separator}${number}`;
  return name;
}
