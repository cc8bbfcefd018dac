import type { ReactElement } from 'react';
import { describePath, listPath } from '../../model/path-words.ts';
import { schemaOf } from '../../model/schema.ts';
import { useModel } from '../../store/document.ts';
import type { Dialog } from '../../store/view.ts';
import { closeDialog, Modal } from '../common/Modal.tsx';
import { addArrow } from './drawing.ts';

export function PathDialog({ parent, child, choices }: Extract<Dialog, { kind: 'path' }>): ReactElement {
  const schema = schemaOf(useModel());
  return (
    <Modal title={`Whose ${schema.attribute(parent).name}?`}>
      <p className="hint">
        Several paths lead there. {schema.fullName(child)} depends on the {schema.attribute(parent).name} of:
      </p>
      {choices.map((path, i) => (
        <button
          key={i}
          className="choice"
          onClick={() => {
            closeDialog();
            addArrow(parent, child, path);
          }}
        >
          <strong>{describePath(schema, schema.attribute(child).classId!, path)}</strong>
          <span className="hint">{listPath(schema, path)}</span>
        </button>
      ))}
    </Modal>
  );
}
