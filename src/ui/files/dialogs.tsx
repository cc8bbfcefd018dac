import { History, Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import type { Id } from '../../model/model.ts';
import { useDocument } from '../../store/document.ts';
import { EXAMPLES, openExample } from '../../store/examples.ts';
import { flush } from '../../store/saving/autosave.ts';
import { deleteModel, listModels, listVersions, type Summary } from '../../store/saving/database.ts';
import { openStored, restoreVersion } from '../../store/saving/stored-models.ts';
import { IconButton } from '../common/fields.tsx';
import { closeDialog, Modal } from '../common/Modal.tsx';

const when = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

const closing = (act: () => Promise<unknown>) => (): void => {
  closeDialog();
  void act();
};

export function ExampleGallery(): ReactElement {
  return (
    <Modal title="Examples">
      <p className="hint">An example opens as a model of its own. What you are working on stays in your models.</p>
      {EXAMPLES.map(({ file, title, summary }) => (
        <button key={file} className="choice" onClick={closing(() => openExample(file))}>
          <strong>{title}</strong>
          <span className="hint">{summary}</span>
        </button>
      ))}
    </Modal>
  );
}

export function StoredModels(): ReactElement {
  const openId = useDocument(({ id }) => id);
  const [models, setModels] = useState<Summary[] | 'blocked'>([]);
  const [history, setHistory] = useState<{ id: Id; times: number[] }>();
  const refresh = (): void =>
    void flush()
      .then(listModels)
      .then(setModels, () => setModels('blocked'));
  useEffect(refresh, []);
  const toggleHistory = async (id: Id): Promise<void> =>
    setHistory(history?.id === id ? undefined : { id, times: (await listVersions(id)).reverse().slice(1) });
  const remove = ({ id, name }: Summary): void =>
    void (confirm(`Delete "${name}" and all its versions from this browser?`) && deleteModel(id).then(refresh));
  return (
    <Modal title="Your models">
      <p className="hint">
        These are kept in this browser only. Save to a file what you cannot afford to lose with it.
      </p>
      {models === 'blocked' && <p className="error">The browser's storage is blocked, so no model can be kept here.</p>}
      <ul className="list stack tight" aria-label="Your models">
        {(models === 'blocked' ? [] : models).map((summary) => (
          <li key={summary.id} className="stack tight">
            <div className="row">
              <button
                className="choice grow"
                onClick={summary.id === openId ? closeDialog : closing(() => openStored(summary.id))}
              >
                <strong className="clip">{summary.name}</strong>
                <span className="hint">{`${summary.id === openId ? 'Open now · ' : ''}${when(summary.savedAt)}`}</span>
              </button>
              <IconButton
                label={`Earlier versions of ${summary.name}`}
                isPressed={history?.id === summary.id}
                onClick={() => void toggleHistory(summary.id)}
              >
                <History />
              </IconButton>
              <IconButton
                label={`Delete ${summary.name}`}
                disabled={summary.id === openId}
                onClick={() => remove(summary)}
              >
                <Trash2 />
              </IconButton>
            </div>
            {history?.id === summary.id && history.times.length === 0 && (
              <p className="hint">There is no earlier version.</p>
            )}
            {history?.id === summary.id &&
              history.times.map((time) => (
                <button key={time} className="quiet link" onClick={closing(() => restoreVersion(summary.id, time))}>
                  Restore the version of {when(time)}
                </button>
              ))}
          </li>
        ))}
      </ul>
    </Modal>
  );
}
