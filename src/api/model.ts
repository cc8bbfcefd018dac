import { InputError } from '../engine/error.ts';
import type { Model } from '../model/model.ts';
import { isProbabilistic, schemaOf } from '../model/schema.ts';
import { kindOf } from './arguments.ts';

interface Contents {
  readonly document: Model;
  /** The plain network, if it had to be put in an entity to hold a table of cases. */
  readonly unwrapped?: Model;
  readonly readMilliseconds?: number;
}

/** A model with its data, as callers hold it. It never changes, and hides the document, whose shape does. */
export class ModelHandle {
  readonly #contents: Contents;
  readonly name: string;
  /** The probabilistic attributes, under the names that queries use. */
  readonly attributes: readonly { readonly name: string; readonly states: readonly string[] }[];

  /** @internal */
  constructor(contents: Contents) {
    const { document } = (this.#contents = contents);
    const schema = schemaOf(document);
    this.name = document.name;
    this.attributes = document.attributes
      .filter(isProbabilistic)
      .map(({ id, states }) => ({ name: schema.fullName(id), states: [...states] }));
  }

  /** @internal */
  static contentsOf(model: unknown): Contents {
    if (typeof model === 'object' && model !== null && #contents in model) return model.#contents;
    throw new InputError(`The model must be the "model" that openModel or learnTables gave, not ${kindOf(model)}.`);
  }
}
