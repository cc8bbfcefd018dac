import { AVG } from './average.ts';
import { MAX, MIN } from './extremes.ts';
import { commonerOf, scaleOf, type AggregatorKind, type Parameter, type Probe, type Scale } from './kind.ts';
import { MEDIAN } from './median.ts';
import { MIXTURE } from './mixture.ts';
import { MODE } from './mode.ts';
import { EXISTS, FORALL } from './quantifiers.ts';
import type { Crowd, Recipe } from './recipe.ts';
import { COUNT, SUM } from './totals.ts';

/** In the order of the menu. */
const TABLE = { AVG, MODE, MEDIAN, MIN, MAX, MIXTURE, EXISTS, FORALL, COUNT, SUM };

export type AggregatorName = keyof typeof TABLE;
export const AGGREGATOR_NAMES = Object.keys(TABLE) as readonly AggregatorName[];
export const AGGREGATORS: Readonly<Record<AggregatorName, AggregatorKind<Parameter>>> = TABLE;

type Given<Taken extends Parameter> = Readonly<
  Record<Taken, number> & Partial<Record<Exclude<Parameter, Taken>, undefined>>
>;

/** An aggregator's name, with exactly the parameters that it takes. */
export type Aggregator = {
  [Name in AggregatorName]: { readonly kind: Name } & Given<(typeof TABLE)[Name]['parameters'][number]>;
}[AggregatorName];

/** Asks `valueOf` for each parameter that this aggregator takes. */
export function aggregatorOf(
  kind: AggregatorName,
  valueOf: (parameter: Parameter, position: number) => number,
): Aggregator {
  const given = AGGREGATORS[kind].parameters.map((parameter, i) => [parameter, valueOf(parameter, i)]);
  return { kind, ...Object.fromEntries(given) } as Aggregator;
}

export const withParameter = (aggregator: Aggregator, changed: Parameter, value: number): Aggregator =>
  aggregatorOf(aggregator.kind, (parameter) => (parameter === changed ? value : aggregator[parameter]!));

/** A kind reads only the parameters that it lists, and the type promises those. */
const givenTo = (aggregator: Aggregator) => aggregator as Record<Parameter, number>;

// Below, null stands for a dependency with no aggregator, which passes on the state of its one parent.

export const hasParentStates = (aggregator: Aggregator | null): boolean =>
  !aggregator || !AGGREGATORS[aggregator.kind].column;

/** Undefined where the column has the parent's states. */
export const ownStates = (aggregator: Aggregator | null): readonly string[] | undefined =>
  aggregator ? AGGREGATORS[aggregator.kind].column?.states(givenTo(aggregator)) : undefined;

export const overNoObjects = (aggregator: Aggregator | null): number | undefined =>
  aggregator ? AGGREGATORS[aggregator.kind].column?.overNoObjects : undefined;

export function recipeFor(aggregator: Aggregator | null, states: readonly string[], crowd: Crowd): Recipe {
  // The highest of one is that one.
  const used = aggregator ?? { kind: 'MAX' };
  return AGGREGATORS[used.kind].recipe(scaleOf(states), crowd, givenTo(used));
}

export const resultOf = (aggregator: Aggregator | null, probe: Probe, scale: Scale): number =>
  aggregator ? AGGREGATORS[aggregator.kind].resultOf(probe, scale, givenTo(aggregator)) : commonerOf(probe);
