import type { Threads } from '../reasoner/chains.ts';
import type { Inquiry } from '../reasoner/inquiry.ts';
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
  /** Arrays that the next update or the reply takes along without copying. The worker loses them. */
  handOver(arrays: readonly ArrayBufferView[]): void;
  onProgress(progress: number): void;
}

/** The model with its present findings, under the page's settings. */
export function inquiryOf({ workspace, settings, threads, signal, stop, onProgress }: Context): Inquiry {
  const { method, seed, engine } = settings;
  return {
    workspace,
    question: { findings: workspace.model.findings, method, seed, settings: engine },
    control: { threads, signal, stop, onProgress },
  };
}
