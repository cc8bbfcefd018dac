import type { ChanceSettings } from './attributes/chance.ts';
import { BINARY, type Domain } from './attributes/domain.ts';
import type { ChanceAttribute, ColumnAttribute, Dependency, Described, Id, Model, ModelClass } from './model.ts';

// The page and its workers all make ids, so each has a prefix of its own.
const idPrefix = Math.random().toString(36).slice(2, 9);
let idCount = 0;

export function newId(): Id {
  return `i${idPrefix}-${(idCount++).toString(36)}`;
}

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

const described = (name: string): Described => ({ id: newId(), name, label: '', note: '' });

/** A chance attribute, with the states no and yes unless others are given. */
export function newAttribute(
  name: string,
  classId: Id | null,
  rest: Partial<Described & ChanceSettings> & (Domain | { type?: undefined }) = {},
): ChanceAttribute {
  const bare = { kind: 'chance', ...described(name), classId, cpd: null } as const;
  return rest.type ? { ...bare, ...rest } : { ...bare, states: ['no', 'yes'], ...rest, type: 'enumerated' };
}

export function newExistAttribute(classId: Id): ChanceAttribute {
  return { kind: 'chance', ...described('exist'), classId, ...BINARY, cpd: null, isExist: true };
}

export function newColumn(name: string, classId: Id, rest: Partial<ColumnAttribute> = {}): ColumnAttribute {
  return { kind: 'column', ...described(name), classId, ...rest };
}

export function newDependency(parent: Id, child: Id, rest: Partial<Dependency> = {}): Dependency {
  const plain = { name: '', parentRole: '', constraint: null, aggregator: null, isOptional: false };
  return { id: newId(), parent, child, ...plain, ...rest };
}

/** `base`, or else the first of `base2`, `base3`… that is free. */
export function freeName(base: string, isTaken: (name: string) => boolean, separator = ''): string {
  let name = base;
  for (let number = 2; isTaken(name); number++) name = `${base}${separator}${number}`;
  return name;
}
