import type { Variable } from '../engine/tensor/variable.ts';
import { AGGREGATORS, overNoObjects, recipeFor } from '../model/aggregators/kinds.ts';
import type { Crowd, Recipe } from '../model/aggregators/recipe.ts';
import type { Dependency, Id } from '../model/model.ts';
import type { Problem } from '../model/problems.ts';
import { hasParentStates } from '../model/schema.ts';
import { decompose, helperCount, mixture, type Aggregate } from './decompose.ts';
import type { Helpers } from './helpers.ts';
import type { Join } from './join.ts';
import { gate, parentBounds, type Links, type Routes } from './links.ts';
import type { Population } from './population.ts';

export interface GrounderContext {
  readonly population: Population;
  readonly helpers: Helpers;
  variable(attribute: Id, object: number): Variable;
  groupOf(link: Variable): Links;
}

/** Grounds one dependency: for each child object, the variable whose state picks the row of the child's CPD. */
export class DependencyGrounder {
  private readonly size: number;
  /** The instances of uncertain relationships that the join passes through, with their `exist` attributes. */
  private readonly gates: { instance: number; exist: Id }[];
  private readonly recipes = new Map<string, Recipe>();
  /** The parents that counting found, kept until they are grounded so that the join runs once. */
  private readonly counted = new Map<number, number[]>();
  private readonly faults = new Map<'add-aggregator' | 'allow-no-parent', { first: string; count: number }>();

  constructor(
    private readonly context: GrounderContext,
    private readonly dependency: Dependency,
    private readonly join: Join,
  ) {
    const { schema } = context.population;
    this.size = schema.columnStates(dependency).length;
    this.gates = join.outwards().flatMap((instance) => {
      const exist = schema.existOf(join.instances[instance].classId)?.id;
      const isParentItself = instance === join.parent && exist === dependency.parent;
      return exist && instance !== join.child && !isParentItself ? [{ instance, exist }] : [];
    });
  }

  /** The helpers that `variableFor` will add, without making them. Through uncertain links it can be more. */
  helpersFor(object: number): number {
    const { aggregator, isOptional } = this.dependency;
    const { join, gates } = this;
    if (gates.length > 0) {
      const parents = new Set<number>();
      let longRoutes = 0;
      join.forEachMatch(join.child, object, (binding) => {
        parents.add(join.parent < 0 ? 0 : binding[join.parent]);
        if (binding[gates[0].instance] !== binding[gates[gates.length - 1].instance]) longRoutes++;
      });
      // Each candidate has a gate and a place in a chain, and a route through several links needs their conjunction.
      return Math.max(1, 2 * parents.size - 1 + longRoutes);
    }
    if (!aggregator) return Number(isOptional);
    const matches = join.matches(join.child, object, join.parent);
    this.counted.set(object, matches);
    if (matches.length === 0) return 1;
    return this.needsRecipe(matches.length)
      ? helperCount(this.aggregateOf({ most: matches.length, isGated: false }), matches.length)
      : matches.length - 1 + Number(isOptional);
  }

  variableFor(object: number): Variable {
    const { context, dependency, join, size } = this;
    const { aggregator } = dependency;
    if (this.gates.length > 0) return this.gatedVariableFor(object);
    const matches = this.counted.get(object) ?? join.matches(join.child, object, join.parent);
    this.counted.delete(object);
    const parents = matches.map((match) => context.variable(dependency.parent, match));
    this.check(object, parents.length > 0, parents.length);
    if (parents.length === 0 || (parents.length > 1 && !aggregator)) return this.noParent();
    if (this.needsRecipe(parents.length))
      return decompose(context.helpers, this.aggregateOf({ most: parents.length, isGated: false }), parents);
    const one = mixture(context.helpers, parents);
    return one.size === size ? one : context.helpers.rule('copy', size, [one], (states) => states[0]);
  }

  /** One problem of each kind, naming the first object that has it. */
  problems(): Problem[] {
    const name = this.context.population.schema.dependencyName(this.dependency);
    return [...this.faults].map(([fix, { first, count }]) => {
      const who = count > 1 ? `${first} (and ${count - 1} more)` : first;
      const verb = this.gates.length > 0 ? 'can have' : 'has';
      const message =
        fix === 'add-aggregator'
          ? `${who} ${verb} several parents through the dependency ${name}, which needs an aggregator.`
          : `${who} ${verb} no parent through the dependency ${name}, which is not optional.`;
      return { severity: 'error', subject: this.dependency.id, fix, message };
    });
  }

  private gatedVariableFor(object: number): Variable {
    const { context, dependency, join } = this;
    const found = new Map<number, Variable[][]>();
    join.forEachMatch(join.child, object, (binding) => {
      const parent = join.parent < 0 ? 0 : binding[join.parent];
      const route = [...new Set(this.gates.map(({ instance, exist }) => context.variable(exist, binding[instance])))];
      if (!found.get(parent)?.push(route)) found.set(parent, [route]);
    });
    const candidates: [number, Routes][] = [...found].sort(([a], [b]) => a - b);
    const { isCertain, most } = parentBounds([...found.values()], (link) => context.groupOf(link));
    this.check(object, isCertain, most);
    if (candidates.length === 0) return this.noParent();
    const gated = candidates.map(([parent, routes]) =>
      gate(context.helpers, context.variable(dependency.parent, parent), routes),
    );
    return decompose(context.helpers, this.aggregateOf({ most, isGated: true }), gated);
  }

  private needsRecipe(parents: number): boolean {
    const { aggregator } = this.dependency;
    return !hasParentStates(aggregator) || (parents > 1 && !AGGREGATORS[aggregator!.kind].picksOne);
  }

  private aggregateOf(crowd: Crowd): Aggregate {
    const { id, parent, aggregator } = this.dependency;
    const { states } = this.context.population.schema.probabilistic(parent);
    const shape = `${id} ${crowd.most}`;
    // Among one parent at most, every aggregator with the parent's states gives that parent's state.
    const effective = crowd.most === 1 && hasParentStates(aggregator) ? null : aggregator;
    const recipe = this.recipes.get(shape) ?? this.recipes.set(shape, recipeFor(effective, states, crowd)).get(shape)!;
    return { shape, recipe, stateCount: states.length, columnSize: this.size, isChain: crowd.isGated };
  }

  private noParent(): Variable {
    const state = overNoObjects(this.dependency.aggregator) ?? this.size - 1;
    return this.context.helpers.rule(`constant ${state}`, this.size, [], () => state);
  }

  private check(object: number, hasParent: boolean, most: number): void {
    const { aggregator, isOptional, child } = this.dependency;
    const note = (fix: 'add-aggregator' | 'allow-no-parent'): void => {
      const { first = this.context.variable(child, object).name, count = 0 } = this.faults.get(fix) ?? {};
      this.faults.set(fix, { first, count: count + 1 });
    };
    if (most > 1 && !aggregator) note('add-aggregator');
    if (!hasParent && !isOptional && hasParentStates(aggregator)) note('allow-no-parent');
  }
}
