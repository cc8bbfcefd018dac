import { findingOn } from '../model/edits/findings.ts';
import type { Attribute, Finding, Id, Subject } from '../model/model.ts';
import { schemaOf, statesOf } from '../model/schema.ts';
import type { Beliefs, PerObject } from '../reasoner/views/beliefs.ts';
import { posteriorOf } from '../reasoner/views/revision.ts';
import { useAnswer } from './answer.ts';
import { currentModel } from './document.ts';
import { useOverlays } from './overlays.ts';
import { useView } from './view.ts';

/** Stands for the average where an object's number would be. */
export const AVERAGE = -1;

/** All that a card shows of one variable, or of an attribute's average. */
export interface Reading {
  readonly name: string;
  readonly subject: Subject;
  readonly isCurrent: boolean;
  readonly probabilities?: ArrayLike<number>;
  readonly standardErrors?: ArrayLike<number>;
  readonly previous?: ArrayLike<number>;
  readonly paired?: ArrayLike<number>;
  readonly finding?: Finding;
  /** The state in the data cell, whether or not a finding overrides it. */
  readonly dataState?: number;
  readonly explainedState?: number;
}

const keyIndexes = new WeakMap<readonly string[], Map<string, number>>();

/** The object that a class's cards show in the Model view. */
export function shownObject(classId: Id | null): number {
  const chosen = classId ? useView.getState().shownObjects[classId] : undefined;
  const keys = classId ? useAnswer.getState().objects[classId]?.keys : undefined;
  if (chosen === null) return AVERAGE;
  if (chosen === undefined || !keys) return 0;
  if (!keyIndexes.has(keys)) keyIndexes.set(keys, new Map(keys.map((key, object) => [key, object])));
  return keyIndexes.get(keys)!.get(chosen) ?? 0;
}

export function subjectAt({ id, classId }: Attribute, object: number = shownObject(classId)): Subject {
  return { attribute: id, object: classId ? (useAnswer.getState().objects[classId]?.keys[object] ?? null) : null };
}

/** One variable, for an analysis: where the average is shown, the first object. */
export const variableAt = (attribute: Attribute): Subject =>
  subjectAt(attribute, Math.max(0, shownObject(attribute.classId)));

export function posteriorIn(
  beliefs: Beliefs | undefined,
  attribute: Attribute,
  object: number,
  part: 'probabilities' | 'standardErrors' = 'probabilities',
): Float64Array | undefined {
  const [known, states] = [beliefs?.attributes[attribute.id], statesOf(attribute)];
  if (known?.average.length !== states.length || Math.max(0, object) >= known.data.length) return undefined;
  if (part === 'probabilities') return object === AVERAGE ? known.average : posteriorOf(known, object);
  return object === AVERAGE
    ? known.averageErrors
    : known.standardErrors?.subarray(object * states.length, (object + 1) * states.length);
}

/** For the average, the mean over the objects that have a value. */
export function overlayAt(
  overlay: PerObject<Float64Array> | undefined,
  attribute: Id,
  object: number,
): number | undefined {
  const values =
    object === AVERAGE
      ? overlay?.[attribute]?.filter((value) => !Number.isNaN(value))
      : overlay?.[attribute]?.subarray(object, object + 1);
  const mean = values ? values.reduce((sum, value) => sum + value, 0) / values.length : NaN;
  return Number.isNaN(mean) ? undefined : mean;
}

export function readingOf(attribute: Attribute, object: number): Reading {
  const model = currentModel();
  const schema = schemaOf(model);
  const { beliefs, previous, isCurrent } = useAnswer.getState();
  const { paired, explanation } = useOverlays.getState();
  const subject = subjectAt(attribute, object);
  const dataState = beliefs?.attributes[attribute.id]?.data[object] ?? -1;
  return {
    // A card hears of its attribute's removal before React takes it away.
    name: schema.attributeById.has(attribute.id) ? schema.groundName(attribute.id, subject.object) : attribute.name,
    subject,
    isCurrent,
    probabilities: posteriorIn(beliefs, attribute, object),
    standardErrors: posteriorIn(beliefs, attribute, object, 'standardErrors'),
    previous: posteriorIn(previous, attribute, object),
    paired: posteriorIn(paired?.beliefs, attribute, object),
    finding: findingOn(model.findings, subject),
    dataState: dataState >= 0 ? dataState : undefined,
    explainedState: object === AVERAGE ? undefined : overlayAt(explanation, attribute.id, object),
  };
}

/** Calls back whenever a reading may have changed. */
export function subscribeToReadings(listener: () => void): () => void {
  const stops = [
    useAnswer.subscribe(listener),
    useOverlays.subscribe(listener),
    useView.subscribe(
      (now, before) => (now.shownObjects !== before.shownObjects || now.fragment !== before.fragment) && listener(),
    ),
  ];
  return () => stops.forEach((stop) => stop());
}
