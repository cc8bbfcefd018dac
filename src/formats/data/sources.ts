import type { Work } from '../../engine/work.ts';
import type { Model } from '../../model/model.ts';
import { baseName, inFile, workInFile } from '../errors.ts';
import type { SourceFile } from '../project.ts';
import { namesOf, stemOf, textOf } from '../source-file.ts';
import { readCsv } from './csv.ts';
import { isNotes, isTextTable } from './detect-table.ts';
import { loadSqlite } from './load-sqlite.ts';
import { classFor } from './class-tables.ts';
import { looseName, type RawTable, type TableSource } from './raw-table.ts';
import { readSqlite } from './sqlite.ts';

export interface DataFiles {
  readonly database?: SourceFile;
  readonly texts: readonly SourceFile[];
}

/** The tables in a database and in text files. Notes and second copies among them are reported and left out. */
export async function sourcesOf(
  { database, texts }: DataFiles,
  model: Model | undefined,
  report: string[],
): Promise<TableSource[]> {
  const isNamedAsClass = ({ path }: SourceFile): boolean => Boolean(model && classFor(model, stemOf(path)));
  const isAlone = !database && texts.length === 1;
  const notes = isAlone ? [] : texts.filter((file) => !isNamedAsClass(file) && isNotes(file));
  if (notes.length > 0) report.push(`These files hold no table, and were not used: ${namesOf(notes)}.`);

  const tables = texts.filter((file) => !notes.includes(file));
  const byName = (files: readonly SourceFile[]): Map<string, SourceFile> =>
    new Map(files.map((file) => [looseName(stemOf(file.path)), file]));
  const isOutranked = (what: string, name: string, rivals: Map<string, SourceFile>): boolean => {
    const rival = rivals.get(looseName(name));
    if (rival) report.push(`${baseName(rival.path)} was used in place of ${what}.`);
    return rival !== undefined;
  };
  const usual = byName(tables.filter(({ path }) => isTextTable(path)));
  const used = tables.filter(({ path }) => isTextTable(path) || !isOutranked(baseName(path), stemOf(path), usual));
  const sources = used.map((file): TableSource => {
    const name = stemOf(file.path);
    return { name, read: (expected) => workInFile(file.path, readText(file, name, expected, report)) };
  });
  if (!database) return sources;

  const sqlite = await loadSqlite();
  const inTexts = byName(used);
  const stored = inFile(database.path, () => readSqlite(sqlite, database.bytes, report))
    .filter(({ name }) => !isOutranked(`the table ${name} of ${baseName(database.path)}`, name, inTexts))
    .map((table): TableSource => ({
      name: table.name,
      *read() {
        yield 1;
        return table;
      },
    }));
  return [...stored, ...sources];
}

function* readText(file: SourceFile, name: string, expected: readonly string[], report: string[]): Work<RawTable> {
  return yield* readCsv(name, textOf(file, report), expected, report);
}
