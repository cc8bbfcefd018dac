import { isTextTable } from './data/detect-table.ts';
import { isSqlite } from './data/sqlite.ts';
import { foreignByContent, foreignByName, type Foreign } from './foreign.ts';
import { isNpy } from './prm/npy.ts';
import type { SourceFile } from './project.ts';
import { decodeText } from './text/decode.ts';

export const MODEL_FORMATS = ['prm', 'xmlbif', 'xdsl', 'dsl', 'bif', 'net', 'dne', 'uai'] as const;
export type ModelFormat = (typeof MODEL_FORMATS)[number];
export type FileKind = ModelFormat | 'sqlite' | 'csv' | 'evidence' | 'data-interface' | 'part' | 'unknown';
export type KnownFile = SourceFile & { readonly kind: FileKind };

const XML_ROOTS = new Map<string, FileKind>([
  ['prm', 'prm'],
  ['bif', 'xmlbif'],
  ['xbif', 'xmlbif'],
  ['smile', 'xdsl'],
  ['datainterface', 'data-interface'],
  ['localdistribution', 'part'],
]);

const OPENINGS: readonly (readonly [RegExp, FileKind])[] = [
  [/^(BAYES|MARKOV)\s/i, 'uai'],
  [/^(bnet\s+[^\s,;]+\s*[{(]|define\s+\w+\s+\w+\s*[{(])/, 'dne'],
  [/^((network|variable)\b\s*("[^"\n]*"|[^{\n,;]*)\s*\{|probability\s*\()/i, 'bif'],
  [/^net\s+\w+\s*\{/, 'dsl'],
  [/^(net\s*[{%]|class\s+\S+\s*\{|((discrete|continuous)\s+)?(node|decision)\s+\S+\s*\{)/, 'net'],
];

/** When the content says nothing, the extension picks the reader, whose error then tells what is wrong and where. */
const EXTENSIONS: readonly (readonly [RegExp, FileKind])[] = [
  [/\.evid$/i, 'evidence'],
  [/\.bif$/i, 'bif'],
  [/\.(net|oobn)$/i, 'net'],
  [/\.dsl$/i, 'dsl'],
  [/\.uai$/i, 'uai'],
  [/\.dnet?$/i, 'dne'],
  [/\.(xmlbif|xbif|bifxml)$/i, 'xmlbif'],
  [/\.xdsl$/i, 'xdsl'],
  [/\.prm\.xml$/i, 'prm'],
];

const HEAD_BYTES = 2 ** 17;
const OPENING_LENGTH = 4096;

/** Tells a file's kind from how it begins. */
export function detect({ path, bytes }: SourceFile): FileKind {
  if (isSqlite(bytes)) return 'sqlite';
  if (isNpy(bytes)) return 'part';
  const opening = openingOf(bytes);
  if (foreignByContent(bytes, opening)) return 'unknown';
  const root = /^<(?:[\w.-]+:)?([\w.-]+)/.exec(opening)?.[1];
  return (
    XML_ROOTS.get(root?.toLowerCase() ?? '') ??
    OPENINGS.find(([pattern]) => pattern.test(opening.slice(0, 500)))?.[1] ??
    EXTENSIONS.find(([pattern]) => pattern.test(path))?.[1] ??
    (isTextTable(path) ? 'csv' : 'unknown')
  );
}

/** What a file is, if it is of a well-known format that Relata does not read. */
export function foreignFormatOf({ path, bytes }: SourceFile): Foreign | undefined {
  return foreignByName(path) ?? foreignByContent(bytes, openingOf(bytes));
}

/** The text from its XML root element on, or after its leading comments. */
function openingOf(bytes: Uint8Array): string {
  const head = headOf(bytes);
  if (!head.startsWith('<')) return withoutLeadingComments(head).slice(0, OPENING_LENGTH);
  const xml = withoutXmlComments(head);
  const start = Math.max(0, xml.search(/<[A-Za-z]/));
  return xml.slice(start, start + OPENING_LENGTH);
}

function headOf(bytes: Uint8Array): string {
  // Cutting a character in two makes the rest decode as Windows-1252, in which a byte-order mark reads like this.
  try {
    return decodeText(bytes.subarray(0, HEAD_BYTES)).text.replace(/^ï»¿/, '').trimStart();
  } catch {
    return '';
  }
}

function withoutXmlComments(text: string): string {
  return text
    .split('<!--')
    .map((part, i) => (i === 0 ? part : part.slice(part.includes('-->') ? part.indexOf('-->') : part.length)))
    .join('');
}

function withoutLeadingComments(text: string): string {
  const comment = /\s*(?:(?:\/\/|%|#).*|\/\*[^]*?\*\/)\s*/y;
  let start = 0;
  while (comment.test(text)) start = comment.lastIndex;
  return text.slice(start);
}
