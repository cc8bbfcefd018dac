import { newId } from '../../model/create.ts';
import { modelToJson, parseModelJson } from '../../model/json.ts';
import type { Id } from '../../model/model.ts';
import { edit, useDocument } from '../document.ts';
import { download } from '../download.ts';
import { localKeys, readLocal, writeLocal } from '../local.ts';
import { complain, notify } from '../notices.ts';
import { LAST_OPEN, RESCUED, switchTo } from './autosave.ts';
import { listModels, loadModel, readVersion, saveVersion } from './database.ts';
import { readRecord } from './records.ts';

const NEWER =
  'That model was saved by a newer Relata, and has been left as it is. Reload the page to get the newer one.';

/** False if nothing of it could be opened. */
export async function openStored(id: Id): Promise<boolean> {
  const { model, savedAt, versionAt, damaged } = await loadModel(id);
  if (model === 'newer') complain(NEWER);
  if (damaged.length > 0) {
    const outcome =
      typeof model === 'object'
        ? `The last good version, of ${new Date(versionAt).toLocaleString()}, is open.`
        : 'No earlier version could be read.';
    const keep = (): void =>
      download(
        'damaged-record.json',
        JSON.stringify(damaged, (_, value: unknown) => (value instanceof Float64Array ? [...value] : value)),
      );
    notify({
      kind: 'report',
      text: `The stored model was damaged. ${outcome} The damaged record is kept.`,
      actions: [{ label: 'Download it', run: keep }],
    });
  }
  return typeof model === 'object' && switchTo(model, { id, savedAt });
}

/** As an edit, so the version that it replaces is not lost either. */
export async function restoreVersion(id: Id, time: number): Promise<void> {
  const model = await readVersion(id, time);
  if (typeof model === 'string')
    return complain(model === 'newer' ? NEWER : 'That version is damaged, and cannot be restored.');
  if (useDocument.getState().id === id || (await openStored(id))) edit('Restore an earlier version', () => model);
}

/** Stores what was left in localStorage by a page that closed in mid-save. */
async function recoverRescued(): Promise<void> {
  for (const key of localKeys().filter((name) => name.startsWith(RESCUED))) {
    const {
      version,
      base,
      model: json,
    } = JSON.parse(readLocal('localStorage', key) ?? '{}') as { version: number; base: number; model: string };
    const model = readRecord({ version, model: parseModelJson(json) });
    if (typeof model === 'string') continue;
    const id = key.slice(RESCUED.length);
    const stored = await loadModel(id);
    const isStored = typeof stored.model === 'object' && modelToJson(stored.model) === modelToJson(model);
    // The closing page's own last write may have gone through, which is no conflict.
    const isOwn = readLocal('sessionStorage', LAST_OPEN) === id;
    if (!isStored && (await saveVersion(id, model, isOwn ? stored.savedAt : base, false)) === 'conflict') {
      await saveVersion(newId(), { ...model, name: `${model.name} (recovered)` }, 0, false);
    }
    writeLocal('localStorage', key, null);
  }
}

/** Opens this tab's model, or else the one saved last. False if there is none. */
export async function openLast(): Promise<boolean> {
  try {
    await recoverRescued().catch(() => {});
    const models = await listModels();
    const last = models.find(({ id }) => id === readLocal('sessionStorage', LAST_OPEN)) ?? models[0];
    return last !== undefined && (await openStored(last.id));
  } catch {
    // Storage is blocked, which the first attempt to save will tell the user.
    return false;
  }
}
