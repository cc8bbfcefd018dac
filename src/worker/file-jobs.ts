import { openDocument } from '../api/open.ts';
import { saveDocument } from '../api/save.ts';
import type { Opened, OpenOptions } from '../formats/open.ts';
import { readPrm } from '../formats/prm/read.ts';
import { projectOf, type SourceFile } from '../formats/project.ts';
import type { Saved } from '../formats/save.ts';
import type { ExportFormat } from '../formats/formats.ts';
import { parseXml } from '../formats/text/xml.ts';
import { hasLayout } from '../diagram/geometry.ts';
import type { Id, Model } from '../model/model.ts';
import type { Beliefs, ClassObjects } from '../reasoner/views/beliefs.ts';
import { predictor } from '../reasoner/views/predictions.ts';
import type { Context } from './context.ts';

const laidOut = async (model: Model): Promise<Model> =>
  hasLayout(model) ? model : (await import('../diagram/layout.ts')).layOut(model);

/** For links and served files, which are Relata's own XML and need no other reader loaded. */
export const readXml = (_: Context, xml: string): Promise<Model> =>
  laidOut(readPrm(parseXml(xml), projectOf('', [])).model);

export async function open(
  { workspace, signal, onProgress }: Context,
  files: readonly SourceFile[],
  leastFit: OpenOptions['leastFit'],
): Promise<Opened> {
  const opened = await openDocument(files, { current: workspace.model, leastFit, signal, onProgress });
  return { ...opened, unwrapped: undefined, model: await laidOut(opened.model) };
}

export const save = (context: Context, format: ExportFormat): Promise<Saved> =>
  saveDocument(context.workspace.model, format, context);

export async function posteriorsCsv(
  { workspace }: Context,
  beliefs: Beliefs,
  objects: Readonly<Record<Id, ClassObjects>>,
): Promise<string> {
  return (await import('../formats/data/export.ts')).posteriorsCsv(workspace.model, beliefs.attributes, objects);
}

/** With `beliefs`, empty cells get their most probable values. */
export async function tableCsv(
  { workspace: { model } }: Context,
  classId: Id,
  beliefs?: Beliefs,
  objects?: ClassObjects,
): Promise<string> {
  return (await import('../formats/data/export.ts')).tableCsv(
    model,
    classId,
    beliefs && objects && predictor(beliefs, objects),
  );
}
