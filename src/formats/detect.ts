import { isTextTable } from './data/detect-table.ts';
import { isSqlite } from './data/sqlite.ts';
import { isNpy } from './prm/npy.ts';
import type { SourceFile } from './project.ts';
import { decodeText } from './text/decode.ts';

export const MODEL_FORMATS = ['prm', 'xmlbif', 'xdsl', 'bif', 'net', 'dne', 'uai'] as const;
export type ModelFormat = (typeof MODEL_FORMATS)[number];
export type FileKind = ModelFormat | 'sqlite' | 'csv' | 'evidence' | 'data-interface' | 'part' | 'unknown';
export type KnownFile = SourceFile & { readonly kind: FileKind };

const XML_ROOTS = new Map<string, FileKind>([
  ['prm', 'prm'],
  ['bif', 'xmlbif'],
  ['smile', 'xdsl'],
  ['datainterface', 'data-interface'],
  ['localdistribution', 'part'],
]);

const OPENINGS: readonly (readonly [RegExp, FileKind])[] = [
  [/^(BAYES|MARKOV)\s/i, 'uai'],
  [/^(bnet\s+[^\s,;]+\s*[{(]|define\s+\w+\s+\w+\s*[{(])/, 'dne'],
  [/^((network|variable)\b\s*("[^"\n]*"|[^{\n,;]*)\s*\{|probability\s*\()/i, 'bif'],
  [/^(net\s*[{%]|class\s+\S+\s*\{|((discrete|continuous)\s+)?(node|decision)\s+\S+\s*\{)/, 'net'],
];

/** When the content says nothing, the extension picks the reader, whose error then tells what is wrong and where. */
const EXTENSIONS: readonly (readonly [RegExp, FileKind])[] = [
  [/\.evid$/i, 'evidence'],
  [/\.bif$/i, 'bif'],
  [/\.net$/i, 'net'],
  [/\.dnet?$/i, 'dne'],
  [/\.(xmlbif|xbif|bifxml)$/i, 'xmlbif'],
  [/\.xdsl$/i, 'xdsl'],
  [/\.prm\.xml$/i, 'prm'],
];

const HEAD_BYTES = 2 ** 17;

/** Tells a file's kind from how it begins. */
export function detect({ path, bytes }: SourceFile): FileKind {
  if (isSqlite(bytes)) return 'sqlite';
  if (isNpy(bytes)) return 'part';
  const head = headOf(bytes);
  const root = head.startsWith('<') ? /<(?:[\w.-]+:)?([A-Za-z][\w.-]*)/.exec(withoutXmlComments(head))?.[1] : undefined;
  const opening = withoutLeadingComments(head).slice(0, 500);
  return (
    XML_ROOTS.get(root?.toLowerCase() ?? '') ??
    OPENINGS.find(([pattern]) => pattern.test(opening))?.[1] ??
    EXTENSIONS.find(([pattern]) => pattern.test(path))?.[1] ??
    (isTextTable(path) ? 'csv' : 'unknown')
  );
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
