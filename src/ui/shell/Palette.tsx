import { ChartBarBig, Diamond, Square, StickyNote, type LucideIcon } from 'lucide-react';
import { useRef, useState, type PointerEvent, type ReactElement } from 'react';
import type { Point } from '../../diagram/geometry.ts';
import { show, useView } from '../../store/view.ts';
import { canvas } from '../canvas/control.ts';
import { addShape, type Shape } from '../canvas/drawing.ts';

const ITEMS: readonly { shape: Shape; label: string; Icon: LucideIcon; hint: string }[] = [
  { shape: 'entity', label: 'Entity', Icon: Square, hint: 'A kind of object, such as Student' },
  {
    shape: 'relationship',
    label: 'Relationship',
    Icon: Diamond,
    hint: 'Links entities, as "takes" links students to courses',
  },
  {
    shape: 'attribute',
    label: 'Attribute',
    Icon: ChartBarBig,
    hint: 'Something uncertain. Drop it in a class, or on the bare canvas',
  },
  { shape: 'note', label: 'Note', Icon: StickyNote, hint: 'Text on the canvas' },
];

const DRAG_THRESHOLD = 5;

export function Palette(): ReactElement {
  return (
    <div className="palette" role="toolbar" aria-label="Palette" aria-orientation="vertical">
      {ITEMS.map((item) => (
        <PaletteItem key={item.shape} {...item} />
      ))}
    </div>
  );
}

/** Dragged with pointer events, which unlike the browser's drag and drop also work by touch. A click adds it too. */
function PaletteItem({ shape, label, Icon, hint }: (typeof ITEMS)[number]): ReactElement {
  const start = useRef<Point>(undefined);
  const wasDragged = useRef(false);
  const [ghost, setGhost] = useState<Point>();
  const onPointerDown = (event: PointerEvent): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    start.current = { x: event.clientX, y: event.clientY };
    wasDragged.current = false;
    if (useView.getState().view !== 'Model') show({ view: 'Model' });
  };
  const onPointerMove = ({ clientX: x, clientY: y }: PointerEvent): void => {
    if (start.current && (wasDragged.current ||= Math.hypot(x - start.current.x, y - start.current.y) > DRAG_THRESHOLD))
      setGhost({ x, y });
  };
  const onPointerEnd = ({ type, clientX: x, clientY: y }: PointerEvent): void => {
    start.current = undefined;
    setGhost(undefined);
    const isOnCanvas =
      type === 'pointerup' && document.elementsFromPoint(x, y).includes(canvas.current?.element as Element);
    if (wasDragged.current && isOnCanvas) addShape(shape, canvas.current!.toCanvas({ x, y }));
  };
  return (
    <button
      className="quiet"
      title={`${hint}. Drag it onto the canvas, or press ${label[0]}.`}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onPointerUp={onPointerEnd}
      onPointerCancel={onPointerEnd}
      onClick={({ detail }) => (detail === 0 || !wasDragged.current) && addShape(shape)}
    >
      <Icon /> {label}
      {ghost && (
        <span className="palette-ghost row" style={{ left: ghost.x, top: ghost.y }}>
          <Icon /> {label}
        </span>
      )}
    </button>
  );
}
