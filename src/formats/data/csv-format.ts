import { zipSync } from 'fflate';
import { freeName } from '../../model/create.ts';
import { madeUpRows } from '../../model/made-up.ts';
import type { Model } from '../../model/model.ts';
import type { Format } from '../format.ts';
import { encodeText } from '../text/decode.ts';
import { TEXT_TABLE_EXTENSIONS } from './detect-table.ts';
import { cpdsCsv, tableCsv } from './export.ts';
import { withData } from './with-data.ts';

export const csvFormat = { name: 'CSV', extensions: TEXT_TABLE_EXTENSIONS, holdsTables: true } satisfies Format;

export const csvArchiveFormat = {
  name: 'CSV',
  title: 'Data as CSV files',
  write: (model, report) => csvArchive(withData(model), report),
} satisfies Format;

export const cpdsCsvFormat = {
  name: 'CPDs as CSV',
  write(model, report) {
    report.push(...madeUpRows(model));
    return cpdsCsv(model);
  },
} satisfies Format;

function csvArchive(model: Model, report: string[]): Uint8Array {
  const files: Record<string, Uint8Array> = {};
  for (const { id, name } of model.classes.filter((modelClass) => model.tables[modelClass.id])) {
    const stem = freeName(name.replace(/[\\/:*?"<>|\p{Cc}]|^\./gu, '_'), (candidate) => `${candidate}.csv` in files);
    if (stem !== name) report.push(`The table of ${name} is in ${stem}.csv, since a file cannot have that name.`);
    files[`${stem}.csv`] = encodeText(tableCsv(model, id));
  }
  return zipSync(files);
}
