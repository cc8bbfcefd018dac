import type { DataTable } from '../data/table.ts';
import type { Id, Model, Subject } from '../model/model.ts';
import type { Problem } from '../model/problems.ts';
import type { Method } from '../reasoner/solve.ts';
import type { Beliefs, ClassObjects } from '../reasoner/views/beliefs.ts';
import type { EngineSettings } from '../reasoner/workspace.ts';

export interface Settings {
  readonly method: Method;
  readonly seed: number;
  readonly engine: EngineSettings;
}

/** What changed since the last patch. An attribute or a table that did not is sent as its id, or as null. */
export interface ModelPatch {
  readonly parts: Partial<Omit<Model, 'attributes' | 'tables'>>;
  readonly attributes?: readonly (Model['attributes'][number] | Id)[];
  readonly tables?: Readonly<Record<Id, DataTable | null>>;
}

/** What a job tells while it runs. */
export interface Update {
  readonly progress?: number;
  readonly objects?: Readonly<Record<Id, ClassObjects>>;
  readonly estimate?: Beliefs;
  readonly logLikelihood?: number;
}

export interface Failure {
  readonly message: string;
  readonly problems?: readonly Problem[];
  /** The findings that cannot hold together. */
  readonly conflict?: readonly Subject[];
}

/** Errors cross as values, since cloning would strip them of their fields. */
export type Reply<Result> = { readonly result: Result } | { readonly failure: Failure };

/** Cloning a large table on every click would stall the page, so only changes are sent. */
export function patchBetween(before: Model | undefined, after: Model): ModelPatch {
  const { attributes, tables, ...rest } = after;
  const known = new Set(before?.attributes);
  return {
    parts: Object.fromEntries(Object.entries(rest).filter(([key, value]) => value !== before?.[key as keyof Model])),
    attributes:
      attributes === before?.attributes
        ? undefined
        : attributes.map((attribute) => (known.has(attribute) ? attribute.id : attribute)),
    tables:
      tables === before?.tables
        ? undefined
        : Object.fromEntries(
            Object.entries(tables).map(([id, table]) => [id, table === before?.tables[id] ? null : table]),
          ),
  };
}

export function applyPatch(model: Model, { parts, attributes, tables }: ModelPatch): Model {
  const known = new Map(attributes && model.attributes.map((attribute) => [attribute.id, attribute]));
  return {
    ...model,
    ...parts,
    attributes: attributes?.map((item) => (typeof item === 'string' ? known.get(item)! : item)) ?? model.attributes,
    tables: tables
      ? Object.fromEntries(Object.entries(tables).map(([id, table]) => [id, table ?? model.tables[id]]))
      : model.tables,
  };
}
