import { History, Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import type { Id } from '../../model/model.ts';
import { useDocument } from '../../store/document.ts';
import { EXAMPLES, openExample } from '../../store/examples.ts';
import { askToPersist, isPersistent, saving, useSaving } from '../../store/saving/autosave.ts';
import type { Listed } from '../../store/saving/saving.ts';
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

/** Says nothing where the browser has promised to keep the models. */
function Persistence(): ReactElement | null {
  const [state, setState] = useState<'kept' | 'unpromised' | 'refused'>('kept');
  useEffect(() => void isPersistent().then((isKept) => setState(isKept ? 'kept' : 'unpromised')), []);
  const ask = async (): Promise<void> => setState((await askToPersist()) ? 'kept' : 'refused');
  if (state === 'kept') return null;
  return (
    <div className="row" role="status">
      <p className="grow">
        The browser has not agreed to keep them for good, and may clear them when the disk runs low.
        {state === 'refused' && ' It has declined again. Some browsers agree once the page is bookmarked or installed.'}
      </p>
      {state === 'unpromised' && (
        <button className="button" onClick={() => void ask()}>
          Ask it to
        </button>
      )}
    </div>
  );
}

export function StoredModels(): ReactElement {
  const openId = useDocument(({ id }) => id);
  const isBlocked = useSaving(({ trouble }) => trouble === 'unavailable');
  const [models, setModels] = useState<Listed[]>([]);
  const [history, setHistory] = useState<{ id: Id; times: number[] }>();
  const refresh = (): void =>
    void saving
      .flush()
      .then(() => saving.list())
      .then(setModels);
  useEffect(refresh, []);
  const toggleHistory = async (id: Id): Promise<void> =>
    setHistory(history?.id === id ? undefined : { id, times: await saving.earlierVersions(id).catch(() => []) });
  const remove = ({ id, name }: Listed): void =>
    void (
      confirm(`Delete "${name}" and all its versions from this browser?`) && saving.remove(id).then(refresh, refresh)
    );
  return (
    <Modal title="Your models">
      <p className="hint">
        These are kept in this browser only. Save to a file what you cannot afford to lose with it.
      </p>
      {isBlocked ? (
        <p className="error">The browser's storage is blocked, so no model can be kept here.</p>
      ) : (
        <Persistence />
      )}
      <ul className="list stack tight" aria-label="Your models">
        {models.map((summary) => (
          <li key={summary.id} className="stack tight">
            <div className="row">
              <button
                className="choice grow"
                onClick={summary.id === openId ? closeDialog : closing(() => saving.openStored(summary.id))}
              >
                <strong className="clip">{summary.name}</strong>
                <span className="hint">{`${summary.id === openId ? 'Open now · ' : ''}${summary.isUnsaved ? 'Unsaved · ' : ''}${when(summary.time)}`}</span>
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
                <button key={time} className="quiet link" onClick={closing(() => saving.restore(summary.id, time))}>
                  Restore the version of {when(time)}
                </button>
              ))}
          </li>
        ))}
      </ul>
    </Modal>
  );
}
