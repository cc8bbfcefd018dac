import { useReactFlow, type Viewport } from '@xyflow/react';
import { useLayoutEffect, useRef, useState, type RefObject } from 'react';
import { overlaps } from '../../diagram/geometry.ts';
import { Camera } from './camera.ts';
import { canvas } from './control.ts';
import type { Scene } from './elements.ts';
import { centredOn, firstSight, fitting, including, ZOOM } from './viewport.ts';

/** Where each diagram was left, so that a look at another view does not lose the place. */
const remembered = new Map<string, Viewport>();

/** Frames the diagram whenever `subject` changes, and lets commands steer it. */
export function useCamera(element: RefObject<HTMLElement | null>, scene: Scene, subject: string): Camera {
  const flow = useReactFlow();
  const [camera] = useState(() => new Camera());
  const latest = useRef(scene);
  useLayoutEffect(() => void (latest.current = scene));

  useLayoutEffect(() => {
    const host = element.current!;
    const measure = (): void => camera.update({ size: { width: host.clientWidth, height: host.clientHeight } });
    const look = (viewport: Viewport): void => void flow.setViewport(viewport);
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(host);
    const first = remembered.get(subject) ?? firstSight([...latest.current.boxes.values()], camera.size);
    camera.update({ viewport: first });
    look(first);
    canvas.current = {
      element: host,
      look,
      get model() {
        return latest.current.model;
      },
      fit: () => look(fitting(latest.current.boxes.values(), camera.size)),
      zoomBy: (factor) =>
        look(
          centredOn(
            camera.visible,
            Math.min(ZOOM.most, Math.max(ZOOM.least, camera.viewport.zoom * factor)),
            camera.size,
          ),
        ),
      toCanvas: (point) => flow.screenToFlowPosition(point, { snapToGrid: false }),
      reveal(id) {
        const box = latest.current.boxes.get(id);
        const { zoom } = camera.viewport;
        const isNear = box && zoom >= ZOOM.detailed && overlaps(box, camera.visible, box.height + 200);
        if (box)
          look(
            isNear
              ? including(box, camera.viewport, camera.size)
              : centredOn(box, Math.max(zoom, ZOOM.readable), camera.size),
          );
      },
    };
    return () => {
      observer.disconnect();
      remembered.set(subject, camera.viewport);
      canvas.current = undefined;
    };
  }, [element, flow, camera, subject]);
  return camera;
}
