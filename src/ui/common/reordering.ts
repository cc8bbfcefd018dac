import type { DragEvent } from 'react';

interface DragProps {
  readonly draggable: true;
  onDragStart(event: DragEvent): void;
  onDragOver(event: DragEvent): void;
  onDrop(event: DragEvent): void;
}

/** Lets an element be dragged onto another of the same `list`, to take its place. */
export function reorderable(list: string, position: number, onMove: (from: number, to: number) => void): DragProps {
  const type = `application/x-relata-${list}`;
  return {
    draggable: true,
    onDragStart: (event) => event.dataTransfer.setData(type, String(position)),
    onDragOver: (event) => event.dataTransfer.types.includes(type) && event.preventDefault(),
    onDrop(event) {
      const from = event.dataTransfer.getData(type);
      if (from !== '' && Number(from) !== position) onMove(Number(from), position);
    },
  };
}
