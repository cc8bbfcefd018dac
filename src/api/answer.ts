import { answerQuery as answerOnDocument, type Answer } from '../reasoner/answer.ts';
import type { Query } from '../reasoner/query.ts';
import { checkOptions } from './arguments.ts';
import { HOST, type Hosted } from './host.ts';
import { ModelHandle } from './model.ts';
import { runTask, TASK_SHAPES, type TaskOptions } from './task.ts';

export type { Answer, Query };
export type AnswerOptions = TaskOptions;

/** Gives posteriors, exact or sampled, and whatever analyses the query asks for. */
export async function answerQuery(model: ModelHandle, query: Query = {}, options: AnswerOptions = {}): Promise<Answer> {
  const { document, readMilliseconds: read = 0 } = ModelHandle.contentsOf(model);
  checkOptions(options, TASK_SHAPES);
  const threads = (options as Hosted)[HOST]?.threads;
  const asked = copyOf(query);
  const answer = await runTask(options, (control) => answerOnDocument(document, asked, { ...control, threads }));
  return { ...answer, milliseconds: { read, ...answer.milliseconds } };
}

/** A caller may change the query for its next call while this one waits. One that cannot be copied is refused later. */
function copyOf(query: Query): Query {
  try {
    return structuredClone(query);
  } catch {
    return query;
  }
}
