import { InputError } from '../../engine/error.ts';
import { Members } from '../../engine/network/members.ts';
import { tableOf } from '../cpd.ts';
import { freeName } from '../create.ts';
import type { Dependency, Id, LocalCpd, Model, ModelFragment } from '../model.ts';
import { isProbabilistic, schemaOf } from '../schema.ts';
import { checkedName, filterRecord, mapRecord, patched, quietly } from './basics.ts';
import { setCpds } from './cpds.ts';
import { remove } from './structure.ts';

/** An attribute's family is its dependencies. All its objects share it, so a member stands for all of them. */
type Family = Pick<LocalCpd, 'dependencies'>;
type AttributeMembers = Members<Id, Family, LocalCpd>;
type StoredMembers = Pick<ModelFragment, 'attributes' | 'locals'>;

function membersOf(model: Model, { attributes, locals }: StoredMembers): AttributeMembers {
  const schema = schemaOf(model);
  const members = new Members<Id, Family, LocalCpd>({
    familyOf: (attribute) => ({ dependencies: schema.dependenciesOf(attribute).map(({ id }) => id) }),
    parentsIn: ({ dependencies }) => dependencies.map((id) => schema.dependencyById.get(id)!.parent),
  });
  for (const id of attributes) members.setLocal(id, locals[id]);
  return members;
}

function stored(members: AttributeMembers): StoredMembers {
  const attributes = members.nodes();
  const locals = attributes.filter((id) => members.localOf(id)).map((id) => [id, members.localOf(id)!] as const);
  return { attributes, locals: Object.fromEntries(locals) };
}

export function addFragment(model: Model, id: Id, selected: readonly Id[], withAncestors: boolean): Model {
  const chosen = model.attributes.filter(
    (attribute) =>
      isProbabilistic(attribute) && [attribute.id, attribute.classId].some((own) => own && selected.includes(own)),
  );
  if (chosen.length === 0) throw new InputError('Select the attributes to focus on first.');
  const ids = chosen.map((attribute) => attribute.id);
  const empty = membersOf(model, { attributes: [], locals: {} });
  const members = withAncestors ? empty.addWithAncestors(ids) : empty.add(ids);
  const name = freeName('Fragment', (candidate) => model.fragments.some((other) => other.name === candidate), ' ');
  return { ...model, fragments: [...model.fragments, { id, name, ...stored(members) }] };
}

export function renameFragment(model: Model, id: Id, text: string): Model {
  const taken = model.fragments.filter((other) => other.id !== id).map(({ name }) => name);
  return { ...model, fragments: patched(model.fragments, id, { name: checkedName(text, taken, 'a fragment') }) };
}

export function removeFragment(model: Model, id: Id): Model {
  return { ...model, fragments: model.fragments.filter((fragment) => fragment.id !== id) };
}

export function setLocal(model: Model, fragment: ModelFragment, attribute: Id, local: LocalCpd | undefined): Model {
  const members = membersOf(model, fragment).setLocal(attribute, local);
  return { ...model, fragments: patched(model.fragments, fragment.id, stored(members)) };
}

/** The dependencies of a member whose parents the fragment leaves out. */
export function cutDependencies(model: Model, { attributes }: ModelFragment, member: Id): Dependency[] {
  return schemaOf(model)
    .dependenciesOf(member)
    .filter(({ parent }) => !attributes.includes(parent));
}

/** The members that lack a parent and have no local table to make up for it. */
export function incompleteMembers(model: Model, fragment: ModelFragment): Id[] {
  const members = membersOf(model, fragment);
  return members.nodes().filter((id) => members.missingParents(id).length > 0);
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
  const { name, locals } = fragment;
  const members = membersOf(model, fragment);
  const outside = model.attributes.filter(
    (attribute) => isProbabilistic(attribute) && !attribute.isExist && !members.has(attribute.id),
  );
  const replaced = model.dependencies.filter(
    ({ id, child }) => members.localOf(child)?.dependencies.includes(id) === false,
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
