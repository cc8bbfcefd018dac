import { useEffect, useMemo, useRef, type PointerEvent, type ReactElement } from 'react';
import { boundsOf, type Box, type Point } from '../../diagram/geometry.ts';
import { useTheme } from '../shell/useTheme.ts';
import type { Camera } from './camera.ts';
import type { Scene } from './elements.ts';
import { prepareSurface } from './surface.ts';

const SIZE = { width: 148, height: 96 };
const INSET = 6;

function isMostlyIn(outer: Box, { x, y, width, height }: Box): boolean {
  const across = Math.min(outer.x + outer.width, x + width) - Math.max(outer.x, x);
  const down = Math.min(outer.y + outer.height, y + height) - Math.max(outer.y, y);
  return across > 0 && across * down >= 0.6 * width * height;
}

/** React Flow's own shows only the nodes that are in the page. This one hides while most of the model is in sight. */
export function Minimap({
  scene: { boxes, selection },
  camera,
  onPick,
}: {
  scene: Scene;
  camera: Camera;
  onPick(centre: Point): void;
}): ReactElement {
  const ref = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  const bounds = useMemo(() => boundsOf(boxes.values()), [boxes]);
  const scale = Math.min((SIZE.width - 2 * INSET) / bounds.width, (SIZE.height - 2 * INSET) / bounds.height);
  const [left, top] = [
    (SIZE.width - bounds.width * scale) / 2 - bounds.x * scale,
    (SIZE.height - bounds.height * scale) / 2 - bounds.y * scale,
  ];
  useEffect(() => {
    const shrunk = ({ x, y, width, height }: Box): [number, number, number, number] => [
      left + x * scale,
      top + y * scale,
      width * scale,
      height * scale,
    ];
    return camera.onFrames(() => {
      if ((ref.current!.hidden = boxes.size === 0 || isMostlyIn(camera.visible, bounds))) return;
      const { context, colour } = prepareSurface(ref.current!, SIZE);
      const [plain, accent] = [colour('line'), colour('accent')];
      for (const [id, box] of boxes) {
        context.globalAlpha = selection.has(id) ? 1 : 0.4;
        context.fillStyle = selection.has(id) ? accent : plain;
        context.fillRect(...shrunk(box));
      }
      context.globalAlpha = 1;
      context.strokeStyle = accent;
      context.strokeRect(...shrunk(camera.visible));
    });
  }, [boxes, selection, camera, bounds, scale, left, top, theme]);
  const pick = ({ buttons, nativeEvent }: PointerEvent): void =>
    void (buttons === 1 && onPick({ x: (nativeEvent.offsetX - left) / scale, y: (nativeEvent.offsetY - top) / scale }));
  return (
    <canvas
      ref={ref}
      className="minimap"
      role="img"
      aria-label="Minimap"
      style={SIZE}
      hidden
      onPointerDown={pick}
      onPointerMove={pick}
    />
  );
}
