import { useEffect, useRef, useState } from 'react';
import { requestNow } from '../../store/answer.ts';
import { currentModel } from '../../store/document.ts';
import { workers, type ArgumentsOf, type ResultOf, type Ticket } from '../../store/worker-client.ts';
import type { Update } from '../../worker/protocol.ts';
import type { JobState } from '../common/useJob.tsx';

type Name = 'learn' | 'generate';

/** A job that the user starts, and whose result changes the model. Closing its dialog cancels it. */
export function useTask<Job extends Name>(
  name: Job,
  onResult: (result: ResultOf<'analysis', Job>) => void,
  onUpdate?: (update: Update) => void,
): JobState<never> & { start(...args: ArgumentsOf<'analysis', Job>): void } {
  const [state, setState] = useState<{ isWorking: boolean; progress?: number; error?: string }>({ isWorking: false });
  const ticket = useRef<Ticket<ResultOf<'analysis', Job>>>(undefined);
  useEffect(() => () => ticket.current?.cancel(), []);
  const idle = (): void => setState({ isWorking: false });
  const start = (...args: ArgumentsOf<'analysis', Job>): void => {
    setState({ isWorking: true });
    const request = requestNow((update) => {
      if (update.progress !== undefined) setState({ isWorking: true, progress: update.progress });
      onUpdate?.(update);
    });
    ticket.current = workers.analysis.run(request, 'analysis', name, ...args);
    void ticket.current.reply.then((reply) => {
      const error =
        'failure' in reply
          ? reply.failure.message
          : currentModel() !== request.model
            ? 'The model changed in the meantime.'
            : undefined;
      setState({ isWorking: false, error });
      if (!error && 'result' in reply) onResult(reply.result);
    });
  };
  const cancel = (): void => {
    ticket.current?.cancel();
    idle();
  };
  return { ...state, start, cancel, retry: idle };
}
