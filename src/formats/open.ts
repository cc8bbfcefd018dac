import type { DataTable } from '../data/table.ts';
import { InputError, listOf } from '../engine/error.ts';
import { asStep, drive, mapProgress, type Work, type WorkOptions } from '../engine/work.ts';
import { setTables } from '../model/edits/data.ts';
import type { Id, Model } from '../model/model.ts';
import { checkpoint } from './checkpoint.ts';
import { fitOf, isAtLeast, remembering, type Fit } from './data-fit.ts';
import { withCases } from './data/cases.ts';
import { looksLikeTable } from './data/detect-table.ts';
import { proposeModel } from './data/propose.ts';
import { missingTables, tablesFor } from './data/class-tables.ts';
import type { RawTable, TableSource } from './data/raw-table.ts';
import { sourcesOf } from './data/sources.ts';
import { isSideFile, logPathOf, withLog } from './data/sqlite-log.ts';
import { detect, foreignFormatOf, type KnownFile } from './detect.ts';
import { inFile } from './errors.ts';
import type { Format } from './format.ts';
import { FORMATS, type FormatId } from './formats.ts';
import { scenariosOf, type Imported } from './networks/spec.ts';
import { readUaiEvidence } from './networks/uai.ts';
import { readDatasets } from './prm/probrem.ts';
import { projectOf, type DiskReader, type Project, type SourceFile } from './project.ts';
import { unusable } from './refusals.ts';
import { namesOf, stemOf } from './source-file.ts';
import { decodeText } from './text/decode.ts';
import { unpack } from './unpack.ts';

export interface OpenOptions extends WorkOptions {
  readonly disk?: DiskReader;
  /** The model that files of data alone are meant for. */
  readonly current?: Model;
  /** How well they must fit it, or else they open as a new model. `partly` unless given. */
  readonly leastFit?: Fit | 'never';
  /** Data that replace whatever the model holds or names. */
  readonly data?: readonly SourceFile[];
}

export interface Opened extends Imported {
  /** True when the files held only data, and `model` is the current one with those in it. */
  readonly isData: boolean;
  /** How well files of data alone fit the current model. */
  readonly fit?: Fit;
  /** The plain network, if it had to be put in an entity to hold a table of cases. */
  readonly unwrapped?: Model;
  /** Further databases that the project names or holds. */
  readonly otherDatasets: readonly SourceFile[];
}

const formatOf = ({ kind }: KnownFile): Format | undefined => FORMATS[kind as FormatId];
const isModel = (file: KnownFile): boolean => formatOf(file)?.read !== undefined;
const isData = (file: KnownFile): boolean => formatOf(file)?.holdsTables === true;

function identified(files: readonly SourceFile[]): KnownFile[] {
  return unpack(files).map((file) => {
    if (isSideFile(file.path)) return { ...file, kind: 'part' };
    // The content outranks an extension that names another format.
    const nameless = { ...file, path: '' };
    const isTable = detect(nameless) === 'unknown' && !foreignFormatOf(nameless) && looksLikeTable(file.bytes);
    return { ...file, kind: isTable ? 'csv' : detect(file) };
  });
}

