import type { Viewport } from '@xyflow/react';
import type { Box, Size } from '../../diagram/geometry.ts';
import { visibleBox } from './viewport.ts';

/** What the canvas looks at. It changes on every frame of a pan, so those who draw by it listen outside React. */
export class Camera {
  viewport: Viewport = { x: 0, y: 0, zoom: 1 };
  size: Size = { width: 0, height: 0 };
  private readonly listeners = new Set<() => void>();

  get visible(): Box {
    return visibleBox(this.viewport, this.size);
  }

  update(change: Partial<Pick<Camera, 'viewport' | 'size'>>): void {
    Object.assign(this, change);
    for (const listener of this.listeners) listener();
  }

  /** Calls `draw` on the next frame, and again, once a frame at most, whenever the camera or `also` changes. */
  onFrames(draw: () => void, also?: (listener: () => void) => () => void): () => void {
    let frame = 0;
    const request = (): void => {
      frame ||= requestAnimationFrame(() => {
        frame = 0;
        draw();
      });
    };
    request();
    this.listeners.add(request);
    const stop = also?.(request);
    return () => {
      this.listeners.delete(request);
      stop?.();
      cancelAnimationFrame(frame);
    };
  }
}
