import Papa from 'papaparse';
import { baseName } from '../errors.ts';
import type { SourceFile } from '../project.ts';
import { decodeText } from '../text/decode.ts';
import { isSqlite } from './sqlite.ts';

/** The comma comes late, since it is the likeliest to be part of a cell. */
export const SEPARATORS = ['\t', ';', ',', '|'];
/** As much of a file as it takes to tell a table. */
export const TABLE_HEAD_BYTES = 2 ** 16;
const ROWS_TRIED = 100;
const MOST_TITLE_LINES = 10;

export const TEXT_TABLE_EXTENSIONS = ['csv', 'tsv', 'tab', 'txt'];

export const isTextTable = (path: string): boolean =>
  TEXT_TABLE_EXTENSIONS.some((extension) => path.toLowerCase().endsWith(`.${extension}`));

const isSentence = (text: string): boolean => /\S+\s+\S+\s+\S*\p{Ll}{2}[.!:]$/u.test(text.trim().slice(-200));

function linesOf(bytes: Uint8Array): string[] {
  try {
    const lines = decodeText(bytes.subarray(0, TABLE_HEAD_BYTES)).text.split('\n');
    return (bytes.length < TABLE_HEAD_BYTES ? lines : lines.slice(0, -1)).filter((line) => line.trim() !== '');
  } catch {
    return [];
  }
}

/** Whether a file begins as a table does: a row of names, then rows that one separator parts into as many cells. */
export function looksLikeTable(bytes: Uint8Array): boolean {
  const lines = linesOf(bytes);
  const text = lines.join('\n');
  // eslint-disable-next-line no-control-regex -- these are what tells a binary file
  if (lines.length < 2 || /^\s*[<{[]|[\0-\x08\x0e-\x1f]/.test(text)) return false;
  if (/^"?\w*id"?$/i.test(lines[0].trim())) return true;
  return SEPARATORS.some((delimiter) => {
    const rows = Papa.parse<string[]>(text, { delimiter, newline: '\n', preview: ROWS_TRIED }).data;
    return rows.slice(0, MOST_TITLE_LINES).some((header, at) => {
      const names = header.filter((cell) => /\p{L}/u.test(cell));
      if (names.length < 2 || names.some((name) => isSentence(name) || /[{}=]/.test(name))) return false;
      const below = rows.slice(at + 1);
      const regular = below.filter(({ length }) => length === header.length).length;
      return regular > at && regular >= 0.75 * below.length;
    });
  });
}

/** A text for people, such as a README, which lies among the tables. */
export function isNotes({ path, bytes }: SourceFile): boolean {
  if (/\.(csv|tsv|tab)$/i.test(path)) return false;
  if (/^read[ _-]?me\b|\.(md|rst)$/i.test(baseName(path))) return true;
  const lines = linesOf(bytes);
  return !looksLikeTable(bytes) && (lines.length < 2 || lines.some((line) => line.trim().split(/ +/).length > 4));
}

/** Whether a file in a folder of data is worth reading, given how it begins. */
export const mayHoldData = (path: string, head: Uint8Array): boolean =>
  isTextTable(path) || isSqlite(head) || looksLikeTable(head);
