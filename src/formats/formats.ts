import { cpdsCsvFormat, csvArchiveFormat, csvFormat } from './data/csv-format.ts';
import { sqliteFormat } from './data/sqlite-format.ts';
import type { Format } from './format.ts';
import { bifFormat } from './networks/bif-format.ts';
import { dslFormat } from './networks/dsl-format.ts';
import { huginFormat } from './networks/hugin-format.ts';
import { neticaFormat } from './networks/netica-format.ts';
import { uaiFormat } from './networks/uai-format.ts';
import { xdslFormat } from './networks/xdsl-format.ts';
import { xmlbifFormat } from './networks/xmlbif-format.ts';
import { dotFormat } from './pictures/dot-format.ts';
import { prmFormat } from './prm/prm-format.ts';
import { probremFormat } from './prm/probrem-format.ts';

const TABLE = {
  'prm.xml': prmFormat,
  xmlbif: xmlbifFormat,
  xdsl: xdslFormat,
  dsl: dslFormat,
  bif: bifFormat,
  net: huginFormat,
  dne: neticaFormat,
  uai: uaiFormat,
  'probrem.zip': probremFormat,
  dot: dotFormat,
  'cpds.csv': cpdsCsvFormat,
  csv: csvFormat,
  'csv.zip': csvArchiveFormat,
  sqlite: sqliteFormat,
};

export type FormatId = keyof typeof TABLE;
/** What a model can be saved as: the extension that the file gets. */
export type ExportFormat = { [Id in FormatId]: (typeof TABLE)[Id] extends { write: unknown } ? Id : never }[FormatId];

/** Every format, by its usual extension, in the order of the menus. */
export const FORMATS: Readonly<Record<FormatId, Format>> = TABLE;

export const formatsWhere = (test: (format: Format) => unknown): FormatId[] =>
  (Object.keys(FORMATS) as FormatId[]).filter((id) => test(FORMATS[id]));
