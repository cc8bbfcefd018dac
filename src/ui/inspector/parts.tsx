import { ArrowDown, ArrowUp, GripVertical, X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { patched } from '../../model/edits/basics.ts';
import { rename } from '../../model/edits/structure.ts';
import type { Described } from '../../model/model.ts';
import { tryEdit } from '../../store/document.ts';
import { IconButton, TextField } from '../common/fields.tsx';
import { reorderable } from '../common/reordering.ts';

export function NameField({ item }: { item: Described }): ReactElement {
  return (
    <TextField
      label="Name"
      value={item.name}
      onCommit={(text) => tryEdit('Rename', (model) => rename(model, item.id, text))}
    />
  );
}

export function DescriptionFields({ item, list }: { item: Described; list: 'classes' | 'attributes' }): ReactElement {
  const describe = (patch: Partial<Described>): string | undefined =>
    tryEdit('Describe', (model) => ({ ...model, [list]: patched<Described>(model[list], item.id, patch) }));
  return (
    <>
      <TextField
        label="Label"
        placeholder="Shown in place of the name"
        value={item.label}
        onCommit={(label) => describe({ label: label.trim() })}
      />
      <TextField label="Notes" rows={3} value={item.note} onCommit={(note) => describe({ note })} />
    </>
  );
}

interface ListItemProps {
  /** Names the list for dragging, and the item in its buttons. */
  readonly list: string;
  readonly name: string;
  readonly position: number;
  readonly count: number;
  readonly onMove: (from: number, to: number) => void;
  readonly onRemove?: () => void;
  readonly children: ReactNode;
}

/** A line of a list that is reordered by its grip or by its buttons. */
export function ListItem({ list, name, position, count, onMove, onRemove, children }: ListItemProps): ReactElement {
  const { draggable, onDragStart, ...target } = reorderable(list, position, onMove);
  return (
    <div className="item" {...target}>
      <span className="grip" title="Drag to reorder" {...{ draggable, onDragStart }}>
        <GripVertical />
      </span>
      {children}
      <IconButton label={`Move ${name} up`} disabled={position === 0} onClick={() => onMove(position, position - 1)}>
        <ArrowUp />
      </IconButton>
      <IconButton
        label={`Move ${name} down`}
        disabled={position === count - 1}
        onClick={() => onMove(position, position + 1)}
      >
        <ArrowDown />
      </IconButton>
      <IconButton label={`Remove ${name}`} disabled={!onRemove} onClick={() => onRemove?.()}>
        <X />
      </IconButton>
    </div>
  );
}
