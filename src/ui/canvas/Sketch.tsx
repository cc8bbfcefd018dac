import { useEffect, useRef, type ReactElement } from 'react';
import { boundsOf, CARD, overlaps } from '../../diagram/geometry.ts';
import type { Id } from '../../model/model.ts';
import { titleOf } from '../../model/schema.ts';
import { useAnswer } from '../../store/answer.ts';
import { currentModel } from '../../store/document.ts';
import { posteriorIn, shownObject, subscribeToReadings } from '../../store/readings.ts';
import { useTheme } from '../shell/useTheme.ts';
import type { Camera } from './camera.ts';
import type { Scene } from './elements.ts';
import { prepareSurface } from './surface.ts';

const ZOOM_FOR_NAMES = 0.22;

/** Paints, in one bitmap and with less detail, the cards and arrows of a large model that are not real elements. */
export function Sketch({
  scene,
  mounted,
  camera,
}: {
  scene: Scene;
  mounted: ReadonlySet<Id>;
  camera: Camera;
}): ReactElement {
  const ref = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  useEffect(
    () => camera.onFrames(() => paint(ref.current!, scene, mounted, camera), subscribeToReadings),
    [scene, mounted, camera, theme],
  );
  return <canvas ref={ref} className="sketch" aria-hidden />;
}

function paint(
  element: HTMLCanvasElement,
  { model, boxes, routes, selection, ground }: Scene,
  mounted: ReadonlySet<Id>,
  { viewport, size, visible }: Camera,
): void {
  const { context, colour } = prepareSurface(element, size);
  const { zoom } = viewport;
  context.transform(zoom, 0, 0, zoom, viewport.x, viewport.y);
  context.beginPath();
  for (const { from, to, curve } of routes) {
    if ((mounted.has(from) && mounted.has(to)) || !overlaps(boundsOf([boxes.get(from)!, boxes.get(to)!]), visible))
      continue;
    context.moveTo(curve[0].x, curve[0].y);
    if (zoom < ZOOM_FOR_NAMES) context.lineTo(curve[3].x, curve[3].y);
    else context.bezierCurveTo(curve[1].x, curve[1].y, curve[2].x, curve[2].y, curve[3].x, curve[3].y);
  }
  // A line of one pixel at most is drawn by a much faster routine.
  context.lineWidth = 1 / (zoom * devicePixelRatio);
  context.strokeStyle = colour('line');
  context.stroke();

  const { beliefs, isCurrent } = useAnswer.getState();
  const observed = new Set(currentModel().findings.map(({ attribute }) => attribute));
  const colours = Object.fromEntries(
    ['surface', 'strong-border', 'accent', 'posterior', 'evidence', 'text'].map((name) => [name, colour(name)]),
  );
  context.font = '600 22px Inter, system-ui, sans-serif';
  for (const attribute of model.attributes) {
    const { id, classId } = attribute;
    const { x, y, width, height } = boxes.get(id)!;
    if (mounted.has(id) || !overlaps(boxes.get(id)!, visible) || (classId && model.layout[classId]?.isCollapsed))
      continue;
    const edge = (selection.has(id) ? 2 : 1) / zoom;
    context.fillStyle = selection.has(id) ? colours.accent : colours['strong-border'];
    context.fillRect(x - edge, y - edge, width + 2 * edge, height + 2 * edge);
    context.fillStyle = colours.surface;
    context.fillRect(x, y, width, height);
    context.fillStyle = !isCurrent ? colours['strong-border'] : observed.has(id) ? colours.evidence : colours.posterior;
    const card = ground?.cards[id];
    posteriorIn(
      beliefs,
      card ? { ...attribute, id: card.attribute } : attribute,
      card?.object ?? shownObject(classId),
    )?.forEach((p, row) => {
      if (p * width * zoom > 0.5 && CARD.header + (row + 1) * CARD.row <= height)
        context.fillRect(x + 8, y + CARD.header + row * CARD.row + 3, p * (width - 16), CARD.row - 5);
    });
    if (zoom < ZOOM_FOR_NAMES) continue;
    context.fillStyle = colours.text;
    context.fillText(titleOf(attribute).slice(0, 18), x + 6, y + 21, width - 12);
  }
}
