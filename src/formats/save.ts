import { hasLayout } from '../diagram/geometry.ts';
import { InputError, listOf } from '../engine/error.ts';
import { asStep, drive, type WorkOptions } from '../engine/work.ts';
import { madeUpObjects } from '../model/made-up.ts';
import type { Model } from '../model/model.ts';
import { checkpoint } from './checkpoint.ts';
import { excerpt } from './errors.ts';
import type { Content } from './format.ts';
import { FORMATS, type ExportFormat } from './formats.ts';
import { lossesOf } from './keeps.ts';
import { EXPORT_FORMATS } from './listing.ts';
import { unroll } from './networks/unroll.ts';
import type { SourceFile } from './project.ts';
import { encodeText } from './text/decode.ts';

export interface Saved {
  /** Each path is what to add to the file's name: '' for the main file, which comes first. */
  readonly files: readonly SourceFile[];
  /** What the format could not hold. */
  readonly report: readonly string[];
}

const bytesOf = (content: Content): Uint8Array => (typeof content === 'string' ? encodeText(content) : content);

/** The one way out for every file: fit the model to the format, write it, and report. */
export async function writeFiles(original: Model, id: ExportFormat, control: WorkOptions = {}): Promise<Saved> {
  if (!Object.hasOwn(EXPORT_FORMATS, id))
    throw new InputError(`Relata writes no format "${excerpt(id)}". It writes ${listOf(Object.keys(EXPORT_FORMATS))}.`);
  const { write, keeps, needsPositions } = FORMATS[id];
  const report: string[] = [];
  const reach = checkpoint(control);
  let model = original;
  if (keeps?.classes === 'unrolled') {
    model = await drive(asStep(unroll(original, report), 0, 2), control);
    if (model.attributes.length === 0) throw new InputError('The model has no variables to export.');
    report.push(...madeUpObjects(original));
  }
  if (keeps) report.push(...lossesOf(keeps, original, model));
  await reach(0.5);
  if (needsPositions && !hasLayout(model)) model = (await import('../diagram/layout.ts')).layOut(model);
  await reach(0.7);
  const written = await write!(model, report);
  const { main, bySuffix } =
    typeof written === 'object' && 'main' in written ? written : { main: written, bySuffix: {} };
  const files = Object.entries({ '': main, ...bySuffix }).map(([path, content]) => ({ path, bytes: bytesOf(content) }));
  return { files, report };
}
