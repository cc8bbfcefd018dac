import { InputError } from '../../engine/error.ts';
import { closure } from '../../engine/graph/dag.ts';
import { numericValues } from '../../engine/tensor/variable.ts';
import type { Parameter } from '../aggregators/kind.ts';
import { aggregatorOf, type AggregatorName } from '../aggregators/kinds.ts';
import { attributeKindOf } from '../attributes/kinds.ts';
import { newDependency } from '../create.ts';
import type { Aggregator, Dependency, Id, Model, ProbabilisticAttribute } from '../model.ts';
import {
  canHaveManyParents,
  candidatePaths,
  classesOf,
  constraintOfPath,
  pathOf,
  slotChains,
  type Path,
} from '../paths.ts';
import { isProbabilistic, schemaOf, type Schema } from '../schema.ts';
import { parseConstraint } from '../syntax.ts';
import { moved, patched, type Say } from './basics.ts';
import { reshape } from './reshape.ts';

export function aggregatorOfKind(
  kind: AggregatorName,
  parent: ProbabilisticAttribute,
  previous?: Aggregator | null,
): Aggregator {
  const usual: Record<Parameter, number> = { state: parent.states.length - 1, cap: 3 };
  return aggregatorOf(kind, (parameter) => previous?.[parameter] ?? usual[parameter]);
}

export function proposedAggregator(parent: ProbabilisticAttribute): Aggregator {
  return { kind: parent.ticks || (parent.type !== 'binary' && numericValues(parent.states)) ? 'AVG' : 'MODE' };
}

/** The paths among which the user must choose before this dependency means anything. Empty if there is no doubt. */
export function pathChoices(schema: Schema, dependency: Dependency): Path[] {
  const classes = classesOf(schema, dependency);
  if (!classes) return [];
  const chains = dependency.parent === dependency.child ? [] : slotChains(schema, ...classes);
  return chains.length === 1 ? [] : chains.length > 1 ? chains : candidatePaths(schema, ...classes);
}

/** Adds a dependency along `path`, or along the slot chain, with an aggregator if it can reach many parents. */
export function addDependency(model: Model, id: Id, parent: Id, child: Id, path: Path | undefined, say: Say): Model {
  const schema = schemaOf(model);
  const [from, to] = [schema.attribute(parent), schema.attribute(child)];
  const unfit = !isProbabilistic(from) ? from : attributeKindOf(to).takesParents ? undefined : to;
  if (unfit) throw new InputError(`A ${attributeKindOf(unfit).noun} has no probabilities, so it takes no arrows.`);
  let dependency = newDependency(parent, child, { id });
  if (path)
    dependency = { ...dependency, ...constraintOfPath(to.classId!, path), isOptional: from.classId === to.classId };
  const spell = (other: Dependency): string =>
    JSON.stringify([other.parent, pathOf(schema, other), other.constraint && !pathOf(schema, other)]);
  const isRepeat = schema
    .dependenciesOf(child)
    .some((other) => spell(other) === spell(dependency) && !other.aggregator);
  if (isRepeat) throw new InputError(`${to.name} already depends on ${from.name}.`);
  const staysOnObject = (other: Dependency): boolean =>
    !other.constraint && schema.attribute(other.parent).classId === to.classId;
  const above = (node: Id): Id[] =>
    schema
      .dependenciesOf(node)
      .filter(staysOnObject)
      .map((other) => other.parent);
  if (staysOnObject(dependency) && closure([parent], above).has(child)) {
    throw new InputError(
      `That would make a cycle: ${parent === child ? `${to.name} cannot be its own parent` : `${from.name} already depends on ${to.name}`}.`,
    );
  }
  return reshape(
    model,
    { ...model, dependencies: [...model.dependencies, withProposal(schema, dependency, say)] },
    say,
  );
}

function withProposal(schema: Schema, dependency: Dependency, say: Say): Dependency {
  const isLost = classesOf(schema, dependency) && !dependency.constraint && !pathOf(schema, dependency);
  if (dependency.aggregator || isLost || !canHaveManyParents(schema, dependency)) return dependency;
  const parent = schema.probabilistic(dependency.parent);
  const aggregator = proposedAggregator(parent);
  say(
    `There can be many values of ${parent.name}, so ${aggregator.kind} combines them. The inspector offers other aggregators.`,
  );
  return { ...dependency, aggregator };
}

export function patchDependency(model: Model, id: Id, patch: Partial<Dependency>, say: Say): Model {
  return reshape(model, { ...model, dependencies: patched(model.dependencies, id, patch) }, say);
}

/** With no path, the dependency goes back to the slot chain. */
export function setPath(model: Model, id: Id, path: Path | undefined, say: Say): Model {
  const schema = schemaOf(model);
  const dependency = schema.dependencyById.get(id)!;
  const route = path?.length
    ? constraintOfPath(schema.attribute(dependency.child).classId!, path)
    : { constraint: null, parentRole: '' };
  return patchDependency(model, id, withProposal(schema, { ...dependency, ...route }, say), say);
}

export function setConstraint(model: Model, id: Id, text: string, say: Say): Model {
  const schema = schemaOf(model);
  const constraint = parseConstraint(schema, text);
  const { parent, child, parentRole } = schema.dependencyById.get(id)!;
  const { classId } = schema.attribute(parent);
  const roles = constraint
    .flatMap(({ left, right }) => [left, right])
    .filter((ref) => ref.classId === classId)
    .map(({ role }) => role);
  // Within one class, the copy with no role is the child, so the parent is most likely another.
  const candidates = classId === schema.attribute(child).classId ? roles.filter(Boolean) : roles;
  const role = candidates.includes(parentRole) ? parentRole : (candidates[0] ?? '');
  return patchDependency(model, id, { constraint: constraint.length > 0 ? constraint : null, parentRole: role }, say);
}

export function moveParent(model: Model, child: Id, from: number, to: number, say: Say): Model {
  const order = moved(schemaOf(model).dependenciesOf(child), from, to);
  const dependencies = model.dependencies.map((dependency) =>
    dependency.child === child ? order.shift()! : dependency,
  );
  return reshape(model, { ...model, dependencies }, say);
}
