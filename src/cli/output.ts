import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { onDisk } from './files.ts';

/** Node's own stream would let a write that is cut short, by a disk that fills, pass for a whole one. */
export function printLine(text: string): void {
  const { stdout } = process;
  if (stdout.isTTY || !fstatSync(stdout.fd).isFile()) stdout.write(`${text}\n`);
  else onDisk('write', 'to standard output', () => writeFileSync(stdout.fd, `${text}\n`));
}

/** Changes a file's content and nothing else: its links, mode and owner stay. */
export function writeBytes(path: string, bytes: Uint8Array): void {
  onDisk('write', path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old) accessSync(path, constants.W_OK);
    // A new file could not stand in for a pipe or a device, nor for a file with several names.
    const isReplaceable = !old || (old.isFile() && old.nlink === 1);
    if (!isReplaceable || !replace(behindLinks(path), bytes, old)) writeFileSync(path, bytes);
  });
}

/** Where a path leads, even if nothing is there yet. */
function behindLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return behindLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** Through a temporary file, so that a failed write never damages what was there. False if that is not permitted. */
function replace(path: string, bytes: Uint8Array, old: Stats | undefined): boolean {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, bytes, { mode: old && 0o600 });
    if (old) {
      chownSync(temporary, old.uid, old.gid);
      chmodSync(temporary, old.mode);
    }
    renameSync(temporary, path);
    return true;
  } catch (error) {
    if (['EACCES', 'EPERM'].includes((error as NodeJS.ErrnoException).code!)) return false;
    throw error;
  } finally {
    rmSync(temporary, { force: true });
  }
}
