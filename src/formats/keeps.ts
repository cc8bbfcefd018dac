import { cpdNameOf, type CpdName } from '../model/cpds/kinds.ts';
import { madeUpRows } from '../model/made-up.ts';
import type { Model } from '../model/model.ts';
import { isChance, isProbabilistic } from '../model/schema.ts';

/**
 * What a format holds of a model, in the words of the table in docs/formats.md. "Read" is understood but never written,
 * and "for Relata" is written where other tools pass over it.
 */
export interface Keeps {
  /** A format that has them "unrolled" is given the ground network to write. */
  readonly classes: 'yes' | 'unrolled' | 'no';
  readonly variableNames: 'any' | 'identifiers' | 'unique identifiers' | 'numbered' | 'read';
  readonly stateNames: 'any' | 'identifiers' | 'numbered' | 'read';
  readonly positions: 'yes' | 'for Relata' | 'read' | 'no';
  readonly descriptions: 'yes' | 'for Relata' | 'read' | 'no';
  readonly noisyMax: 'yes' | 'as a table' | 'read' | 'no';
  readonly intervals: 'yes' | 'as states' | 'read';
  readonly findings: 'yes' | 'observed states' | 'one set' | 'read' | 'no';
  readonly notes: 'yes' | 'read' | 'no';
  readonly fragments: 'yes' | 'no';
  readonly unfilledRows: 'yes' | 'no';
}

interface Feature {
  readonly title: string;
  /** What to tell of a model that is written without it. Absent where the writer tells, name by name. */
  readonly loss?: (model: Model) => string | false | undefined;
}

/** The feature that a kind of CPD needs. Null where its full table loses no number. */
const CPD_FEATURES: Record<CpdName, keyof Keeps | null> = {
  none: null,
  table: null,
  deterministic: null,
  noisyMax: 'noisyMax',
};

const hasCpdsOf = ({ attributes }: Model, feature: keyof Keeps): boolean =>
  attributes.filter(isChance).some(({ cpd }) => CPD_FEATURES[cpdNameOf(cpd)] === feature);

export const FEATURES: Record<keyof Keeps, Feature> = {
  classes: { title: 'Classes and data' },
  variableNames: { title: 'Variable names' },
  stateNames: { title: 'State names' },
  positions: {
    title: 'Positions',
    loss: ({ layout }) => Object.keys(layout).length > 0 && 'This format holds no positions.',
  },
  descriptions: {
    title: 'Labels and comments',
    loss: (model) =>
      model.attributes.some(({ label, note }) => label || note) && 'This format holds no labels or comments.',
  },
  noisyMax: {
    title: 'Noisy-MAX',
    loss: (model) => hasCpdsOf(model, 'noisyMax') && 'Noisy-MAX CPDs were written out as full tables.',
  },
  intervals: {
    title: 'Intervals',
    loss: (model) =>
      model.attributes.filter(isProbabilistic).some(({ ticks }) => ticks) &&
      'Discretized variables were written with their intervals as plain states.',
  },
  findings: {
    title: 'Findings and scenarios',
    loss: ({ findings, scenarios }) =>
      findings.length + scenarios.length > 0 && 'This format holds no findings or scenarios.',
  },
  notes: {
    title: 'Notes on the canvas',
    loss: ({ notes }) => notes.length > 0 && 'This format holds no notes on the canvas.',
  },
  fragments: { title: 'Fragments', loss: ({ fragments }) => fragments.length > 0 && 'This format holds no fragments.' },
  unfilledRows: { title: 'Marks on unfilled rows', loss: (model) => madeUpRows(model)[0] },
};

const NOT_WRITTEN: readonly Keeps[keyof Keeps][] = ['no', 'read', 'as a table', 'as states'];

/** What a format has no place for. Unrolling drops some things and adds others, so both forms are looked at. */
export function lossesOf(keeps: Keeps, original: Model, written: Model): string[] {
  return (Object.keys(FEATURES) as (keyof Keeps)[])
    .filter((feature) => NOT_WRITTEN.includes(keeps[feature]))
    .flatMap((feature) => FEATURES[feature].loss?.(original) || FEATURES[feature].loss?.(written) || []);
}
