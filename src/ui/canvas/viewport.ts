import type { Viewport } from '@xyflow/react';
import { boundsOf, centreOf, type Box, type Size } from '../../model/geometry.ts';

export const ZOOM = { least: 0.04, most: 2.5, readable: 0.8, detailed: 0.42 };
const MARGIN = 20;

export function visibleBox({ x, y, zoom }: Viewport, { width, height }: Size): Box {
  return { x: -x / zoom, y: -y / zoom, width: width / zoom, height: height / zoom };
}

export function centredOn(box: Box, zoom: number, { width, height }: Size): Viewport {
  const centre = centreOf(box);
  return { x: Math.round(width / 2 - centre.x * zoom), y: Math.round(height / 2 - centre.y * zoom), zoom };
}

export function fitting(boxes: Iterable<Box>, size: Size): Viewport {
  const bounds = boundsOf(boxes);
  if (bounds.width === 0) return { x: 0, y: 0, zoom: 1 };
  const zoom = Math.min(1.1, (size.width - 2 * MARGIN) / bounds.width, (size.height - 2 * MARGIN) / bounds.height);
  return centredOn(bounds, Math.max(ZOOM.least, zoom), size);
}

/** All of a model if it can then be read. Otherwise its first corner, close enough to read and click. */
export function firstSight(boxes: readonly Box[], size: Size): Viewport {
  const whole = fitting(boxes, size);
  if (whole.zoom >= ZOOM.detailed) return whole;
  const first = boxes.reduce((best, box) => (box.x + box.y < best.x + best.y ? box : best));
  return { x: 2 * MARGIN - first.x * ZOOM.readable, y: 2 * MARGIN - first.y * ZOOM.readable, zoom: ZOOM.readable };
}
