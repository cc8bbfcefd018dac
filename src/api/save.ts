import { InputError } from '../engine/error.ts';
import type { ExportFormat } from '../formats/formats.ts';
import type { Saved } from '../formats/save.ts';
import type { Model } from '../model/model.ts';
import { checkOptions, kindOf } from './arguments.ts';
import { ModelHandle } from './model.ts';
import { runTask, TASK_SHAPES, type TaskOptions } from './task.ts';

export type SaveFormat = ExportFormat;
export type SaveOptions = TaskOptions;

export interface SaveResult {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Files that go beside the first, each under its name with the suffix added. */
  readonly sideFiles: readonly { readonly suffix: string; readonly bytes: Uint8Array<ArrayBuffer> }[];
  /** What the format could not hold. */
  readonly warnings: string[];
}

/** Writes a model in the format that has this extension. */
export async function saveModel(
  model: ModelHandle,
  format: SaveFormat,
  options: SaveOptions = {},
): Promise<SaveResult> {
  const { document } = ModelHandle.contentsOf(model);
  if (typeof format !== 'string')
    throw new InputError(`The format must be an extension such as "prm.xml", not ${kindOf(format)}.`);
  checkOptions(options, TASK_SHAPES);
  const { files, report } = await saveDocument(document, format, options);
  const [{ bytes }, ...sideFiles] = files.map(({ path, bytes }) => ({
    suffix: path,
    bytes: bytes as SaveResult['bytes'],
  }));
  return { bytes, sideFiles, warnings: [...report] };
}

/** @internal For the page, which holds documents. */
export function saveDocument(document: Model, format: SaveFormat, options: TaskOptions): Promise<Saved> {
  return runTask(options, async (control) =>
    (await import('../formats/save.ts')).writeFiles(document, format, control),
  );
}
