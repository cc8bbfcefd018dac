/** A format that people bring and Relata does not read. */
export interface Foreign {
  readonly what: string;
  readonly advice: string;
  /** Tried on the file's first bytes, read as Latin-1. It outranks the file's name. */
  readonly magic?: RegExp;
  /** The same for a text format, tried on the text after its leading comments, or from its root element on. */
  readonly opening?: RegExp;
  /** Counts only if the content is of no format that Relata reads. */
  readonly extensions?: string;
}

const AS_CSV = 'Save each table as a CSV file.';
const AS_NETWORK = 'Save the network as Hugin NET, BIF or XMLBIF 0.3.';
const UNPACK = 'Unpack it, and open the files in it.';
const NO_MODEL = 'Open the file of the model or the data themselves.';

/* eslint-disable no-control-regex -- these are the marks of binary files */
const FORMATS: readonly Foreign[] = [
  { what: "in Netica's binary format", advice: 'Save it from Netica as .dne.', extensions: 'neta' },
  { what: "in Hugin's binary format", advice: 'Save it from Hugin as a NET file.', extensions: 'hkb' },
  {
    what: 'an Elvira network',
    advice: AS_NETWORK,
    opening:
      /^(bnet|idiagram|dan)\b[^{]{0,200}\{[^]{0,2000}?^\s*(default node states\s*=|node [^\n(]{1,200}\(finite-states\)|kind-of-node\s*=)/im,
    extensions: 'elv',
  },
  {
    what: "in UnBBayes's XML",
    advice: 'Save it from UnBBayes as a NET file.',
    opening: /^<([\w.-]+:)?(XMLBIF\b[^>]*>\s*<([\w.-]+:)?header|BIF\b[^]*<([\w.-]+:)?VAR\s)/i,
  },
  { what: 'an UnBBayes project', advice: 'Save the network from UnBBayes as a NET file.', extensions: 'ubf' },
  { what: "in OpenMarkov's ProbModelXML", advice: AS_NETWORK, opening: /^<ProbModelXML\b/, extensions: 'pgmx' },
  {
    what: 'an MSBNx network',
    advice: AS_NETWORK,
    opening: /^(<ANALYSISNOTEBOOK\b|belief network\s+["{])/i,
    extensions: 'xbn dsc',
  },
  { what: 'a BayesiaLab network', advice: AS_NETWORK, extensions: 'xbl' },
  { what: 'an AgenaRisk model', advice: AS_NETWORK, extensions: 'cmp cmpx' },
  { what: 'a Bayes Server network', advice: AS_NETWORK, extensions: 'bayes' },
  { what: "in aGrUM's own format", advice: AS_NETWORK, extensions: 'o3prm jgum bgum' },
  { what: 'a PMML model', advice: AS_NETWORK, opening: /^<PMML\b/, extensions: 'pmml' },
  {
    what: 'a graph with no probabilities',
    advice: NO_MODEL,
    opening: /^(<(graphml|gexf)\b|(strict\s+)?digraph\b[^\n,;]*\s*\{|\*Vertices\s+\d)/i,
    extensions: 'dot gv gml graphml',
  },
  {
    what: "in R's own format",
    advice: 'In R, save a table with write.csv, or a network with write.bif.',
    magic: /^(RD[XAB][23]\n|X\n\0\0\0[\x02\x03])/,
    extensions: 'rds rda rdata',
  },
  {
    what: 'a Python pickle',
    advice: 'Save a table as CSV, or a network as BIF.',
    magic: /^\x80[\x02-\x05]/,
    extensions: 'pkl pickle joblib',
  },
  { what: 'a MATLAB file', advice: AS_CSV, magic: /^MATLAB \d\.\d MAT-file/, extensions: 'mat' },
  {
    what: 'an Excel workbook',
    advice: AS_CSV,
    magic: /^PK\x03\x04[^]*xl\/(workbook|worksheets|_rels)/,
    opening: /^<(ss:)?Workbook\b/,
    extensions: 'xlsx xlsm xlsb xls',
  },
  {
    what: 'a spreadsheet',
    advice: AS_CSV,
    magic: /^PK\x03\x04[^]*opendocument\.spreadsheet/,
    extensions: 'ods fods numbers',
  },
  { what: 'a document', advice: NO_MODEL, magic: /^\{\\rtf/, extensions: 'doc docx odt rtf ppt pptx odp pages' },
  { what: 'a Microsoft Office file', advice: AS_CSV, magic: /^\xd0\xcf\x11\xe0/ },
  { what: 'an Access database', advice: AS_CSV, magic: /^\0\x01\0\0Standard (Jet|ACE)/, extensions: 'mdb accdb' },
  { what: 'a DuckDB database', advice: AS_CSV, extensions: 'duckdb' },
  {
    what: 'a Parquet or Arrow table',
    advice: AS_CSV,
    magic: /^(PAR1\x15|ARROW1\0)/,
    extensions: 'parquet feather arrow',
  },
  {
    what: 'an SPSS, Stata or SAS data set',
    advice: AS_CSV,
    magic: /^(\$FL[23]@|<stata_dta>)/,
    extensions: 'sav zsav dta sas7bdat xpt',
  },
  { what: 'an HDF5 file', advice: AS_CSV, magic: /^\x89HDF/, extensions: 'h5 hdf5' },
  { what: "in Weka's ARFF", advice: AS_CSV, opening: /^@relation\s/i, extensions: 'arff' },
  { what: 'an SQL script', advice: 'Load it into a SQLite database, and open that.', extensions: 'sql' },
  {
    what: 'JSON',
    advice: 'Save a table as CSV, or a network as BIF.',
    opening: /^(\[\s*)?\{\s*"[^"\n]*"\s*:/,
    extensions: 'json jsonl ndjson ipynb',
  },
  {
    what: 'a web page',
    advice: 'If it should be a model or a table, download the raw file.',
    opening: /^<html\b/i,
    extensions: 'html htm',
  },
  { what: 'a pointer to a file in Git LFS', advice: 'Download the file itself.', opening: /^version \S+git-lfs/ },
  { what: 'a PDF document', advice: NO_MODEL, magic: /^%PDF-\d/, extensions: 'pdf' },
  {
    what: 'a picture',
    advice: NO_MODEL,
    magic: /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF[^]{4}WEBP|II\*\0|MM\0\*)/,
    opening: /^<svg\b/,
    extensions: 'png jpg jpeg gif bmp webp tif tiff heic svg',
  },
  {
    what: 'a zip archive inside another archive, or an office document',
    advice: 'Open the tables or the model that it holds.',
    magic: /^PK\x03\x04/,
  },
  { what: 'a tar archive', advice: UNPACK, magic: /^[^]{257}ustar(\0| {2}\0)/ },
  {
    what: 'a 7-Zip, RAR, bzip2, xz or Zstandard archive',
    advice: UNPACK,
    magic: /^(7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\(\xb5\/\xfd)/,
  },
];
/* eslint-enable no-control-regex */

export function foreignByContent(bytes: Uint8Array, opening: string): Foreign | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 4096));
  return FORMATS.find((format) => format.magic?.test(start) || format.opening?.exec(opening)?.index === 0);
}

export function foreignByName(path: string): Foreign | undefined {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? '';
  return FORMATS.find(({ extensions }) => extensions?.split(' ').includes(extension));
}
