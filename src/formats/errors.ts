import { InputError } from '../engine/error.ts';
import type { Work } from '../engine/work.ts';

/** A fault at a line of the file being read. */
export class LineError extends InputError {
  constructor(line: number, cause: string) {
    super(`line ${line}: ${cause}`);
  }
}

/** Gives a line to any fault that has none. */
export function atLine<Result>(line: number, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const isBare = error instanceof InputError && !(error instanceof LineError) && !(error instanceof FileError);
    throw isBare ? new LineError(line, error.message) : error;
  }
}

class FileError extends InputError {}

export const baseName = (path: string): string => path.slice(path.search(/[^\\/]*$/));

/** Puts the file's name before any fault that has none. */
export function inFile<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw withFileName(path, error);
  }
}

export function* workInFile<Result>(path: string, work: Work<Result>): Work<Result> {
  try {
    return yield* work;
  } catch (error) {
    throw withFileName(path, error);
  }
}

function withFileName(path: string, error: unknown): unknown {
  if (!(error instanceof InputError) || error instanceof FileError) return error;
  return new FileError(`${baseName(path)}${error instanceof LineError ? ', ' : ': '}${error.message}`);
}

/** Part of a user's text, short enough for a message. */
export const excerpt = (text: string): string => (text.length > 40 ? `${text.slice(0, 40)}…` : text);
