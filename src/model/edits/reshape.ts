import { listOf } from '../../engine/error.ts';
import { attributeKindOf } from '../attributes/kinds.ts';
import { remapTable } from '../cpds/remap-table.ts';
import type { ColumnOrigin, Origins, Remapping, Sources } from '../cpds/remapping.ts';
import type { Aggregator, Attribute, Dependency, Id, LocalCpd, Model } from '../model.ts';
import { formatNumber } from '../numbers.ts';
import { hasParentStates, isProbabilistic, schemaOf, statesOf, type Schema } from '../schema.ts';
import { sourcesAcross } from './aggregator-change.ts';
import type { Say } from './basics.ts';

export interface StateChange {
  readonly attribute: Id;
  readonly origins: Origins;
  /** The new states that take over an old one's numbers without meaning the same. */
  readonly guessed: readonly number[];
}

const identity = (length: number): number[] => Array.from({ length }, (_, i) => i);
const sourcesOf = (origins: Origins): Sources[] => origins.map((old) => new Map(old < 0 ? [] : [[old, 1]]));
const isUnchanged = ({ states, guessed }: ColumnOrigin, size: number): boolean =>
  states.length === size && guessed.size === 0 && states.every((sources, i) => sources.size === 1 && sources.has(i));

/** Carries every attribute's numbers over an edit that changed only the structure, and marks the rows that it has to make up. */
export function reshape(before: Model, after: Model, say: Say, change?: StateChange): Model {
  const [old, schema] = [schemaOf(before), schemaOf(after)];
  const remappingOf = (id: Id, had: readonly Dependency[], has: readonly Dependency[]): Remapping | undefined => {
    const oldWidth = statesOf(old.attribute(id)).length;
    const oldSizes = had.map((dependency) => old.columnStates(dependency).length);
    const own = change?.attribute === id ? change : undefined;
    const states = own?.origins ?? identity(oldWidth);
    const isReplacing = states.includes(-1) && states.filter((state) => state >= 0).length < oldWidth;
    const isGuess = isReplacing || (own?.guessed.length ?? 0) > 0;
    const columns = has.map((dependency) => columnOrigin(old, schema, had, dependency, change));
    const isSame =
      columns.length === had.length &&
      columns.every((to, i) => to.column === i && isUnchanged(to, oldSizes[i])) &&
      states.length === oldWidth &&
      states.every((state, i) => state === i);
    return isSame && !isGuess ? undefined : { oldSizes, oldWidth, columns, states, isGuess };
  };

  const averaged: string[] = [];
  const attributes = after.attributes.map((attribute): Attribute => {
    const { id, name } = attribute;
    const previous = old.attributeById.get(id);
    if (previous?.kind !== attribute.kind) return attribute;
    const [had, has] = [old.dependenciesOf(id), schema.dependenciesOf(id)];
    const remapping = remappingOf(id, had, has);
    const remapped =
      remapping && attributeKindOf(attribute).remap(attribute, remapping, old.shapeOf(id), schema.shapeOf(id));
    if (!remapping || !remapped) return attribute;
    const { misfit, averagesLost } = remapped;
    const lost = had.filter((_, i) => averagesLost && !remapping.columns.some(({ column }) => column === i));
    if (lost.length > 0) averaged.push(`${name} over ${listOf(lost.map(({ parent }) => old.attribute(parent).name))}`);
    has.forEach((now, i) => {
      const origin = remapping.columns[i];
      if (!change && origin.column >= 0 && !sameColumn(had[origin.column].aggregator, now.aggregator))
        say(describeCarrying(name, old.columnStates(had[origin.column]), schema.columnStates(now), origin, misfit));
    });
    return remapped.attribute;
  });
  if (averaged.length > 0) say(`Averaged the rows of ${listOf(averaged, 4)}.`);

  const fragments = after.fragments.map((fragment) => {
    const members = fragment.attributes.filter(
      (id) => schema.attributeById.has(id) && isProbabilistic(schema.attribute(id)),
    );
    const locals: Record<Id, LocalCpd> = {};
    for (const id of members.filter((member) => member in fragment.locals)) {
      const { dependencies, values } = fragment.locals[id];
      const has = schema.dependenciesOf(id).filter((dependency) => dependencies.includes(dependency.id));
      const had = dependencies.map((dependency) => old.dependencyById.get(dependency)!);
      const remapping = remappingOf(id, had, has);
      const remapped = remapping && remapTable(values, { values }, remapping).cpd;
      if (remapped?.unfilled)
        say(`Check the table of ${schema.attribute(id).name} local to ${fragment.name}: it has made-up rows.`);
      locals[id] = { dependencies: has.map((dependency) => dependency.id), values: remapped?.values ?? values };
    }
    return { ...fragment, attributes: members, locals };
  });
  return { ...after, attributes, fragments };
}

const sameColumn = (a: Aggregator | null, b: Aggregator | null): boolean =>
  (hasParentStates(a) && hasParentStates(b)) || (a?.kind === b?.kind && a?.state === b?.state && a?.cap === b?.cap);

function columnOrigin(
  old: Schema,
  schema: Schema,
  had: readonly Dependency[],
  now: Dependency,
  change?: StateChange,
): ColumnOrigin {
  const column = had.findIndex(({ id }) => id === now.id);
  const all = identity(schema.columnStates(now).length);
  // Under a new parent, each row is a copy that claims the parent has no effect.
  if (column < 0) return { column, states: all.map(() => new Map()), guessed: new Set(all.length > 1 ? all : []) };
  const was = had[column];
  const ofParent = change?.attribute === now.parent ? change : undefined;
  const { states } = schema.probabilistic(now.parent);
  if (hasParentStates(now.aggregator) && hasParentStates(was.aggregator)) {
    const origins = ofParent?.origins ?? identity(states.length);
    const none = now.isOptional ? [was.isOptional ? old.columnStates(was).length - 1 : -1] : [];
    return { column, states: sourcesOf([...origins, ...none]), guessed: new Set(ofParent?.guessed) };
  }
  if (!ofParent && !sameColumn(was.aggregator, now.aggregator))
    return { column, states: sourcesAcross(was, now, states, all.length), guessed: new Set() };
  const sought = now.aggregator!.state;
  const seeksAnother =
    ofParent &&
    sought !== undefined &&
    (ofParent.origins[sought] !== was.aggregator!.state || ofParent.guessed.includes(sought));
  return { column, states: sourcesOf(all), guessed: new Set(seeksAnother ? all : []) };
}

function describeCarrying(
  name: string,
  oldLabels: readonly string[],
  labels: readonly string[],
  { states }: ColumnOrigin,
  misfit: number,
): string {
  const pairs = states.flatMap((sources, i) => {
    const from = [...sources.keys()].sort((a, b) => a - b).map((state) => `"${oldLabels[state]}"`);
    return from.length > 0
      ? [`"${labels[i]}" has the ${from.length > 1 ? 'mean' : 'numbers'} of ${listOf(from, 3)}`]
      : [];
  });
  const carried = `In the table of ${name}, ${pairs.slice(0, 4).join('; ')}${pairs.length > 4 ? '; …' : '.'}`;
  return misfit > 0
    ? `${carried} A mean is off by up to ${formatNumber(misfit, 2)}, and counts as unfilled until you accept it.`
    : carried;
}
