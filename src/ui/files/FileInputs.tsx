import { useEffect, useState, type ChangeEvent, type ReactElement } from 'react';
import { LIMITS } from '../../model/limits.ts';
import { openPicked, type PickedFile } from '../../store/files.ts';
import { complain } from '../../store/notices.ts';

function onPicked({ target }: ChangeEvent<HTMLInputElement>): void {
  const picked = [...target.files!].map((file) => ({ path: file.webkitRelativePath || file.name, file }));
  // Cleared afterwards, so that picking the same file again counts as a change.
  void openPicked(picked).finally(() => (target.value = ''));
}

async function collect(entry: FileSystemEntry, into: PickedFile[]): Promise<void> {
  if (into.length > LIMITS.filesInArchive) throw new Error(`it holds more than ${LIMITS.filesInArchive} files`);
  if (entry.isFile)
    return void into.push({
      path: entry.fullPath.slice(1),
      file: await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
    });
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const nextBatch = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) {
    for (const child of batch.filter(({ name }) => !name.startsWith('.'))) await collect(child, into);
  }
}

type WithHandle = DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemFileHandle | null> };

async function openDropped(transfer: DataTransfer): Promise<void> {
  // The items are gone once the event is over, so all is asked for at once.
  const items = [...transfer.items].filter(({ kind }) => kind === 'file') as WithHandle[];
  const dropped = items.map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return {
      entry,
      file,
      handle: entry && isSecureContext ? item.getAsFileSystemHandle?.().catch(() => null) : undefined,
    };
  });
  const picked: PickedFile[] = [];
  for (const { entry, file, handle } of dropped) {
    if (entry?.isDirectory) await collect(entry, picked);
    else if (file) picked.push({ path: file.name, file, handle: (await handle) ?? undefined });
  }
  await openPicked(picked);
}

/** The hidden inputs behind the Open commands, and the whole window as a place to drop files. */
export function FileInputs(): ReactElement {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(event.type === 'dragover');
      if (event.type === 'drop')
        openDropped(event.dataTransfer).catch((error: Error) =>
          complain(`The folder could not be read: ${error.message}.`),
        );
    };
    for (const type of ['dragover', 'dragleave', 'drop'] as const) window.addEventListener(type, onDrag, listening);
    return () => listening.abort();
  }, []);
  return (
    <>
      <input
        id="open-files"
        className="unseen"
        type="file"
        multiple
        tabIndex={-1}
        aria-label="Open files"
        onChange={onPicked}
      />
      <input
        id="open-folder"
        className="unseen"
        type="file"
        tabIndex={-1}
        aria-label="Open a folder"
        onChange={onPicked}
        {...{ webkitdirectory: '' }}
      />
      {isOver && <div className="drop-hint empty">Drop a model, its data, or a project folder</div>}
    </>
  );
}
