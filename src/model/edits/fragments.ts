import { InputError } from '../../engine/error.ts';
import { closure } from '../../engine/graph/dag.ts';
import { tableOf } from '../cpd.ts';
import { freeName } from '../create.ts';
import type { Dependency, Id, LocalCpd, Model, ModelFragment } from '../model.ts';
import { isProbabilistic, schemaOf } from '../schema.ts';
import { checkedName, filterRecord, mapRecord, patched, quietly } from './basics.ts';
import { setCpds } from './cpds.ts';
import { remove } from './structure.ts';

export function addFragment(model: Model, id: Id, selected: readonly Id[], withAncestors: boolean): Model {
  const schema = schemaOf(model);
  const chosen = model.attributes.filter(
    (attribute) =>
      isProbabilistic(attribute) && [attribute.id, attribute.classId].some((own) => own && selected.includes(own)),
  );
  if (chosen.length === 0) throw new InputError('Select the attributes to focus on first.');
  const members = closure(
    chosen.map((attribute) => attribute.id),
    (child) => (withAncestors ? schema.dependenciesOf(child).map(({ parent }) => parent) : []),
  );
  const name = freeName('Fragment', (candidate) => model.fragments.some((other) => other.name === candidate), ' ');
  return { ...model, fragments: [...model.fragments, { id, name, attributes: [...members], locals: {} }] };
}

export function renameFragment(model: Model, id: Id, text: string): Model {
  const taken = model.fragments.filter((other) => other.id !== id).map(({ name }) => name);
  return { ...model, fragments: patched(model.fragments, id, { name: checkedName(text, taken, 'a fragment') }) };
}

export function removeFragment(model: Model, id: Id): Model {
  return { ...model, fragments: model.fragments.filter((fragment) => fragment.id !== id) };
}

export function setLocal(model: Model, fragment: ModelFragment, attribute: Id, local: LocalCpd | undefined): Model {
  const locals = local
    ? { ...fragment.locals, [attribute]: local }
    : filterRecord(fragment.locals, (id) => id !== attribute);
  return { ...model, fragments: patched(model.fragments, fragment.id, { locals }) };
}

/** The dependencies of a member whose parents the fragment leaves out. */
export function cutDependencies(model: Model, { attributes }: ModelFragment, member: Id): Dependency[] {
  return schemaOf(model)
    .dependenciesOf(member)
    .filter(({ parent }) => !attributes.includes(parent));
}

/** The members that lack a parent and have no local table to make up for it. */
export function looseEnds(model: Model, fragment: ModelFragment): Id[] {
  return fragment.attributes.filter((id) =>
    cutDependencies(model, fragment, id).some((cut) => fragment.locals[id]?.dependencies.includes(cut.id) ?? true),
  );
}

/** A start for a local CPD: the model's table, averaged over the parents that are left out. */
export function averagedLocal(model: Model, fragment: ModelFragment, member: Id): LocalCpd {
  const schema = schemaOf(
    remove(
      model,
      cutDependencies(model, fragment, member).map(({ id }) => id),
      quietly,
    ),
  );
  return {
    dependencies: schema.dependenciesOf(member).map(({ id }) => id),
    values: tableOf(schema, schema.chance(member)),
  };
}

/** The fragment as a model of its own. Ids stay as they are, so its answers can be shown beside the full model's. */
export function fragmentModel(model: Model, fragment: ModelFragment): Model {
  const { name, attributes, locals } = fragment;
  const outside = model.attributes.filter(
    (attribute) => isProbabilistic(attribute) && !attribute.isExist && !attributes.includes(attribute.id),
  );
  const replaced = model.dependencies.filter(
    ({ id, child }) => child in locals && !locals[child].dependencies.includes(id),
  );
  const part = remove(
    { ...model, fragments: [] },
    [...outside, ...replaced].map(({ id }) => id),
    quietly,
  );
  const fits = (id: Id): boolean =>
    locals[id].values.length === schemaOf(part).rowCount(id) * schemaOf(part).probabilistic(id).states.length;
  return {
    ...setCpds(
      part,
      mapRecord(filterRecord(locals, fits), ({ values }) => ({ kind: 'table', values }) as const),
    ),
    name: `${model.name}: ${name}`,
  };
}
