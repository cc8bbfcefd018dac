import { deterministic, type DeterministicCpd } from './deterministic.ts';
import type { CpdKind, TableCpd } from './kind.ts';
import { noisyMax, type NoisyMaxCpd } from './noisy-max.ts';
import { none } from './none.ts';
import { table } from './table.ts';

/** Null until a number is given. */
export type Cpd = null | TableCpd | DeterministicCpd | NoisyMaxCpd;

export type CpdName = 'none' | NonNullable<Cpd>['kind'];
export type CpdNamed<Name extends CpdName> = Name extends 'none' ? null : Extract<Cpd, { kind: Name }>;

/** In the order of the menu. A file that holds two for one attribute is read as the later. */
export const CPD_KINDS: { readonly [Name in CpdName]: CpdKind<CpdNamed<Name>> } = {
  none,
  table,
  deterministic,
  noisyMax,
};

export const CPD_NAMES = Object.keys(CPD_KINDS) as readonly CpdName[];
export const cpdNameOf = (cpd: Cpd): CpdName => (cpd === null ? 'none' : cpd.kind);
export const cpdKindOf = (cpd: Cpd): CpdKind<Cpd> => CPD_KINDS[cpdNameOf(cpd)];
