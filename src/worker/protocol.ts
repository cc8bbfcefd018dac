import type { Id, Model, Subject } from '../model/model.ts';
import type { Problem } from '../model/problems.ts';
import type { Method } from '../reasoner/solve.ts';
import type { Beliefs, ClassObjects } from '../reasoner/views/beliefs.ts';
import type { EngineSettings } from '../reasoner/workspace.ts';
import { applyPatch, patchBetween, type ModelPatch } from './model-patch.ts';

export interface Settings {
  readonly method: Method;
  readonly seed: number;
  readonly engine: EngineSettings;
}

/** What a job tells while it runs. */
export interface Update {
  readonly progress?: number;
  readonly objects?: Readonly<Record<Id, ClassObjects>>;
  readonly estimate?: Beliefs;
  readonly logLikelihood?: number;
}

export interface Failure {
  /** The name of the `InputError`, or of its kind. Absent when the input is not at fault. */
  readonly name?: string;
  readonly message: string;
  readonly problems?: readonly Problem[];
  /** The findings that cannot hold together. */
  readonly conflict?: readonly Subject[];
}

/** Errors cross as values, since cloning would strip them of their fields. */
export type Reply<Result> = { readonly result: Result } | { readonly failure: Failure };

/** A reply on its way. A result's `model` goes as a patch on the job's, so what the page has does not come back. */
export type PackedReply = Reply<unknown> | { readonly result: object; readonly patch: ModelPatch };

export function packResult(result: unknown, given: Model): PackedReply {
  const { model, ...rest } = (result instanceof Object && 'model' in result ? result : {}) as { model?: Model };
  return model ? { result: rest, patch: patchBetween(given, model) } : { result };
}

export function unpackReply(reply: PackedReply, given: Model): Reply<unknown> {
  return 'patch' in reply ? { result: { ...reply.result, model: applyPatch(given, reply.patch) } } : reply;
}
