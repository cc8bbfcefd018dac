import { listOf } from '../engine/error.ts';
import { cpdKindOf } from './cpds/kinds.ts';
import type { ChanceAttribute } from './model.ts';
import { isChance, type Schema } from './schema.ts';

// An attribute's CPD, whatever its kind. An array may be the model's own, so it must not be changed.

/** The CPD written out in full. */
export const tableOf = (schema: Schema, { id, cpd }: ChanceAttribute): Float64Array =>
  cpdKindOf(cpd).expand(cpd, schema.shapeOf(id));

/** The rows that the user edits: those of the table, or the kind's parameters. */
export const editableRows = (schema: Schema, { id, cpd }: ChanceAttribute): Float64Array =>
  cpdKindOf(cpd).rows(cpd, schema.shapeOf(id));

/** Whether the ground network holds the CPD as its full table, so that a cell of one is a cell of the other. */
export const isOneTable = (schema: Schema, { id, cpd }: ChanceAttribute): boolean =>
  cpdKindOf(cpd).isOneTable(schema.shapeOf(id));

/** The kinds among these attributes' CPDs, in words: "deterministic and noisy-MAX". */
export const listKinds = (attributes: readonly ChanceAttribute[]): string =>
  listOf([...new Set(attributes.map(({ cpd }) => cpdKindOf(cpd).noun))]);

export const parametricAttributes = ({ attributes }: Schema): ChanceAttribute[] =>
  attributes.filter(isChance).filter(({ cpd }) => cpdKindOf(cpd).isParametric);
