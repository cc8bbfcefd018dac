import { create } from 'zustand';
import { newId } from '../../model/create.ts';
import { modelToJson } from '../../model/json.ts';
import type { Id, Model } from '../../model/model.ts';
import { isChance } from '../../model/schema.ts';
import { edit, showDocument, useDocument } from '../document.ts';
import { writeLocal } from '../local.ts';
import { notify } from '../notices.ts';
import { deleteModel, loadModel, saveVersion } from './database.ts';
import { STORED_VERSION } from './records.ts';

export const LAST_OPEN = 'relata-open';
export const RESCUED = 'relata-rescued-';

export const useSaving = create<{ status: 'saved' | 'saving' | 'failed'; reason?: string }>(() => ({
  status: 'saved',
}));

/** A model open in this tab, and how far storage has kept up with it. */
interface Tracked {
  id: Id;
  latest: Model;
  saved: Model | undefined;
  savedAt: number;
  /** The model as it was opened, if that is not worth keeping unchanged. */
  readonly disposable: Model | undefined;
}

/** Storing a large model stalls the page for a moment, so it waits for a pause in the editing. */
const LARGE_MODEL_CELLS = 100_000;
const PAUSE_MILLISECONDS = 800;

let current: Tracked | undefined;
let saving: Promise<void> = Promise.resolve();
let timer: ReturnType<typeof setTimeout> | undefined;
let isWaiting = false;
const otherTabs = new BroadcastChannel('relata');

const isUnsaved = (tracked: Tracked): boolean => tracked.latest !== tracked.saved;

export const isUntouched = (): boolean => current?.latest === current?.disposable;

function isLarge({ attributes, tables }: Model): boolean {
  const cells = Object.values(tables).reduce(
    (sum, { rowCount, columns }) => sum + rowCount * Object.keys(columns).length,
    0,
  );
  return (
    attributes.filter(isChance).reduce((sum, { cpd }) => sum + (cpd?.kind === 'table' ? cpd.values.length : 0), cells) >
    LARGE_MODEL_CELLS
  );
}

async function store(tracked: Tracked): Promise<void> {
  try {
    while (isUnsaved(tracked)) {
      const model = tracked.latest;
      const result = await saveVersion(tracked.id, model, tracked.savedAt, model === tracked.disposable);
      if (result === 'conflict') fork(tracked);
      else Object.assign(tracked, { saved: model, savedAt: result });
    }
    writeLocal('localStorage', RESCUED + tracked.id, null);
    otherTabs.postMessage(tracked.id);
    if (tracked === current) useSaving.setState({ status: 'saved', reason: undefined });
  } catch (error) {
    const reason =
      (error as Error | null)?.name === 'QuotaExceededError'
        ? "The browser's storage is full"
        : "The browser's storage is blocked or failing";
    if (tracked === current) useSaving.setState({ status: 'failed', reason });
  }
}

/** Writing over another tab's changes would lose them, and not writing would lose ours. */
function fork(tracked: Tracked): void {
  Object.assign(tracked, {
    id: newId(),
    savedAt: 0,
    latest: { ...tracked.latest, name: `${tracked.latest.name} (copy)` },
  });
  if (tracked !== current) return;
  writeLocal('sessionStorage', LAST_OPEN, tracked.id);
  useDocument.setState({ id: tracked.id, model: tracked.latest });
  notify({
    kind: 'report',
    text: 'Another tab changed this model at the same time. Both are kept: this tab goes on with a copy.',
  });
}

export function flush(): Promise<void> {
  const tracked = current;
  clearTimeout(timer);
  if (!tracked || !isUnsaved(tracked) || isWaiting) return saving;
  isWaiting = true;
  return (saving = saving.then(() => {
    isWaiting = false;
    return store(tracked);
  }));
}

function schedule(): void {
  if (!current || !isUnsaved(current)) return;
  if (useSaving.getState().status !== 'failed') useSaving.setState({ status: 'saving' });
  clearTimeout(timer);
  if (isLarge(current.latest)) timer = setTimeout(() => void flush(), PAUSE_MILLISECONDS);
  else void flush();
}

/** Shows a model, after storing the one that was open. False if the user would rather keep one that cannot be stored. */
export async function switchTo(
  model: Model,
  origin: { id: Id; savedAt: number } | 'example' | 'file',
): Promise<boolean> {
  await flush();
  const before = current;
  const isWork = before && before.latest !== before.disposable && useDocument.getState().past.length > 0;
  if (
    isWork &&
    isUnsaved(before) &&
    !confirm(`"${before.latest.name}" could not be saved in this browser. Leave it and lose its changes?`)
  )
    return false;
  const stored = typeof origin === 'object' ? origin : undefined;
  current = {
    id: stored?.id ?? newId(),
    latest: model,
    saved: stored && model,
    savedAt: stored?.savedAt ?? 0,
    disposable: origin === 'example' ? model : undefined,
  };
  if (before && before.id !== current.id) void deleteModel(before.id, true).catch(() => {});
  writeLocal('sessionStorage', LAST_OPEN, current.id);
  showDocument(current.id, model);
  schedule();
  return true;
}

/** Follows another tab's save, as a step that can be undone, unless this tab has changes of its own. */
async function follow(id: Id): Promise<void> {
  const tracked = current;
  if (tracked?.id !== id || isUnsaved(tracked)) return;
  const { model, savedAt } = await loadModel(id);
  if (
    typeof model !== 'object' ||
    tracked !== current ||
    tracked.latest !== tracked.saved ||
    savedAt <= tracked.savedAt
  )
    return;
  Object.assign(tracked, { latest: model, saved: model, savedAt });
  edit("Another tab's change", () => model);
}

/** IndexedDB may not finish a write while the page unloads. localStorage does, and the next start picks it up. */
function rescue(event: Event): void {
  // Text that is still being typed becomes an edit when its field loses focus.
  (document.activeElement as HTMLElement | null)?.blur();
  if (!current || !isUnsaved(current) || current.latest === current.disposable) return;
  const record = isLarge(current.latest)
    ? undefined
    : JSON.stringify({ version: STORED_VERSION, base: current.savedAt, model: modelToJson(current.latest) });
  void flush();
  if (!record || !writeLocal('localStorage', RESCUED + current.id, record)) event.preventDefault();
}

export function startAutosave(): void {
  useDocument.subscribe(({ id, model }) => {
    if (current?.id !== id || current.latest === model) return;
    current.latest = model;
    schedule();
  });
  otherTabs.onmessage = ({ data }: MessageEvent<Id>) => void follow(data).catch(() => {});
  window.addEventListener('beforeunload', rescue);
  window.addEventListener('pagehide', rescue);
  document.addEventListener('visibilitychange', () => void flush());
}
