import { useSyncExternalStore } from 'react';
import { cutDependencies } from '../../model/edits/fragments.ts';
import { findingOn, sameSubject } from '../../model/edits/findings.ts';
import type { Attribute, Finding, Id } from '../../model/model.ts';
import { useAnswer } from '../../store/answer.ts';
import { currentModel } from '../../store/document.ts';
import { useOverlays } from '../../store/overlays.ts';
import { overlayAt, shownObject, subjectAt, subscribeToReadings } from '../../store/readings.ts';
import { useView } from '../../store/view.ts';

export interface CardStatus {
  readonly evidence?: Finding['kind'] | 'data';
  readonly isInConflict?: boolean;
  readonly relation?: 'blanket' | 'separated';
  readonly inFragment?: 'outside' | 'edge';
  /** The mutual information with the target, and its share of the largest. */
  readonly bits?: number;
  readonly shade?: number;
}

function statusOf(attribute: Attribute, object: number): CardStatus {
  const { id } = attribute;
  const model = currentModel();
  const { beliefs, failure } = useAnswer.getState();
  const { structure, information } = useOverlays.getState();
  const subject = subjectAt(attribute, object);
  const fragment = model.fragments.find((candidate) => candidate.id === useView.getState().fragment);
  const bits = overlayAt(information?.bits, id, object);
  const hasData = (beliefs?.attributes[id]?.data[object] ?? -1) >= 0;
  return {
    evidence: findingOn(model.findings, subject)?.kind ?? (hasData ? 'data' : undefined),
    isInConflict: failure?.conflict?.some(
      (other) => sameSubject(other, subject) || (other.attribute === id && subject.object === null),
    ),
    relation: overlayAt(structure?.blanket, id, object)
      ? 'blanket'
      : overlayAt(structure?.separated, id, object) === 1
        ? 'separated'
        : undefined,
    inFragment:
      fragment &&
      (!fragment.attributes.includes(id)
        ? 'outside'
        : cutDependencies(model, fragment, id).length > 0
          ? 'edge'
          : undefined),
    bits,
    shade: bits && Math.sqrt(bits / information!.most),
  };
}

/** Compared as text, so a card renders again only when its own status changes. */
export function useCardStatus(attribute: Attribute, object: number | undefined): CardStatus {
  return JSON.parse(
    useSyncExternalStore(subscribeToReadings, () =>
      JSON.stringify(statusOf(attribute, object ?? shownObject(attribute.classId))),
    ),
  ) as CardStatus;
}

export function useProblemOf(id: Id): string | undefined {
  return useAnswer(({ problems, failure }) =>
    failure ? problems.find(({ subject, severity }) => subject === id && severity === 'error')?.message : undefined,
  );
}

export function useWarningOf(id: Id): string | undefined {
  return useAnswer(({ problems }) => problems.find(({ subject }) => subject === id)?.message);
}
