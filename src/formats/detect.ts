import { foreignByContent, foreignByName, type Foreign } from './foreign.ts';
import { formatsWhere, type FormatId } from './formats.ts';
import { isNpy } from './prm/npy.ts';
import type { SourceFile } from './project.ts';
import { decodeText } from './text/decode.ts';

/** A format, or a file that means something only together with a model. */
export type FileKind = FormatId | 'evidence' | 'data-interface' | 'part' | 'unknown';
export type KnownFile = SourceFile & { readonly kind: FileKind };

const PROJECT_ROOTS = new Map<string | undefined, FileKind>([
  ['datainterface', 'data-interface'],
  ['localdistribution', 'part'],
]);

const HEAD_BYTES = 2 ** 17;
const OPENING_LENGTH = 4096;
const TELLING_LENGTH = 500;

/** Tells a file's kind from how it begins, or else from its name. */
export function detect({ path, bytes }: SourceFile): FileKind {
  if (isNpy(bytes)) return 'part';
  const opening = openingOf(bytes);
  if (foreignByContent(bytes, opening)) return 'unknown';
  const root = /^<(?:[\w.-]+:)?([\w.-]+)/.exec(opening)?.[1].toLowerCase();
  const start = { bytes, opening: opening.slice(0, TELLING_LENGTH), root };
  const isNamed = (extension: string): boolean => path.toLowerCase().endsWith(`.${extension}`);
  return (
    PROJECT_ROOTS.get(root) ??
    formatsWhere((format) => format.detect?.(start)).at(0) ??
    formatsWhere(({ extensions }) => extensions?.some(isNamed)).at(0) ??
    (isNamed('evid') ? 'evidence' : 'unknown')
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
