import { decodeText } from '../text/decode.ts';

const ESCAPE = /\\(?:\n(?:\t+| *)|[0-9A-F]{2}|[^])/g;
const PLAIN: Record<string, string> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\' };

/** Netica spells a byte as `\E9`, and text beyond Latin-1 as the bytes of UTF-16 after the mark `\FF\FE`. */
export function unescapeNetica(raw: string): string {
  let hasBytes = false;
  const text = raw.replace(ESCAPE, (escape) => {
    if (escape[1] === '\n') return '';
    if (escape.length === 2) return PLAIN[escape[1]] ?? escape;
    hasBytes = true;
    return String.fromCharCode(parseInt(escape.slice(1), 16));
  });
  if (!hasBytes || /[^\0-\xff]/.test(text)) return text;
  const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
  return text.startsWith('\xff\xfe')
    ? new TextDecoder('utf-16le').decode(bytes).replace(/\0+$/, '').replace(/\r\n?/g, '\n')
    : decodeText(bytes).text;
}
