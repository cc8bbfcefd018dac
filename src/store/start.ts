import { emptyModel } from '../model/create.ts';
import { startAnswering } from './answer.ts';
import { openExample } from './examples.ts';
import { openXml } from './files.ts';
import { openLink } from './links.ts';
import { readLocal, writeLocal } from './local.ts';
import { notify } from './notices.ts';
import { saving, startAutosave, switchTo } from './saving/autosave.ts';

const SERVED = 'relata-served';

/** The file that `relata FILE` was given. A reload goes on with the changes made to it. */
async function openServed(): Promise<boolean> {
  const address = document.querySelector<HTMLMetaElement>('meta[name="relata-open"]')?.content;
  const served =
    address &&
    ((await fetch(address)
      .then((response) => response.json())
      .catch(() => undefined)) as { xml: string; report: string[] } | undefined);
  if (!served) return false;
  const digest = String(new Uint32Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(served.xml))));
  if (readLocal('sessionStorage', SERVED) === digest || !(await openXml(served.xml))) return false;
  writeLocal('sessionStorage', SERVED, digest);
  if (served.report.length > 0) notify({ kind: 'report', text: 'Import report', details: served.report });
  return true;
}

export async function start(): Promise<void> {
  startAnswering();
  startAutosave();
  window.addEventListener('hashchange', () => void openLink());
  if ((await openLink()) || (await openServed())) await saving.recoverAll();
  else if (!((await saving.openStored()) || (await openExample('school')))) await switchTo(emptyModel(), 'example');
}
