import { formatBytes, InputError } from '../engine/error.ts';
import { LIMITS } from '../model/limits.ts';
import { baseName } from './errors.ts';

/** Called before a file is read into memory. */
export function checkFileSize(path: string, size: number): void {
  if (size > LIMITS.fileBytes)
    throw new InputError(
      `${baseName(path)} is ${formatBytes(size)}, and the limit is ${formatBytes(LIMITS.fileBytes)}.`,
    );
}
