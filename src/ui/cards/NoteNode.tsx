import type { Node, NodeProps } from '@xyflow/react';
import { memo, type ReactElement } from 'react';
import { patched } from '../../model/edits/basics.ts';
import type { CanvasNote, Id } from '../../model/model.ts';
import { tryEdit } from '../../store/document.ts';
import { show, useView } from '../../store/view.ts';
import { TextField } from '../common/fields.tsx';
import { finishRenaming } from './NodeName.tsx';

export const writeNote = (id: Id, text: string): string | undefined =>
  tryEdit('Write a note', (model) => ({ ...model, notes: patched(model.notes, id, { text }) }));

export const NoteNode = memo(function NoteNode({
  data: { note },
}: NodeProps<Node<{ note: CanvasNote }>>): ReactElement {
  const isEditing = useView(({ renaming }) => renaming === note.id);
  return (
    <div className="note" title={note.text} onDoubleClick={() => show({ renaming: note.id })}>
      {isEditing ? (
        <TextField
          label="Note"
          className="nodrag nowheel"
          isBare
          autoFocus
          rows={4}
          value={note.text}
          onCommit={(text) => writeNote(note.id, text)}
          onDone={finishRenaming}
        />
      ) : (
        <p className={note.text ? '' : 'hint'}>{note.text || 'Double-click to write'}</p>
      )}
    </div>
  );
});
