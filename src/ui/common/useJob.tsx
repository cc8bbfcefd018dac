import { useEffect, useRef, useState, type ReactElement } from 'react';
import { requestNow, useAnswer } from '../../store/answer.ts';
import { workers, type ArgumentsOf, type ResultOf, type Ticket } from '../../store/worker-client.ts';
import type { Jobs } from '../../worker/jobs.ts';

export interface JobState<Result> {
  /** Only ever the answer to the present question. */
  readonly result?: Result;
  /** The last answer there was, for what may stay on show while it is redone. */
  readonly latest?: Result;
  readonly error?: string;
  readonly progress?: number;
  readonly isWorking: boolean;
  cancel(): void;
  retry(): void;
}

/** Keeps a job's result up to date with the answers, or with `version` if one is given. With no arguments, nothing runs. */
export function useJob<Group extends 'analysis' | 'layout', Name extends keyof Jobs[Group] & string>(
  group: Group,
  name: Name,
  args: ArgumentsOf<Group, Name> | undefined,
  version?: unknown,
): JobState<ResultOf<Group, Name>> {
  type Result = ResultOf<Group, Name>;
  const revision = useAnswer((state) => (version === undefined && args ? state.revision : 0));
  const [attempt, setAttempt] = useState(0);
  const question = args && JSON.stringify([name, args, revision, attempt]);
  const [outcome, setOutcome] = useState<{
    question?: string;
    version?: unknown;
    result?: Result;
    latest?: Result;
    error?: string;
    progress?: number;
    isDone?: boolean;
  }>({});
  const ticket = useRef<Ticket<Result>>(undefined);

  useEffect(() => {
    if (!question) return;
    const note = (change: typeof outcome): void =>
      setOutcome(({ latest }) => ({ question, version, latest, ...change }));
    const mine = (ticket.current = workers.analysis.run(
      requestNow(({ progress }) => progress !== undefined && note({ progress })),
      group,
      name,
      ...args,
    ));
    void mine.reply.then((reply) =>
      note(
        'result' in reply
          ? { result: reply.result, latest: reply.result, isDone: true }
          : { error: reply.failure.message },
      ),
    );
    return mine.cancel;
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `question` spells out the job and its arguments
  }, [question, version]);

  const { result, error, progress, isDone } =
    outcome.question === question && outcome.version === version ? outcome : ({} as typeof outcome);
  const cancel = (): void => {
    ticket.current?.cancel();
    setOutcome({ question, version, error: 'Cancelled.' });
  };
  return {
    result,
    latest: outcome.latest,
    error,
    progress,
    isWorking: question !== undefined && !isDone && !error,
    cancel,
    retry: () => setAttempt(attempt + 1),
  };
}

export function JobStatus({ job }: { job: JobState<unknown> }): ReactElement | null {
  if (!job.isWorking && !job.error) return null;
  return (
    <div className={job.error ? 'row' : 'row slow-to-show'}>
      {job.error ? (
        <p className="error grow" role="alert">
          {job.error}
        </p>
      ) : (
        <progress aria-label="Progress" value={job.progress} />
      )}
      <button className="button" onClick={job.error ? job.retry : job.cancel}>
        {job.error ? 'Try again' : 'Cancel'}
      </button>
    </div>
  );
}
