import { InputError } from '../engine/error.ts';
import { baseName } from './errors.ts';

export interface SourceFile {
  /** With forward slashes. */
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** The files that a model may name. Nothing outside them is ever read. */
export interface Project {
  /** Throws if the file is not there. */
  read(path: string): Uint8Array;
}

/** Looks for a file on disk by its path from the folder above the model's. */
export type DiskReader = (path: string) => Uint8Array | undefined;

/** Undefined for a path that is absolute or leaves its root. */
function normalised(path: string): string | undefined {
  if (/^([\\/]|\w+:)/.test(path)) return undefined;
  const parts: string[] = [];
  for (const part of path.split(/[\\/]+/)) {
    if (part === '..' && parts.pop() === undefined) return undefined;
    if (part !== '..' && part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** Paths are relative to the model's folder or the one above. Files picked one by one have no folders, and go by name. */
export function projectOf(modelPath: string, files: readonly SourceFile[], disk?: DiskReader): Project {
  const folders = modelPath.split('/').slice(0, -1);
  return {
    read(path) {
      const isRelative = normalised(`root/${path}`) !== undefined && !/^([\\/]|\w+:)/.test(path);
      for (const folder of isRelative ? [folders, folders.slice(0, -1)] : []) {
        const candidate = normalised([...folder, path].join('/'));
        const bytes =
          candidate === undefined
            ? undefined
            : (files.find((file) => file.path === candidate)?.bytes ?? disk?.(candidate));
        if (bytes) return bytes;
      }
      const namesakes = files.filter((file) => baseName(file.path) === baseName(path));
      if (namesakes.length === 1) return namesakes[0].bytes;
      throw new InputError(`the file "${path}" is named here, but is not in the project.`);
    },
  };
}
