import { useDocument } from '../document.ts';
import { fileStem } from '../download.ts';
import { exportAs, fileJob, linkedFiles, openPicked } from '../files.ts';
import { inform, notify } from '../notices.ts';
import { ask } from '../questions.ts';
import { LinkedFile } from './linked-file.ts';

type SavePicker = (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;

let lastSave: Promise<void> = Promise.resolve();

/** Straight to the file where the browser allows that, else as a download. */
export function saveToFile(asksAgain = false): Promise<void> {
  const pick = (window as { showSaveFilePicker?: SavePicker }).showSaveFilePicker;
  if (!pick) return exportAs('prm.xml');
  // In turn, or a second Ctrl+S would take the first one's write for another program's.
  return (lastSave = lastSave.then(() => save(pick, asksAgain)).catch(tellFailure));
}

async function save(pick: SavePicker, asksAgain: boolean): Promise<void> {
  const { id, model, opening } = useDocument.getState();
  const file =
    (asksAgain ? undefined : linkedFiles.get(id)) ??
    new LinkedFile(await pick({ suggestedName: `${fileStem(model.name)}.prm.xml` }));
  // Another model that was opened meanwhile must not go into this one's file.
  if (useDocument.getState().opening !== opening) return inform('Another model was opened, so nothing was saved.');
  const saved = await fileJob('Saving', 'save', 'prm.xml');
  if (!saved) return;
  const { handle } = file;
  const answer = (await file.hasChanged()) ? await askAboutChanged(handle.name) : 'write';
  if (answer === 'elsewhere') return save(pick, true);
  if (answer === 'open') return openPicked([{ path: handle.name, file: await handle.getFile(), handle }]);
  if (answer === undefined) return;
  await file.write(saved.files[0].bytes);
  linkedFiles.set(id, file);
  inform(`Saved to ${handle.name}.`);
}

const askAboutChanged = (name: string): Promise<'elsewhere' | 'open' | 'write' | undefined> =>
  ask({
    title: 'The file has changed',
    text: `Something else has changed ${name} since it was last opened or saved here.`,
    choices: [
      { answer: 'elsewhere', label: 'Save to another file…', hint: 'Both are kept.' },
      { answer: 'open', label: 'Open the changed file', hint: 'It opens as a model of its own, beside this one.' },
      { answer: 'write', label: 'Write over it', hint: 'The changes that were made to the file are lost.' },
    ],
  });

function tellFailure(error: Error): void {
  if (error.name === 'AbortError') return;
  notify({
    kind: 'error',
    text: `The file could not be written: ${error.message}`,
    actions: [{ label: 'Download instead', run: () => void exportAs('prm.xml') }],
  });
}
