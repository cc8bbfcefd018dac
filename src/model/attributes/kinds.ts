import type { Id } from '../described.ts';
import { chance, type ChanceAttribute } from './chance.ts';
import { column, type ColumnAttribute } from './column.ts';
import type { Domain } from './domain.ts';
import type { AttributeKind } from './kind.ts';

export type Attribute = ChanceAttribute | ColumnAttribute;

export type AttributeOfKind<Name extends Attribute['kind']> = Extract<Attribute, { kind: Name }>;

/** An element of the XML is read by the first that takes it. */
export const ATTRIBUTE_KINDS: { readonly [Name in Attribute['kind']]: AttributeKind<AttributeOfKind<Name>> } = {
  chance,
  column,
};

export const attributeKindOf = ({ kind }: Attribute): AttributeKind<Attribute> =>
  ATTRIBUTE_KINDS[kind] as AttributeKind<Attribute>;

/** An attribute with states. For each object it is a variable of the ground network, and has a posterior. */
export type ProbabilisticAttribute = Extract<Attribute, Pick<Domain, 'states'>>;

export const isProbabilistic = (attribute: Attribute): attribute is ProbabilisticAttribute =>
  ATTRIBUTE_KINDS[attribute.kind].isProbabilistic;
/** For what concerns CPDs alone. */
export const isChance = (attribute: Attribute | undefined): attribute is ChanceAttribute =>
  attribute?.kind === 'chance';
/** For what concerns keys and constraints alone. */
export const isColumn = (attribute: Attribute | undefined): attribute is ColumnAttribute =>
  attribute?.kind === 'column';
export const isExist = (attribute: Attribute | undefined): boolean => isChance(attribute) && !!attribute.isExist;
export const isHidden = (attribute: Attribute | undefined): boolean => isChance(attribute) && !!attribute.isHidden;

const NO_STATES: readonly string[] = [];
export const statesOf = (attribute: Attribute | undefined): readonly string[] =>
  attribute && isProbabilistic(attribute) ? attribute.states : NO_STATES;

/** The attribute as one of another class, or of none. One that needs a class then stays in its own. */
export const inClass = (attribute: Attribute, classId: Id | null): Attribute =>
  attributeKindOf(attribute).inClass(attribute, classId);

/** It changes nothing else, so the caller must see to the numbers. */
export function withDomain(attribute: ProbabilisticAttribute, domain: Domain): ProbabilisticAttribute {
  return { ...attribute, ticks: undefined, isExist: undefined, ...domain };
}
