import { useSyncExternalStore } from 'react';
import type { Subject } from '../../model/model.ts';
import { isProbabilistic, schemaOf } from '../../model/schema.ts';
import { useAnswer } from '../../store/answer.ts';
import { currentModel } from '../../store/document.ts';
import { variableAt } from '../../store/readings.ts';
import { useView } from '../../store/view.ts';

function subscribe(listener: () => void): () => void {
  const stops = [useView.subscribe(listener), useAnswer.subscribe(listener)];
  return () => stops.forEach((stop) => stop());
}

function selectedVariables(): Subject[] {
  const schema = schemaOf(currentModel());
  const attributes = useView
    .getState()
    .selection.flatMap(
      (id) => schema.attributeById.get(id) ?? (schema.classById.has(id) ? schema.attributesOf(id) : []),
    );
  return [...new Set(attributes)].filter(isProbabilistic).map(variableAt);
}

/** The selected attributes, each for the object that its class shows. */
export function useSelectedVariables(): Subject[] {
  return JSON.parse(useSyncExternalStore(subscribe, () => JSON.stringify(selectedVariables()))) as Subject[];
}
