import { create } from 'zustand';
import { makeRoom } from '../diagram/adding.ts';
import { InputError } from '../engine/error.ts';
import { emptyModel, newId } from '../model/create.ts';
import type { Edit } from '../model/edits/basics.ts';
import type { Id, Model } from '../model/model.ts';
import { complain, dismissReports, inform } from './notices.ts';

interface Step {
  readonly label: string;
  readonly model: Model;
}

export interface DocumentState {
  /** Under which the model is stored. */
  readonly id: Id;
  /** Grows each time another model is opened. 0 until the first is. */
  readonly opening: number;
  readonly model: Model;
  readonly past: readonly Step[];
  readonly future: readonly Step[];
}

const MOST_STEPS = 300;
const GESTURE_MILLISECONDS = 1000;

export const useDocument = create<DocumentState>(() => ({
  id: newId(),
  opening: 0,
  model: emptyModel(),
  past: [],
  future: [],
}));

export const currentModel = (): Model => useDocument.getState().model;
export const useModel = (): Model => useDocument((state) => state.model);

let gesture: { key: string; time: number } | undefined;

/**
 * The one way in which the open model changes. Gives the reason if the edit is refused, and then nothing changes.
 * Edits with the same `gestureKey` in quick succession make one undo step.
 */
export function tryEdit(label: string, change: Edit, gestureKey?: string): string | undefined {
  const { model, past } = useDocument.getState();
  const notices: string[] = [];
  let next: Model;
  try {
    next = makeRoom(
      model,
      change(model, (notice) => notices.push(notice)),
    );
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  if (next === model) return undefined;
  const continues =
    gestureKey !== undefined && gesture?.key === gestureKey && performance.now() - gesture.time < GESTURE_MILLISECONDS;
  gesture = gestureKey === undefined ? undefined : { key: gestureKey, time: performance.now() };
  useDocument.setState({
    model: next,
    past: continues ? past : [...past, { label, model }].slice(-MOST_STEPS),
    future: [],
  });
  if (notices.length > 0) inform(notices.join(' '));
  return undefined;
}

/** As `tryEdit`, but tells the user of a refusal. True if the edit was made. */
export function edit(label: string, change: Edit, gestureKey?: string): boolean {
  const refusal = tryEdit(label, change, gestureKey);
  if (refusal) complain(refusal);
  return !refusal;
}

export function undo(): void {
  const { model, past, future } = useDocument.getState();
  const step = past.at(-1);
  gesture = undefined;
  if (step)
    useDocument.setState({
      model: step.model,
      past: past.slice(0, -1),
      future: [{ label: step.label, model }, ...future],
    });
}

export function redo(): void {
  const { model, past, future } = useDocument.getState();
  const [step, ...rest] = future;
  gesture = undefined;
  if (step) useDocument.setState({ model: step.model, past: [...past, { label: step.label, model }], future: rest });
}

export function showDocument(id: Id, model: Model): void {
  gesture = undefined;
  dismissReports();
  useDocument.setState(({ opening }) => ({ id, opening: opening + 1, model, past: [], future: [] }));
}
