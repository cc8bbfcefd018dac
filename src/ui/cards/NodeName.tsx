import type { ReactElement } from 'react';
import { rename } from '../../model/edits/structure.ts';
import type { Described } from '../../model/model.ts';
import { titleOf } from '../../model/schema.ts';
import { tryEdit } from '../../store/document.ts';
import { show, useView } from '../../store/view.ts';
import { focusCanvas } from '../canvas/control.ts';
import { TextField } from '../common/fields.tsx';

export function finishRenaming(): void {
  const hasFocus = document.activeElement?.closest('.react-flow__node');
  show({ renaming: null });
  if (hasFocus) focusCanvas();
}

/** A node's title, which a double click turns into a field for its name. */
export function NodeName({ item, isEditable }: { item: Described; isEditable: boolean }): ReactElement {
  const isRenaming = useView(({ renaming }) => isEditable && renaming === item.id);
  if (isRenaming) {
    const onCommit = (text: string): string | undefined => tryEdit('Rename', (model) => rename(model, item.id, text));
    return (
      <TextField
        label="New name"
        className="node-rename nodrag"
        isBare
        autoFocus
        value={item.name}
        onCommit={onCommit}
        onDone={finishRenaming}
      />
    );
  }
  const title = [item.label && item.name, titleOf(item), item.note].filter(Boolean).join('\n');
  return (
    <span className="node-name clip grow" title={title} onDoubleClick={() => isEditable && show({ renaming: item.id })}>
      {titleOf(item)}
    </span>
  );
}
