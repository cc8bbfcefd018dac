import { SaxesParser } from 'saxes';
import { LIMITS } from '../../model/limits.ts';
import type { Tag } from '../../model/markup.ts';
import { LineError } from '../errors.ts';

export { numberRows, tag, type Tag } from '../../model/markup.ts';

export interface XmlElement {
  /** Without any namespace prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: XmlElement[];
  text: string;
  readonly line: number;
}

/** Entities that a document declares are never expanded, so none can name another file or grow without end. */
export function parseXml(text: string): XmlElement {
  const parser = new SaxesParser();
  const top: XmlElement = { name: '', attributes: {}, children: [], text: '', line: 1 };
  const open = [top];
  let closed = top;
  const append = (content: string): void => void (open[open.length - 1].text += content);
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length > LIMITS.nesting)
      throw new LineError(parser.line, `elements are nested more than ${LIMITS.nesting} deep.`);
    const element = { name: name.slice(name.indexOf(':') + 1), attributes, children: [], text: '', line: parser.line };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => void (closed = open.pop()!));
  parser.on('text', append);
  parser.on('cdata', append);
  parser.on('comment', (comment) => append(` ${comment.replace(/[^\n]+/g, '')}`));
  parser.on('error', (error) => {
    const cause = error.message.replace(/^\d+:\d+: /, '');
    if (cause.startsWith('unexpected close tag')) {
      throw new LineError(
        closed.line,
        `<${closed.name}> is still open when another element closes on line ${parser.line}.`,
      );
    }
    throw new LineError(
      parser.line,
      `the XML is damaged: ${cause}${cause.includes('entity') ? ' Only the five standard entities are read.' : ''}`,
    );
  });
  // JavaBayes spells the declaration in capitals, which XML forbids. Decoding has no more use for it.
  parser.write(text.replace(/^\s*<\?xml\s[^>]*>/i, (declaration) => declaration.replace(/[^\n]+/g, ''))).close();
  return top.children[0];
}

const isNamed = (element: XmlElement, name: string): boolean => element.name.toLowerCase() === name.toLowerCase();

export function childrenNamed(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  return parent?.children.filter((element) => names.some((name) => isNamed(element, name))) ?? [];
}

export const childNamed = (parent: XmlElement | undefined, name: string): XmlElement | undefined =>
  parent?.children.find((element) => isNamed(element, name));

export const textOf = (parent: XmlElement | undefined, name: string): string =>
  childNamed(parent, name)?.text.trim() ?? '';

export function attributeOf({ attributes }: XmlElement, name: string): string | undefined {
  return attributes[name] ?? attributes[name.toUpperCase()] ?? attributes[name.toLowerCase()];
}

export function required(element: XmlElement, name: string): string {
  const value = attributeOf(element, name);
  if (value === undefined || value.trim() === '')
    throw new LineError(element.line, `<${element.name}> has no "${name}".`);
  return value.trim();
}

/** What XML 1.0 has no way to write: most control characters, and half a surrogate pair. */
export const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const escapeText = (text: string): string =>
  text.replace(NOT_XML, '\ufffd').replace(/[&<>\r]/g, (c) => ENTITIES[c] ?? '&#13;');
const escapeValue = (text: string): string =>
  escapeText(text).replace(/["\t\n]/g, (c) => ENTITIES[c] ?? `&#${c.charCodeAt(0)};`);

/** `spell` may rewrite each text before it is escaped. */
export function writeXml(root: Tag, spell: (text: string) => string = String): string {
  const lines = ['<?xml version="1.0" encoding="UTF-8"?>'];
  const write = ({ name, attributes, content }: Tag, indent: string): void => {
    const given = Object.entries(attributes).filter(([, value]) => value !== undefined && value !== false);
    const head = `${indent}<${name}${given.map(([key, value]) => ` ${key}="${escapeValue(spell(String(value === true ? 1 : value)))}"`).join('')}`;
    if (typeof content === 'string') return void lines.push(`${head}>${escapeText(spell(content))}</${name}>`);
    if (!content.some(Boolean)) return void lines.push(`${head}/>`);
    lines.push(`${head}>`);
    for (const child of content) if (child) write(child, `${indent}  `);
    lines.push(`${indent}</${name}>`);
  };
  write(root, '');
  return `${lines.join('\n')}\n`;
}
