import { create } from 'zustand';
import { checkModel } from '../model/checks.ts';
import { missingData, sampleClasses } from '../model/missing-data.ts';
import type { Id, Model } from '../model/model.ts';
import type { Problem } from '../model/problems.ts';
import { isProbabilistic, statesOf } from '../model/schema.ts';
import type { Beliefs, ClassObjects } from '../reasoner/views/beliefs.ts';
import { revised } from '../reasoner/views/revision.ts';
import type { Failure, Update } from '../worker/protocol.ts';
import { currentModel, useDocument } from './document.ts';
import { workers, type Request, type Ticket } from './worker-client.ts';
import { useView } from './view.ts';

export interface AnswerState {
  /** Grows with every change that can alter an answer. */
  readonly revision: number;
  /** The latest, which may be out of date. */
  readonly beliefs?: Beliefs;
  /** The answer before the last change. */
  readonly previous?: Beliefs;
  /** Whether `beliefs` answers the present revision. */
  readonly isCurrent: boolean;
  readonly isWorking: boolean;
  /** The answer has been awaited for longer than a blink. Fading the old bars any sooner would make them flicker. */
  readonly isOverdue: boolean;
  readonly progress?: number;
  readonly milliseconds?: number;
  readonly objects: Readonly<Record<Id, ClassObjects>>;
  readonly problems: readonly Problem[];
  readonly failure?: Failure;
}

export const useAnswer = create<AnswerState>(() => ({
  revision: 0,
  isCurrent: false,
  isWorking: false,
  isOverdue: false,
  objects: {},
  problems: [],
}));

export const requestNow = (onUpdate?: Request['onUpdate']): Request => ({
  model: currentModel(),
  settings: useView.getState().settings,
  onUpdate,
});

const BLINK_MILLISECONDS = 200;

let ticket: Ticket<unknown> | undefined;
/** The last finished answer, which estimates on the way to the next do not replace. */
let settled: Beliefs | undefined;
/** The last answer for the whole model, if the worker can tell later ones as revisions of it. */
let revisable: { readonly id: Id; readonly beliefs: Beliefs } | undefined;

export function recompute(): void {
  ticket?.cancel();
  const revision = useAnswer.getState().revision + 1;
  const previous = settled;
  // Cancelling stops a job's replies; the revision also stops any that were already on their way.
  const ifCurrent = (change: Partial<AnswerState>): void =>
    void (useAnswer.getState().revision === revision && useAnswer.setState(change));
  const onUpdate = ({ objects, estimate, progress }: Update): void => {
    if (objects) useAnswer.setState({ objects });
    if (estimate) ifCurrent({ beliefs: estimate, previous, isCurrent: true, failure: undefined });
    if (progress !== undefined) ifCurrent({ progress });
  };
  const request = requestNow(onUpdate);
  const held = revisable;
  const mine = (ticket = workers.live.run(request, 'live', 'posteriors', held?.id));
  const { isCurrent, isOverdue } = useAnswer.getState();
  useAnswer.setState({
    revision,
    isCurrent: false,
    isWorking: true,
    isOverdue: isOverdue && !isCurrent,
    progress: undefined,
  });
  setTimeout(() => !useAnswer.getState().isCurrent && ifCurrent({ isOverdue: true }), BLINK_MILLISECONDS);
  void mine.reply.then((reply) => {
    if ('failure' in reply)
      return ifCurrent({
        isWorking: false,
        isCurrent: false,
        failure: reply.failure,
        problems: problemsOf(request.model, reply.failure),
      });
    const { result } = reply;
    const { warnings, milliseconds } = result;
    const beliefs = 'revision' in result ? revised(held!.beliefs, result.revision) : result.beliefs;
    if ('beliefs' in result) revisable = result.id ? { id: result.id, beliefs } : undefined;
    if (useAnswer.getState().revision === revision) settled = beliefs;
    const { problems } = useAnswer.getState();
    const isSame =
      problems.length === warnings.length &&
      problems.every(({ message, subject }, i) => message === warnings[i].message && subject === warnings[i].subject);
    ifCurrent({
      beliefs,
      previous,
      milliseconds,
      problems: isSame ? problems : warnings,
      isCurrent: true,
      isWorking: false,
      failure: undefined,
    });
  });
}

function problemsOf(model: Model, { message, problems }: Failure): Problem[] {
  return [
    ...(problems ?? [{ severity: 'error', message } as const]),
    ...[...missingData(model), ...checkModel(model)].filter(({ severity }) => severity === 'warning'),
  ];
}

/** Sampling ends with the estimates that it has. Exact inference has none, and is abandoned. */
export function stopWork(): void {
  if (useAnswer.getState().isCurrent) return ticket?.stop();
  ticket?.cancel();
  useAnswer.setState({ isWorking: false, failure: { message: 'Stopped before there was an answer.' } });
}

function startAfresh(): void {
  ticket?.cancel();
  settled = revisable = undefined;
  useAnswer.setState(({ revision }) => ({
    revision: revision + 1,
    isCurrent: false,
    isWorking: true,
    beliefs: undefined,
    previous: undefined,
    problems: [],
    failure: undefined,
  }));
  // Copying a large model to the worker takes a task of its own.
  setTimeout(recompute);
}

const BEARING_ON_ANSWERS = ['classes', 'attributes', 'dependencies', 'tables', 'findings'] as const;

export function startAnswering(): void {
  workers.live.connect();
  useDocument.subscribe(({ model, opening }, before) => {
    // The live worker is about to be sent the new tables anyway.
    if (model.tables !== before.model.tables)
      for (const client of [workers.analysis, workers.file]) client.follow(model);
    if (opening !== before.opening) return startAfresh();
    if (BEARING_ON_ANSWERS.every((part) => model[part] === before.model[part])) return;
    // The samples' numbers must not linger beside real objects.
    const samples = sampleClasses(model);
    if ([...sampleClasses(before.model)].some((id) => !samples.has(id))) return startAfresh();
    // Numbers kept by position would sit beside the wrong states until the new answer came.
    const known = new Map(
      model.attributes === before.model.attributes
        ? []
        : before.model.attributes.map((attribute) => [attribute.id, statesOf(attribute)]),
    );
    if (
      model.attributes.some(
        (attribute) => isProbabilistic(attribute) && (known.get(attribute.id) ?? attribute.states) !== attribute.states,
      )
    )
      settled = undefined;
    recompute();
  });
  useView.subscribe(({ settings }, before) => settings !== before.settings && recompute());
}
