import {
  KEY,
  type ColumnRef,
  type Condition,
  type Dependency,
  type Id,
  type Instance,
  type ModelClass,
} from './model.ts';
import { isUncertain, type Schema } from './schema.ts';

/** A move along one column that holds another class's key: from its holder, or against it. */
export interface Step {
  readonly holder: Id;
  readonly column: Id;
  readonly target: Id;
  readonly isReversed: boolean;
}

export type Path = readonly Step[];

export const startOf = (step: Step): Id => (step.isReversed ? step.target : step.holder);
export const endOf = (step: Step): Id => (step.isReversed ? step.holder : step.target);
export const sameInstance = (a: Instance, b: Instance): boolean => a.classId === b.classId && a.role === b.role;

const MOST_PATHS = 12;

/** The steps that leave a class: along relationships' ends, and unless `endsOnly`, along foreign keys too. */
export function stepsFrom(schema: Schema, classId: Id, endsOnly = false): Step[] {
  const links = schema.classes.flatMap(({ id: holder, ends }) =>
    endsOnly
      ? ends.map((end) => ({ holder, column: end.id, target: end.entity }))
      : schema
          .columnsOf(holder)
          .flatMap(({ id, target }) => (target ? [{ holder, column: id, target: target.id }] : [])),
  );
  return [
    ...links.filter(({ holder }) => holder === classId).map((link) => ({ ...link, isReversed: false })),
    ...links.filter(({ target }) => target === classId).map((link) => ({ ...link, isReversed: true })),
  ];
}

/** The shortest paths through relationships. From a class to itself, the empty path. */
export function slotChains(schema: Schema, from: Id, to: Id): Path[] {
  const reached = new Set([from]);
  for (let level = new Map<Id, Path[]>([[from, [[]]]]); level.size > 0;) {
    if (level.has(to)) return level.get(to)!;
    const next = new Map<Id, Path[]>();
    for (const [classId, paths] of level) {
      for (const step of stepsFrom(schema, classId, true).filter((move) => !reached.has(endOf(move)))) {
        const longer = [...(next.get(endOf(step)) ?? []), ...paths.map((path) => [...path, step])];
        next.set(endOf(step), longer.slice(0, MOST_PATHS));
      }
    }
    for (const classId of next.keys()) reached.add(classId);
    level = next;
  }
  return [];
}

/** Paths worth offering, shortest first. None uses a column twice, and none is empty. */
export function candidatePaths(schema: Schema, from: Id, to: Id): Path[] {
  const found: Path[] = [];
  const steps = new Map(schema.classes.map(({ id }) => [id, stepsFrom(schema, id)]));
  let open: Path[] = [[]];
  for (let length = 1; length <= 6 && found.length < MOST_PATHS; length++) {
    open = open.slice(0, 500).flatMap((path) =>
      steps
        .get(path.length > 0 ? endOf(path.at(-1)!) : from)!
        .filter((step) => !path.some(({ column }) => column === step.column))
        .map((step) => [...path, step]),
    );
    found.push(...open.filter((path) => endOf(path.at(-1)!) === to));
    open = open.filter((path) => ![from, to].includes(endOf(path.at(-1)!)));
  }
  return found.slice(0, MOST_PATHS);
}

/** A path back to the child's class leaves out the child itself. */
export function constraintOfPath(from: Id, path: Path): Pick<Dependency, 'parentRole'> & { constraint: Condition[] } {
  const visits = new Map([[from, 1]]);
  const constraint: Condition[] = [];
  let here: Instance = { classId: from, role: '' };
  for (const step of path) {
    const count = visits.get(endOf(step)) ?? 0;
    visits.set(endOf(step), count + 1);
    const next = { classId: endOf(step), role: count === 0 ? '' : count === 1 ? 'other' : `other${count}` };
    const left = { ...here, column: step.isReversed ? KEY : step.column };
    constraint.push({ left, right: { ...next, column: step.isReversed ? step.column : KEY }, isEqual: true });
    here = next;
  }
  if (path.length > 0 && here.classId === from) {
    constraint.push({ left: { ...here, role: '', column: KEY }, right: { ...here, column: KEY }, isEqual: false });
  }
  return { constraint, parentRole: here.role };
}

/** The classes of a dependency's child and parent, when both have one. */
export function classesOf(schema: Schema, { child, parent }: Dependency): [Id, Id] | undefined {
  const [from, to] = [schema.attribute(child).classId, schema.attribute(parent).classId];
  return from && to ? [from, to] : undefined;
}

/** The path that a dependency follows. Undefined when it has none, or its constraint is more than one chain of steps. */
export function pathOf(schema: Schema, dependency: Dependency): Path | undefined {
  const classes = classesOf(schema, dependency);
  if (!classes) return undefined;
  if (!dependency.constraint) {
    const chains = slotChains(schema, ...classes);
    return chains.length === 1 ? chains[0] : undefined;
  }
  const child = { classId: classes[0], role: '' };
  const parent = { classId: classes[1], role: dependency.parentRole };
  const isKeyOf = (ref: ColumnRef, instance: Instance): boolean => ref.column === KEY && sameInstance(ref, instance);
  const sides = ({ left, right }: Condition): [ColumnRef, ColumnRef][] => [
    [left, right],
    [right, left],
  ];
  const excludesSelf = (condition: Condition): boolean =>
    !condition.isEqual && sides(condition).some(([a, b]) => isKeyOf(a, child) && isKeyOf(b, parent));
  const left = new Set(dependency.constraint.filter((condition) => !excludesSelf(condition)));
  const path: Step[] = [];
  let here: Instance = child;
  while (left.size > 0) {
    const touching = [...left].filter((condition) => sides(condition).some(([near]) => sameInstance(near, here)));
    if (touching.length !== 1 || !touching[0].isEqual) return undefined;
    const [near, far] = sides(touching[0]).find(([ref]) => sameInstance(ref, here))!;
    const step = stepsFrom(schema, here.classId).find(
      (move) =>
        endOf(move) === far.classId &&
        (move.isReversed
          ? near.column === KEY && far.column === move.column
          : far.column === KEY && near.column === move.column),
    );
    if (!step) return undefined;
    path.push(step);
    left.delete(touching[0]);
    here = far;
  }
  return sameInstance(here, parent) ? path : undefined;
}

/** Whether an object at this end of a relationship has one link at most. */
export function hasOneLink(relationship: ModelClass, endId: Id): boolean {
  const position = relationship.ends.findIndex(({ id }) => id === endId);
  if (position < 0 || relationship.ends.length !== 2) return false;
  const otherSide = relationship.cardinality.split(':')[1 - position];
  return otherSide === '1' || (isUncertain(relationship) && otherSide === 'k' && relationship.k === 1);
}

function reachesMany(schema: Schema, path: Path): boolean {
  return path.some((step) => step.isReversed && !hasOneLink(schema.class(step.holder), step.column));
}

/** Whether the schema lets a child have several parent objects through this dependency. */
export function canHaveManyParents(schema: Schema, dependency: Dependency): boolean {
  if (!schema.attribute(dependency.parent).classId) return false;
  const path = pathOf(schema, dependency);
  return !path || reachesMany(schema, path);
}
