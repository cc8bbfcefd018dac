import type { Viewport } from '@xyflow/react';
import type { Point } from '../../diagram/geometry.ts';
import type { Id, Model } from '../../model/model.ts';
import { schemaOf } from '../../model/schema.ts';
import { currentModel } from '../../store/document.ts';
import { select, show, useView } from '../../store/view.ts';

/** What commands can ask of the canvas that is on show. */
export interface CanvasControl {
  readonly model: Model;
  readonly element: HTMLElement;
  look(viewport: Viewport): void;
  fit(): void;
  zoomBy(factor: number): void;
  reveal(id: Id): void;
  toCanvas(screen: Point): Point;
}

export const canvas: { current?: CanvasControl } = {};

export const focusCanvas = (): void => canvas.current?.element.focus({ preventScroll: true });

/** Selects something in the Model view and brings it into sight. */
export function goTo(id: Id): void {
  if (useView.getState().view !== 'Model') show({ view: 'Model' });
  select([id]);
  const target = schemaOf(currentModel()).dependencyById.get(id)?.child ?? id;
  // Once the panels that the selection opens have taken their room.
  requestAnimationFrame(() => requestAnimationFrame(() => canvas.current?.reveal(target)));
}
