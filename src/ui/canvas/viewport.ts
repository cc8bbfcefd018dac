import type { Viewport } from '@xyflow/react';
import { boundsOf, centreOf, type Box, type Size } from '../../diagram/geometry.ts';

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
  // Near the top, where the table that opens below will not cover it.
  if (whole.zoom >= ZOOM.detailed)
    return { ...whole, y: Math.min(whole.y, Math.round(1.5 * MARGIN - boundsOf(boxes).y * whole.zoom)) };
  const first = boxes.reduce((best, box) => (box.x + box.y < best.x + best.y ? box : best));
  return { x: 2 * MARGIN - first.x * ZOOM.readable, y: 2 * MARGIN - first.y * ZOOM.readable, zoom: ZOOM.readable };
}

/** The least pan that brings a box into sight; of a box too large for that, its top left corner. */
export function including(box: Box, { x, y, zoom }: Viewport, { width, height }: Size): Viewport {
  const shifted = (offset: number, start: number, extent: number, room: number): number => {
    const [near, far] = [-start * zoom, room - (start + extent) * zoom];
    return offset >= near && offset <= far ? offset : Math.max(near + MARGIN, Math.min(far - MARGIN, offset));
  };
  return { x: shifted(x, box.x, box.width, width), y: shifted(y, box.y, box.height, height), zoom };
}
