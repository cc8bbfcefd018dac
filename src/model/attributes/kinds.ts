import type { Id } from '../described.ts';
import type { ChanceAttribute } from './chance.ts';
import type { ColumnAttribute } from './column.ts';
import type { Domain } from './domain.ts';

export type Attribute = ChanceAttribute | ColumnAttribute;

const ATTRIBUTE_KINDS: Record<Attribute['kind'], { isProbabilistic: boolean }> = {
  chance: { isProbabilistic: true },
  column: { isProbabilistic: false },
};

/** An attribute with states. For each object it is a variable of the ground network, and has a posterior. */
export type ProbabilisticAttribute = Extract<Attribute, Pick<Domain, 'states'>>;

export const isProbabilistic = (attribute: Attribute): attribute is ProbabilisticAttribute =>
  ATTRIBUTE_KINDS[attribute.kind].isProbabilistic;
export const isChance = (attribute: Attribute | undefined): attribute is ChanceAttribute =>
  attribute?.kind === 'chance';
export const isColumn = (attribute: Attribute | undefined): attribute is ColumnAttribute =>
  attribute?.kind === 'column';
export const isExist = (attribute: Attribute | undefined): boolean => isChance(attribute) && !!attribute.isExist;
export const isHidden = (attribute: Attribute | undefined): boolean => isChance(attribute) && !!attribute.isHidden;

const NO_STATES: readonly string[] = [];
export const statesOf = (attribute: Attribute | undefined): readonly string[] =>
  attribute && isProbabilistic(attribute) ? attribute.states : NO_STATES;

/** The attribute as one of another class, or of none. A plain column needs a class, and else stays in its own. */
export function inClass(attribute: Attribute, classId: Id | null): Attribute {
  return isColumn(attribute)
    ? { ...attribute, classId: classId ?? attribute.classId }
    : { ...attribute, classId, isExist: undefined };
}

/** It changes nothing else, so the caller must see to the numbers. */
export function withDomain(attribute: ProbabilisticAttribute, domain: Domain): ProbabilisticAttribute {
  return { ...attribute, ticks: undefined, isExist: undefined, ...domain };
}
