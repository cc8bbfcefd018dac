import { create } from 'zustand';
import { modelToJson } from '../../model/json.ts';
import type { Id, Model } from '../../model/model.ts';
import { edit, showDocument, useDocument } from '../document.ts';
import { download } from '../download.ts';
import { localKeys, readLocal, writeLocal } from '../local.ts';
import { notify } from '../notices.ts';
import { Database } from './database.ts';
import { RescueCopies } from './rescue-copies.ts';
import { Saving } from './saving.ts';
import type { SavingState } from './surroundings.ts';

// Gives `Saving` the real browser and the real page.

const LAST_OPEN = 'relata-open';

export const useSaving = create<SavingState & { readonly isHeld: boolean }>(() => ({ status: 'saved', isHeld: false }));

const otherTabs = new BroadcastChannel('relata');

const rescues = new RescueCopies({
  keys: localKeys,
  read: (key) => readLocal('localStorage', key),
  write: (key, text) => writeLocal('localStorage', key, text),
});

export const saving = new Saving({
  storage: new Database({
    now: () => Date.now(),
    sparedColumns: () => rescues.sparedColumns(),
    onHeld: (isHeld) => useSaving.setState({ isHeld }),
  }),
  rescues,
  clock: {
    now: () => Date.now(),
    after(milliseconds, act) {
      const timer = setTimeout(act, milliseconds);
      return () => clearTimeout(timer);
    },
  },
  browser: {
    lastOpen: () => readLocal('sessionStorage', LAST_OPEN),
    rememberOpen: (id) => writeLocal('sessionStorage', LAST_OPEN, id),
    announce: (id) => otherTabs.postMessage(id),
    askToPersist: () => void askToPersist(),
  },
  page: {
    open: showDocument,
    edit: (label, model) => edit(label, () => model),
    fork: (id, model) => useDocument.setState({ id, model }),
    confirm: (question) => confirm(question),
    tell(text, damaged) {
      const run = (): void => download('damaged-record.json', modelToJson(damaged));
      notify({ kind: 'report', text, actions: damaged && [{ label: 'Download it', run }] });
    },
    showState: ({ status, trouble }) => useSaving.setState({ status, trouble }),
  },
});

export const switchTo = (model: Model, origin: 'example' | 'file'): Promise<boolean> => saving.openNew(model, origin);

/** Whether the browser has promised not to clear the stored models by itself. A page on plain HTTP cannot ask. */
export const isPersistent = async (): Promise<boolean> => navigator.storage?.persisted?.().catch(() => false) ?? false;
export const askToPersist = async (): Promise<boolean> => navigator.storage?.persist?.().catch(() => false) ?? false;

function onClosing(event: Event): void {
  // Text that is still being typed becomes an edit when its field loses focus.
  (document.activeElement as HTMLElement | null)?.blur();
  if (!saving.rescue()) event.preventDefault();
}

export function startAutosave(): void {
  useDocument.subscribe(({ id, model }) => saving.changed(id, model));
  otherTabs.onmessage = ({ data }: MessageEvent<Id>) => void saving.heard(data).catch(() => {});
  window.addEventListener('beforeunload', onClosing);
  window.addEventListener('pagehide', onClosing);
  // A hidden tab may be discarded without any further event.
  document.addEventListener('visibilitychange', () => (document.hidden ? saving.rescue() : void saving.flush()));
}
