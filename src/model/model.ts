import type { DataTable } from '../data/table.ts';
import type { Aggregator } from './aggregators/kinds.ts';
import type { Attribute } from './attributes/kinds.ts';
import type { Described, Id } from './described.ts';

export type { ChanceAttribute } from './attributes/chance.ts';
export type { ColumnAttribute } from './attributes/column.ts';
export type { Attribute, ProbabilisticAttribute } from './attributes/kinds.ts';
export type { Aggregator, Described, Id };

/** A document. It is plain data and never changed: an edit gives a new one that shares what it left alone. */
export interface Model {
  readonly name: string;
  readonly note: string;
  readonly classes: readonly ModelClass[];
  readonly attributes: readonly Attribute[];
  /** Their order is the order of each child's parents. */
  readonly dependencies: readonly Dependency[];
  /** By class. Where no linked class has a table, sample objects stand in. */
  /** By class. A column goes by the id of an attribute or an end, or by `KEY` for a key that is no attribute. */
  readonly tables: Readonly<Record<Id, DataTable>>;
  readonly findings: readonly Finding[];
  readonly scenarios: readonly Scenario[];
  readonly fragments: readonly ModelFragment[];
  readonly notes: readonly CanvasNote[];
  /** By class, attribute or note. An attribute of a class is placed relative to it. */
  readonly layout: Readonly<Record<Id, Placement>>;
}

export const CARDINALITIES = ['m:n', '1:n', 'n:1', '1:1', 'n:k', 'k:n'] as const;
export type Cardinality = (typeof CARDINALITIES)[number];

export interface ModelClass extends Described {
  readonly kind: 'entity' | 'relationship';
  /** Empty for an entity. */
  readonly ends: readonly End[];
  readonly cardinality: Cardinality;
  /** The links of each n-side object, when the relationship is uncertain. */
  readonly k: number;
}

export interface End {
  readonly id: Id;
  readonly entity: Id;
  /** Empty when the column is named as the entity's key. */
  readonly column: string;
}

/** One copy of a class in a join. The copy with no role of the child's class is the child object. */
export interface Instance {
  readonly classId: Id;
  readonly role: string;
}

/** Stands for a class's key wherever a column's id can. */
export const KEY = 'pk';

export interface ColumnRef extends Instance {
  /** `KEY`, an end's id, or a plain attribute's id. */
  readonly column: Id;
}

export interface Condition {
  readonly left: ColumnRef;
  readonly right: ColumnRef;
  readonly isEqual: boolean;
}

export interface Dependency {
  readonly id: Id;
  /** Empty when the user gave none. */
  readonly name: string;
  readonly parent: Id;
  readonly parentRole: string;
  readonly child: Id;
  /** Null for the slot chain. */
  readonly constraint: readonly Condition[] | null;
  readonly aggregator: Aggregator | null;
  readonly isOptional: boolean;
}

/** One object's attribute, or that attribute of every object. */
export interface Subject {
  readonly attribute: Id;
  /** The object's key. Null for every object, and for an attribute of no class. */
  readonly object: string | null;
}

export type Claim =
  | { readonly kind: 'state' | 'do'; readonly state: number }
  | { readonly kind: 'likelihood' | 'excluded'; readonly weights: readonly number[] }
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'range'; readonly low: number; readonly high: number }
  | { readonly kind: 'ignore' };

export type Finding = Subject & Claim;

export interface Scenario {
  readonly id: Id;
  readonly name: string;
  readonly findings: readonly Finding[];
}

export interface LocalCpd {
  /** The dependencies that it keeps: none for a marginal. */
  readonly dependencies: readonly Id[];
  readonly values: Float64Array;
}

export interface ModelFragment {
  readonly id: Id;
  readonly name: string;
  readonly attributes: readonly Id[];
  readonly locals: Readonly<Record<Id, LocalCpd>>;
}

export interface CanvasNote {
  readonly id: Id;
  readonly text: string;
}

export interface Placement {
  readonly x: number;
  readonly y: number;
  readonly isCollapsed?: boolean;
}
