import { drive, type Work } from '../engine/work.ts';
import type { Threads } from '../reasoner/chains.ts';
import type { ConditionedNetwork } from '../reasoner/conditioned-network.ts';
import type { Workspace } from '../reasoner/workspace.ts';
import type { Settings, Update } from './protocol.ts';

/** What every job is given. */
export interface Context {
  readonly workspace: Workspace;
  readonly settings: Settings;
  readonly threads: Threads;
  /** Abandons the job. */
  readonly signal: AbortSignal;
  /** Asks sampling to end with what it has. */
  readonly stop: AbortSignal;
  tell(update: Update): void;
  onProgress(progress: number): void;
}

/** Runs an analysis on the model with its present findings. */
export async function analyse<Result>(
  context: Context,
  work: (conditioned: ConditionedNetwork) => Work<Result>,
): Promise<Result> {
  return drive(work(await conditionedOf(context)), context);
}

export function conditionedOf(context: Context): Promise<ConditionedNetwork> {
  const { workspace, settings } = context;
  return drive(workspace.condition(workspace.model.findings, settings.engine), context);
}
