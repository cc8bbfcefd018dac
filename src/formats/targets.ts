/** What a model can be written as, by the extension that the file gets. */
export const EXPORT_FORMATS = {
  'prm.xml': 'Relata XML',
  xmlbif: 'XMLBIF 0.3',
  xdsl: 'GeNIe XDSL',
  bif: 'BIF',
  net: 'Hugin NET',
  uai: 'UAI',
  'probrem.zip': 'ProbReM project',
  dot: 'Graph as DOT',
  'cpds.csv': 'CPDs as CSV',
  'csv.zip': 'Data as CSV files',
  sqlite: 'Data as SQLite',
} as const;

export type ExportFormat = keyof typeof EXPORT_FORMATS;
