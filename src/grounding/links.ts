import type { LinkGroup } from '../engine/sampling/flat-network.ts';
import type { Variable } from '../engine/tensor/variable.ts';
import { recipeFor } from '../model/aggregators/kinds.ts';
import type { ModelClass } from '../model/model.ts';
import { groupBy } from '../model/schema.ts';
import { decompose } from './decompose.ts';
import type { Helpers } from './helpers.ts';
import type { Population } from './population.ts';

/** The candidate links of one n-side object, of which exactly k exist. */
export interface Links extends LinkGroup {
  readonly relationship: string;
  readonly object: string;
}

/** The ways to reach one parent: each is a list of links that must all exist. */
export type Routes = readonly (readonly Variable[])[];

export function groundLinks(
  helpers: Helpers,
  population: Population,
  relationship: ModelClass,
  exists: readonly Variable[],
): Links[] {
  const { id, name, ends, cardinality, k } = relationship;
  const end = ends[cardinality === 'n:k' ? 0 : 1];
  const { keys } = population.objects(end.entity);
  const members = keys.map((): Variable[] => []);
  population
    .objects(id)
    .links.get(end.id)!
    .forEach((object, pair) => members[object].push(exists[pair]));
  const recipe = recipeFor({ kind: 'COUNT', state: 1, cap: k + 1 }, ['0', '1'], { most: Infinity, isGated: false });
  return members.map((candidates, index) => {
    const object = `${population.schema.class(end.entity).name}[${keys[index]}]`;
    helpers.owner = `${object}.${name}`;
    const count = decompose(
      helpers,
      { shape: `links ${k}`, recipe, stateCount: 2, columnSize: k + 2, isChain: true },
      candidates,
    );
    return { members: candidates, k, count, relationship: name, object };
  });
}

/** A copy of the parent with one more state, which it takes when no route to it exists. */
export function gate(helpers: Helpers, parent: Variable, routes: Routes): Variable {
  const both = (a: Variable, b: Variable): Variable =>
    helpers.rule('and', 2, [a, b], (states) => states[0] & states[1]);
  const either = (a: Variable, b: Variable): Variable =>
    helpers.rule('or', 2, [a, b], (states) => states[0] | states[1]);
  const { size } = parent;
  if (routes.some((route) => route.length === 0))
    return helpers.rule('copy', size + 1, [parent], (states) => states[0]);
  const isReached = [...new Set(routes.map((route) => route.reduce(both)))].reduce(either);
  if (isReached === parent)
    return helpers.rule('own gate', size + 1, [parent], (states) => (states[0] === 1 ? 1 : size));
  return helpers.rule(`gate ${size}`, size + 1, [isReached, parent], (states) => (states[0] === 1 ? states[1] : size));
}

type GroupOf = (link: Variable) => Links;

/** A route with the number of the parent that it leads to. Its links are listed from the child outwards. */
interface Lead {
  readonly parent: number;
  readonly route: readonly Variable[];
}

/** What the link constraints say of the number of parents. In doubt it errs towards the wider range. */
export function parentBounds(parents: readonly Routes[], groupOf: GroupOf): { isCertain: boolean; most: number } {
  const leads = parents.flatMap((routes, parent) => routes.map((route) => ({ parent, route })));
  return { isCertain: alwaysArrives(leads, groupOf), most: Math.min(parents.length, mostReached(leads, groupOf)) };
}

/** Some link that leads on must exist when the others of its group are too few to make up k. */
function alwaysArrives(leads: readonly Lead[], groupOf: GroupOf): boolean {
  if (leads.some(({ route }) => route.length === 0)) return true;
  return branches(leads, groupOf).some(
    ([{ members, k }, onward]) => members.length - onward.filter((next) => alwaysArrives(next, groupOf)).length < k,
  );
}

function mostReached(leads: readonly Lead[], groupOf: GroupOf): number {
  const reached = new Set(leads.filter(({ route }) => route.length === 0).map(({ parent }) => parent));
  let total = reached.size;
  for (const [{ k }, onward] of branches(
    leads.filter(({ parent }) => !reached.has(parent)),
    groupOf,
  )) {
    const counts = onward.map((next) => mostReached(next, groupOf)).sort((a, b) => b - a);
    for (const count of counts.slice(0, k)) total += count;
  }
  return total;
}

/** For each group that holds some lead's first link, what remains of the leads behind each such link. */
function branches(leads: readonly Lead[], groupOf: GroupOf): [Links, Lead[][]][] {
  const byLink = groupBy(leads, ({ route }) => route[0]);
  const stepOn = (link: Variable): Lead[] =>
    byLink.get(link)!.map(({ parent, route }) => ({ parent, route: route.slice(1) }));
  return [...groupBy(byLink.keys(), groupOf)].map(([group, links]) => [group, links.map(stepOn)]);
}
