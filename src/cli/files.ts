import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { constants, gunzipSync } from 'node:zlib';
import { HOST, type Hosted } from '../api/host.ts';
import { openModel, type InputFile, type OpenOptions, type OpenResult } from '../api/open.ts';
import { InputError } from '../engine/error.ts';
import { mayHoldData, TABLE_HEAD_BYTES } from '../formats/data/detect-table.ts';
import { logPathOf } from '../formats/data/sqlite-log.ts';
import { checkFileSize } from '../formats/file-size.ts';
import { LIMITS } from '../model/limits.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  EFBIG: 'the file would be larger than the system allows',
  ELOOP: 'its links go round in a circle',
  ENOSPC: 'the disk is full',
};

/** A system's error in the user's words. Any other is left as it is. */
export function diskError(verb: string, path: string, error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code ? new InputError(`Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`) : error;
}

export function onDisk<Result>(verb: string, path: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw diskError(verb, path, error);
  }
}

export function readBytes(path: string): Uint8Array {
  return onDisk('read', path, () => {
    checkFileSize(path, statSync(path).size);
    return readFileSync(path);
  });
}

const isFolder = (path: string): boolean => onDisk('read', path, () => statSync(path).isDirectory());

/** Links are not followed, since they can lead out of the folder. */
function filesIn(folder: string, depth: number, prefix = ''): InputFile[] {
  const entries = onDisk('read', folder, () => readdirSync(folder, { withFileTypes: true }));
  if (entries.length > LIMITS.filesInArchive)
    throw new InputError(`${folder} holds more than ${LIMITS.filesInArchive} files.`);
  return entries.flatMap((entry) => {
    if (entry.name.startsWith('.')) return [];
    if (entry.isDirectory())
      return depth > 0 ? filesIn(join(folder, entry.name), depth - 1, `${prefix}${entry.name}/`) : [];
    return entry.isFile() ? [{ name: prefix + entry.name, bytes: readBytes(join(folder, entry.name)) }] : [];
  });
}

/** How a file begins, unpacked. Empty if it cannot be read, which matters only when its name says that it is data. */
function headOf(path: string): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const buffer = new Uint8Array(TABLE_HEAD_BYTES);
    const head = buffer.subarray(0, readSync(descriptor, buffer));
    return /\.gz$/i.test(path) ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }) : head;
  } catch {
    return new Uint8Array();
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A database's log, which lies beside the real file if the path is a link. */
function logOf(path: string, name: string): InputFile[] {
  const log = existsSync(path) && statSync(path).isFile() ? logPathOf(realpathSync(path)) : undefined;
  return log && existsSync(log) ? [{ name: logPathOf(name), bytes: readBytes(log) }] : [];
}

function dataAt(path: string): InputFile[] {
  const withItsLog = (file: string): InputFile[] => [
    { name: basename(file), bytes: readBytes(file) },
    ...logOf(file, basename(file)),
  ];
  if (!isFolder(path)) return withItsLog(path);
  return onDisk('read', path, () => readdirSync(path))
    .filter((name) => !name.startsWith('.'))
    .map((name) => join(path, name))
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile())
    .filter((file) => mayHoldData(file.replace(/\.gz$/i, ''), headOf(file)))
    .flatMap(withItsLog);
}

/** Opens a model file, or a project's folder. A model may name files in its own folder and the one above, and no others. */
export function openPath(path: string, dataPath?: string): Promise<OpenResult> {
  const data = dataPath === undefined ? undefined : dataAt(dataPath);
  if (isFolder(path)) return openModel(filesIn(path, 3), { data });
  const folder = dirname(resolve(path));
  const root = dirname(folder);
  const inProject = (file: string): string => relative(root, file).replaceAll('\\', '/');
  const disk = (wanted: string): Uint8Array | undefined => {
    const file = join(root, wanted);
    if (!existsSync(file) || !statSync(file).isFile()) return undefined;
    const fromRoot = relative(realpathSync(root), realpathSync(file));
    return fromRoot.startsWith('..') || isAbsolute(fromRoot) ? undefined : readBytes(file);
  };
  const evidence = `${path.replace(/\.gz$/i, '')}.evid`;
  const files = [path, ...(existsSync(evidence) ? [evidence] : [])].map((file) => ({
    name: inProject(resolve(file)),
    bytes: readBytes(file),
  }));
  const options: OpenOptions & Hosted = { data, [HOST]: { disk } };
  return openModel([...files, ...logOf(path, files[0].name)], options);
}
