import type { CaseSpec, NodeSpec } from './spec.ts';
import type { FlatNode } from './flat.ts';

// BIF and XMLBIF keep everything but the numbers in free-text properties of the form "name = value".

const decode = (text: string): string =>
  text.replace(/\\u([0-9a-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
const encode = (text: string): string =>
  text.replace(
    /[^\x20-\ud7ff\ue000-\ufffd]|["\\;{}]|^\s|\s$/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export interface Described {
  label?: string;
  note?: string;
  centre?: NodeSpec['centre'];
  observed?: string;
}

/** A property with no meaning here is kept as a line of the note. */
export function applyProperty(target: Described, property: string): void {
  const [, key = '', value = ''] = /^\s*(\w+)\s*=?\s*([^]*)$/.exec(property.trimEnd()) ?? [];
  const position = /^\(?\s*(-?[\d.]+)[\s,]+(-?[\d.]+)\s*\)?$/.exec(value);
  const name = key.toLowerCase();
  if (name === 'position' && position) target.centre = { x: Number(position[1]), y: Number(position[2]) };
  else if (name === 'label') target.label = decode(value);
  else if (name === 'observed') target.observed = value;
  else if (property.trim() !== '')
    target.note = [target.note, name === 'comment' ? decode(value) : property.trim()].filter(Boolean).join('\n');
}

export function observedCase(nodes: readonly (NodeSpec & Described)[]): CaseSpec[] {
  const findings = nodes.flatMap(({ name, observed }) => (observed ? [[name, observed] as const] : []));
  return findings.length > 0 ? [{ name: 'Saved findings', findings }] : [];
}

export function propertiesOf({ centre, label, note }: Partial<Pick<FlatNode, 'centre' | 'label' | 'note'>>): string[] {
  return [
    centre && `position = (${centre.x}, ${centre.y})`,
    label && `label = ${encode(label)}`,
    note && `comment = ${encode(note)}`,
  ].filter((property): property is string => Boolean(property));
}
