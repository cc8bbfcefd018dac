import { NOT_XML } from '../text/xml.ts';

/** The version of Relata's XML that this release writes, and the newest that it reads. */
export const FORMAT_VERSION = 2;

const ESCAPE = /_x([0-9A-F]{4})_/g;
const escapeOf = (character: string): string =>
  `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;

/** A character that XML cannot hold is written as `_x001F_`, and text that looks like that has its underscore escaped. */
export function protect(text: string): string {
  return text.replace(/_(?=x[0-9A-F]{4})/g, escapeOf).replace(NOT_XML, escapeOf);
}

export function restore(text: string): string {
  return text.includes('_x')
    ? text.replace(ESCAPE, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    : text;
}
