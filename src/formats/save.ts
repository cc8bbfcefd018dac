import { zipSync } from 'fflate';
import { InputError } from '../engine/error.ts';
import { freeName } from '../model/create.ts';
import { hasLayout } from '../diagram/geometry.ts';
import { madeUpObjects, madeUpRows } from '../model/made-up.ts';
import type { Model } from '../model/model.ts';
import { cpdsCsv, tableCsv } from './data/export.ts';
import { writeSqlite, type Sqlite } from './data/sqlite.ts';
import { writeBif } from './networks/bif-write.ts';
import { writeHugin } from './networks/hugin.ts';
import { writeUai } from './networks/uai.ts';
import { unroll } from './networks/unroll.ts';
import { writeXdsl } from './networks/xdsl-write.ts';
import { writeXmlbif } from './networks/xmlbif.ts';
import { writeDot } from './pictures/dot.ts';
import { writeProbrem } from './prm/probrem-write.ts';
import { writePrm } from './prm/write.ts';
import type { SourceFile } from './project.ts';
import type { ExportFormat } from './targets.ts';
import { encodeText } from './text/decode.ts';

export interface Saved {
  /** Each path is what to add to the file's name: '' for the main file. */
  readonly files: readonly SourceFile[];
  /** What the format could not hold. */
  readonly report: readonly string[];
}

export async function saveModel(model: Model, format: ExportFormat, loadSqlite: () => Promise<Sqlite>): Promise<Saved> {
  const report: string[] = [];
  const one = (content: string | Uint8Array): Saved => ({
    files: [{ path: '', bytes: typeof content === 'string' ? encodeText(content) : content }],
    report,
  });
  const network = (): Model => {
    const plain = unroll(model, report);
    if (plain.attributes.length === 0) throw new InputError('The model has no variables to export.');
    report.push(...madeUpObjects(model), ...madeUpRows(model));
    return plain;
  };
  // GeNIe and Hugin pile up the nodes of a file that has no positions.
  const drawn = async (plain: Model): Promise<Model> =>
    hasLayout(plain) ? plain : (await import('../diagram/layout.ts')).layOut(plain);
  switch (format) {
    case 'prm.xml':
      return one(writePrm(model));
    case 'xmlbif':
      return one(writeXmlbif(network(), report));
    case 'bif':
      return one(writeBif(network(), report));
    case 'xdsl':
      return one(writeXdsl(await drawn(network()), report));
    case 'net':
      return one(writeHugin(await drawn(network()), report));
    case 'uai': {
      const written = writeUai(network(), report);
      return {
        files: [
          ...one(written.network).files,
          ...(written.evidence ? [{ path: '.evid', bytes: encodeText(written.evidence) }] : []),
        ],
        report,
      };
    }
    case 'dot':
      return one(writeDot(model));
    case 'cpds.csv':
      report.push(...madeUpRows(model));
      return one(cpdsCsv(model));
    case 'probrem.zip':
      report.push(...madeUpRows(model));
      return one(writeProbrem(model, await loadSqlite(), report));
    case 'sqlite':
      return one(writeSqlite(await loadSqlite(), withData(model)));
    case 'csv.zip':
      return one(csvArchive(withData(model), report));
  }
}

function withData(model: Model): Model {
  if (Object.keys(model.tables).length === 0) throw new InputError('The model has no data to export.');
  return model;
}

function csvArchive(model: Model, report: string[]): Uint8Array {
  const files: Record<string, Uint8Array> = {};
  for (const { id, name } of model.classes.filter((modelClass) => model.tables[modelClass.id])) {
    const stem = freeName(name.replace(/[\\/:*?"<>|\p{Cc}]|^\./gu, '_'), (candidate) => `${candidate}.csv` in files);
    if (stem !== name) report.push(`The table of ${name} is in ${stem}.csv, since a file cannot have that name.`);
    files[`${stem}.csv`] = encodeText(tableCsv(model, id));
  }
  return zipSync(files);
}
