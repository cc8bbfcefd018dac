import { create } from 'zustand';
import { InputError } from '../engine/error.ts';
import { checkFileSize } from '../formats/file-size.ts';
import type { OpenOptions } from '../formats/open.ts';
import type { SourceFile } from '../formats/project.ts';
import type { ExportFormat } from '../formats/formats.ts';
import { withoutSampleFindings } from '../model/edits/data.ts';
import { madeUpObjects, madeUpRows } from '../model/made-up.ts';
import type { Id, Model } from '../model/model.ts';
import type { Jobs } from '../worker/jobs.ts';
import { requestNow, useAnswer } from './answer.ts';
import { currentModel, edit, useDocument } from './document.ts';
import { download, fileStem } from './download.ts';
import { workers, type ArgumentsOf, type ResultOf } from './worker-client.ts';
import { complain, notify } from './notices.ts';
import { ask } from './questions.ts';
import { saving, switchTo } from './saving/autosave.ts';
import { LinkedFile } from './saving/linked-file.ts';

export const useFileWork = create<{ doing?: string }>(() => ({}));

/** Runs a job on files. Undefined if it failed, which the user has then been told. */
export async function fileJob<Name extends keyof Jobs['file']>(
  doing: string,
  name: Name,
  ...args: ArgumentsOf<'file', Name>
): Promise<ResultOf<'file', Name> | undefined> {
  useFileWork.setState({ doing });
  const reply = await workers.file.run(requestNow(), 'file', name, ...args).reply;
  useFileWork.setState({ doing: undefined });
  if ('result' in reply) return reply.result;
  complain(reply.failure.message);
  return undefined;
}

export interface PickedFile {
  readonly path: string;
  readonly file: File;
  readonly handle?: FileSystemFileHandle;
}

/** The file that each open model is saved straight to. */
export const linkedFiles = new Map<Id, LinkedFile>();

export async function openPicked(picked: readonly PickedFile[]): Promise<void> {
  if (picked.length === 0) return;
  let files: SourceFile[];
  try {
    for (const { path, file } of picked) checkFileSize(path, file.size);
    files = await Promise.all(
      picked.map(async ({ path, file }) => ({ path, bytes: new Uint8Array(await file.arrayBuffer()) })),
    );
  } catch (error) {
    return complain(
      error instanceof InputError ? error.message : `A file could not be read: ${(error as Error).message}`,
    );
  }
  const [{ path, handle }] = picked;
  const isOwnFile = picked.length === 1 && path.endsWith('.prm.xml');
  await openSources(files, undefined, handle && isOwnFile ? new LinkedFile(handle, files[0].bytes) : undefined);
}

/** Data join an untouched example only if they fit it wholly: a newcomer's tables are rarely meant for it. */
async function openSources(
  files: readonly SourceFile[],
  leastFit: OpenOptions['leastFit'] = saving.isUntouched ? 'wholly' : 'tables',
  linked?: LinkedFile,
): Promise<void> {
  const before = currentModel();
  const opened = await fileJob('Opening', 'open', files, leastFit);
  if (!opened) return;
  // Receiving a large model has used up this task.
  await new Promise((resolve) => setTimeout(resolve));
  const { model, report, isData, fit, otherDatasets } = opened;
  const isInDoubt = (leastFit === 'wholly' && fit === 'tables') || (leastFit === 'tables' && fit === 'partly');
  const place = isInDoubt ? await askWhereDataGo(before.name) : 'settled';
  if (place === undefined) return;
  if (place === 'open model') return openSources(files, fit);
  if (isData && currentModel() !== before)
    return complain('The model changed while the data were being read. Load them again.');
  if (
    !(isData
      ? edit('Load data', (current, say) => withoutSampleFindings(current, model, say))
      : await switchTo(model, 'file'))
  )
    return;
  // Writing back to a file that was not read whole would lose the rest of it.
  if (linked && !isData && report.length === 0) linkedFiles.set(useDocument.getState().id, linked);
  const actions = otherDatasets
    .slice(0, 12)
    .map((dataset) => ({ label: `Use ${dataset.path.split('/').at(-1)}`, run: () => void openSources([dataset]) }));
  if (isData && fit && fit !== 'wholly')
    actions.push({ label: 'Open the data as a new model', run: () => void openSources(files, 'never') });
  if (report.length > 0) notify({ kind: 'report', text: `Import report for ${model.name}`, details: report, actions });
}

const askWhereDataGo = (name: string): Promise<'new model' | 'open model' | undefined> =>
  ask({
    title: 'Where do these data go?',
    text: `They fit "${name}" only in part.`,
    choices: [
      { answer: 'new model', label: 'Open them as a new model', hint: 'Every table and column is kept.' },
      {
        answer: 'open model',
        label: `Load them into "${name}"`,
        hint: 'What has no place there is left out, and listed in a report.',
      },
    ],
  });

export async function openXml(xml: string): Promise<boolean> {
  const model = await fileJob('Opening', 'readXml', xml);
  return model !== undefined && switchTo(model, 'file');
}

export async function exportAs(format: ExportFormat): Promise<void> {
  const name = `${fileStem(currentModel().name)}.${format}`;
  const saved = await fileJob('Exporting', 'save', format);
  for (const { path, bytes } of saved?.files ?? []) download(name + path, bytes);
  reportExport(name, saved?.report ?? []);
}

function reportExport(name: string, details: readonly string[]): void {
  if (details.length > 0) notify({ kind: 'report', text: `Export report for ${name}`, details });
}

/** For probabilities, which do not show what they rest on. */
function downloadAnswers(name: string, text: string): void {
  download(name, text);
  reportExport(name, [...madeUpObjects(currentModel()), ...madeUpRows(currentModel())]);
}

/** Works without the workers, for when the page is in trouble. */
export async function downloadDirectly(model: Model = currentModel()): Promise<void> {
  const { writePrm } = await import('../formats/prm/write.ts');
  download(`${fileStem(model.name)}.prm.xml`, writePrm(model));
}

export async function exportPosteriors(): Promise<void> {
  const { beliefs, objects, isCurrent } = useAnswer.getState();
  if (!beliefs || !isCurrent) return complain('There are no up-to-date posteriors to export.');
  const text = await fileJob('Exporting', 'posteriorsCsv', beliefs, objects);
  if (text) downloadAnswers(`${fileStem(currentModel().name)}.posteriors.csv`, text);
}

export async function exportTable(classId: Id, withPredictions: boolean): Promise<void> {
  const { beliefs, objects, isCurrent } = useAnswer.getState();
  if (withPredictions && !isCurrent) return complain('There are no up-to-date predictions to export.');
  const text = await fileJob('Exporting', 'tableCsv', classId, withPredictions ? beliefs : undefined, objects[classId]);
  const { name } = currentModel().classes.find(({ id }) => id === classId)!;
  if (text && withPredictions) downloadAnswers(`${fileStem(name)}.predicted.csv`, text);
  else if (text) download(`${fileStem(name)}.csv`, text);
}
