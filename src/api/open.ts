import { InputError } from '../engine/error.ts';
import type { Opened, OpenOptions as DocumentOptions } from '../formats/open.ts';
import type { SourceFile } from '../formats/project.ts';
import { checkOptions, kindOf, shape, type Shapes } from './arguments.ts';
import { HOST, type Hosted } from './host.ts';
import { ModelHandle } from './model.ts';
import { runTask, TASK_SHAPES, type TaskOptions } from './task.ts';

export interface InputFile {
  /** With its folders, if it is part of a project. A CSV file's name is its table's. */
  readonly name: string;
  readonly bytes: Uint8Array | ArrayBuffer;
}

export interface OpenOptions extends TaskOptions {
  /** CSV files or a SQLite file, which replace the data that the model holds or names. */
  readonly data?: readonly InputFile[];
}

export interface OpenResult {
  readonly model: ModelHandle;
  /** What the import changed or left out. */
  readonly warnings: string[];
}

const SHAPES: Shapes<OpenOptions> = { data: shape('a list of { name, bytes }', Array.isArray), ...TASK_SHAPES };

/** Opens a model with its data, or proposes a model for data alone. The formats are told from the content. */
export async function openModel(files: readonly InputFile[], options: OpenOptions = {}): Promise<OpenResult> {
  const start = performance.now();
  checkOptions(options, SHAPES);
  const { signal, onProgress, data, [HOST]: host }: OpenOptions & Hosted = options;
  const { model, unwrapped, report } = await openDocument(sourceFiles(files, 'files'), {
    signal,
    onProgress,
    data: data && sourceFiles(data, 'data'),
    disk: host?.disk,
  });
  const readMilliseconds = performance.now() - start;
  return { model: new ModelHandle({ document: model, unwrapped, readMilliseconds }), warnings: report };
}

/** @internal The page holds documents, and also opens data into the one that it has. */
export function openDocument(files: readonly SourceFile[], options: DocumentOptions): Promise<Opened> {
  return runTask(options, async (control) =>
    (await import('../formats/open.ts')).openFiles(files, { ...options, ...control }),
  );
}

function sourceFiles(files: unknown, what: string): SourceFile[] {
  if (!Array.isArray(files))
    throw new InputError(`The ${what} must be a list of { name, bytes }, not ${kindOf(files)}.`);
  return Array.from(files, (file: Partial<InputFile> | null | undefined, i) => {
    if (typeof file?.name !== 'string')
      throw new InputError(`${what}[${i}] has no name. Each file must be { name, bytes }.`);
    const bytes = bytesOf(file.bytes);
    if (!bytes)
      throw new InputError(
        `The bytes of ${file.name} must be a Uint8Array or an ArrayBuffer, not ${kindOf(file.bytes)}.`,
      );
    return { path: file.name.replaceAll('\\', '/'), bytes };
  });
}

/** Never a Node Buffer, whose `slice` shares memory with the caller's bytes where a reader expects a copy. */
function bytesOf(given: unknown): Uint8Array | undefined {
  const tag = Object.prototype.toString.call(given);
  const isView = tag === '[object Uint8Array]';
  if (!isView && tag !== '[object ArrayBuffer]') return undefined;
  const view = given as Uint8Array;
  // Bytes that were transferred to another thread have a length of 0, and cannot be viewed.
  if (view.byteLength === 0) return new Uint8Array();
  return isView ? new Uint8Array(view.buffer, view.byteOffset, view.byteLength) : new Uint8Array(given as ArrayBuffer);
}