/** The one way in for every file: unpack, tell its kind, decode, parse, check, and report. */
export async function openFiles(given: readonly SourceFile[], options: OpenOptions = {}): Promise<Opened> {
  const reach = checkpoint(options);
  const files = identified(given);
  await reach(0.1);
  const [main, ...otherModels] = files.filter(isModel);
  if (otherModels.length > 0)
    throw new InputError(`These are several models: ${namesOf([main, ...otherModels])}. Open one at a time.`);
  const strangers = files.filter(({ kind }) => kind === 'unknown');
  const stray = files.find(({ path }) => isSideFile(path));
  if (stray && !main && !files.some(isData))
    throw new InputError(`${namesOf([stray])} is a side file of a SQLite database. Open the two together.`);
  if (!main && !files.some((file) => isData(file) || (file.kind === 'evidence' && options.current)))
    throw unusable(files);

  const project = projectOf(main?.path ?? '', files, options.disk);
  const imported = main && inFile(main.path, () => formatOf(main)!.read!(main, project));
  await reach(0.3);
  const report = imported?.report ?? [];
  if (strangers.length > 0) report.push(`These files are of no known kind, and were not used: ${namesOf(strangers)}.`);
  let model = imported?.model ?? options.current;
  for (const { path, bytes } of files.filter(({ kind }) => kind === 'evidence')) {
    const cases = inFile(path, () => readUaiEvidence(decodeText(bytes).text));
    model &&= { ...model, scenarios: [...model.scenarios, ...scenariosOf(cases, model.attributes, report)] };
  }

  const named =
    options.data || !main
      ? []
      : inFile(main.path, () =>
          namedDatasets(imported?.dataInterface, main.kind === 'prm.xml' ? files : [], project, report),
        );
  const loose = options.data ? identified(options.data) : files;
  if (options.data && loose.length > 0 && loose.every(({ kind }) => kind === 'unknown')) throw unusable(loose);
  const databases = [
    ...named,
    ...loose.filter(({ kind, bytes }) => kind === 'sqlite' && !named.some((file) => file.bytes === bytes)),
  ];
  const completed = (database: SourceFile, position: number): SourceFile =>
    withLog(database, logOf(database, loose, project), position === 0 ? report : []);
  const [database, ...otherDatasets] = databases.map(completed);
  const texts = named.length > 0 ? [] : loose.filter(({ kind }) => kind === 'csv');
  const sources = await sourcesOf({ database, texts }, model, report);
  await reach(0.4);
  if (otherDatasets.length > 0)
    report.push(`The data come from ${namesOf(databases.slice(0, 1))}. Other datasets: ${namesOf(otherDatasets)}.`);
  if (options.data && sources.length === 0) throw new InputError('The data hold no CSV file and no SQLite table.');
  if (model && sources.length === 0) return { model, report, isData: !main, otherDatasets };

  const onTables = <Result>(work: Work<Result>): Promise<Result> =>
    drive(
      mapProgress(work, (fraction) => 0.4 + 0.6 * fraction),
      options,
    );
  const reportedBefore = report.length;
  const readOnce = sources.map(remembering);
  const fit = model && !main ? fitOf(model, readOnce) : undefined;
  const { leastFit = 'partly' } = options;
  if (!model || (fit && (leastFit === 'never' || !isAtLeast(fit, leastFit)))) {
    // What reading the tables for the current model had to say does not hold for the new one.
    report.length = reportedBefore;
    const name = databases[0] ? stemOf(databases[0].path) : sources.length === 1 ? sources[0].name : 'Tables';
    return { model: await onTables(proposal(name, sources, report)), report, isData: false, fit, otherDatasets };
  }
  const outcome = { report, isData: !main, fit, otherDatasets };
  const wrapped =
    model.classes.length === 0 && sources.length === 1
      ? await onTables(withCases(model, readOnce[0], report))
      : undefined;
  if (wrapped) return { ...outcome, model: wrapped, unwrapped: model };
  const tables = await onTables(tablesFor(model, readOnce, report));
  return { ...outcome, model: withData(model, tables, options.data !== undefined || named.length > 0, report) };
}

function* proposal(name: string, sources: readonly TableSource[], report: string[]): Work<Model> {
  const tables: RawTable[] = [];
  for (const [i, source] of sources.entries()) tables.push(yield* asStep(source.read([]), i, 2 * sources.length));
  return yield* asStep(proposeModel(name, tables, report), 1, 2);
}

/** The databases of the data interface that the model names, or of the only one that came with it. */
function namedDatasets(
  path: string | undefined,
  files: readonly KnownFile[],
  project: Project,
  report: string[],
): SourceFile[] {
  const candidates = files.filter(({ kind }) => kind === 'data-interface');
  const source = path ? { path, bytes: project.read(path) } : candidates.length === 1 ? candidates[0] : undefined;
  return (source ? readDatasets(source.path, source.bytes) : []).flatMap((dataset, position) => {
    try {
      return [{ path: dataset, bytes: inFile(source!.path, () => project.read(dataset)) }];
    } catch (error) {
      if (position === 0) throw error;
      report.push(`The dataset "${dataset}" is named, but is not in the project.`);
      return [];
    }
  });
}

/** A database that was given has its log among the given files. One that was found on disk has it there. */
function logOf(database: SourceFile, files: readonly SourceFile[], project: Project): Uint8Array | undefined {
  const given = files.find(({ bytes }) => bytes === database.bytes);
  if (given) return files.find(({ path }) => path === logPathOf(given.path))?.bytes;
  try {
    return project.read(logPathOf(database.path));
  } catch {
    return undefined;
  }
}

/** A whole data set must cover every class: real rows mixed with made-up ones would give wrong numbers. */
function withData(model: Model, tables: Record<Id, DataTable>, isWholeSet: boolean, report: string[]): Model {
  const result = setTables(isWholeSet ? { ...model, tables: {} } : model, tables);
  const missing = missingTables(result);
  if (missing.length > 0 && isWholeSet) throw new InputError(`The data have no table for ${listOf(missing)}.`);
  if (missing.length > 0) report.push(`There is no table for ${listOf(missing)} yet.`);
  return result;
}
