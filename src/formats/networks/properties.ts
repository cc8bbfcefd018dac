import type { Model } from '../../model/model.ts';
import type { ExportedNode } from './exported.ts';
import type { NetworkSpec, NodeSpec } from './spec.ts';

// BIF and XMLBIF keep everything but the numbers in free-text properties of the form "name = value".

const decode = (text: string): string =>
  text.replace(/\\u([0-9a-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const encode = (text: string, unsafe: RegExp): string => text.replace(/\\|^\s|\s$/g, escaped).replace(unsafe, escaped);

export interface Described {
  label?: string;
  note?: string;
  centre?: NodeSpec['centre'];
  observed?: string;
  /** What Relata had to respell when it wrote the file. */
  originalName?: string;
  originalStates?: string[];
}

/** A property with no meaning here is kept as a line of the note. */
export function applyProperty(target: Described, property: string): void {
  const [, key = '', value = ''] = /^\s*(\w+)\s*=?\s*([^]*)$/.exec(property.trimEnd()) ?? [];
  const position = /^\(?\s*(-?[\d.]+)[\s,]+(-?[\d.]+)\s*\)?$/.exec(value);
  const name = key.toLowerCase();
  if (name === 'position' && position) target.centre = { x: Number(position[1]), y: Number(position[2]) };
  else if (name === 'label') target.label = decode(value);
  else if (name === 'relata_name') target.originalName = decode(value);
  else if (name === 'relata_states') target.originalStates = value.split('|').map((state) => decode(state.trim()));
  else if (name === 'observed') target.observed = value;
  else if (property.trim() !== '')
    target.note = [target.note, name === 'comment' ? decode(value) : property.trim()].filter(Boolean).join('\n');
}

const areDistinct = (names: readonly string[]): boolean => new Set(names).size === names.length && !names.includes('');

/** Gives back the original names, unless an edit has made them unfit, and collects the saved findings. */
export function finishNetwork(network: NetworkSpec & Described): NetworkSpec {
  const written: readonly (NodeSpec & Described)[] = network.nodes;
  const originals = written.map(({ name, originalName }) => originalName ?? name);
  const names = new Map(areDistinct(originals) ? written.map(({ name }, i) => [name, originals[i]]) : []);
  const nameOf = (name: string): string => names.get(name) ?? name;
  const findings: [string, string][] = [];
  const nodes = written.map(({ originalStates: original = [], observed, ...node }) => {
    const states = original.length === node.states.length && areDistinct(original) ? original : node.states;
    if (observed) findings.push([nameOf(node.name), states[node.states.indexOf(observed)] ?? observed]);
    return { ...node, name: nameOf(node.name), states, parents: node.parents.map(nameOf) };
  });
  const cases = findings.length > 0 ? [{ name: 'Saved findings', findings }] : [];
  return { ...network, name: network.originalName ?? network.name, nodes, cases };
}

/** `unsafe` matches the characters that the format needs escaped. */
export function nameAndComment(original: Pick<Model, 'name' | 'note'>, writtenName: string, unsafe: RegExp): string[] {
  return [
    original.name !== writtenName && original.name && `relata_name = ${encode(original.name, unsafe)}`,
    original.note && `comment = ${encode(original.note, unsafe)}`,
  ].filter((property): property is string => Boolean(property));
}

export function nodeProperties({ attribute, name, states, centre }: ExportedNode, unsafe: RegExp): string[] {
  const originals = states.map((state, i) => attribute.states[i] ?? state);
  const list = originals.map((state) => encode(state, unsafe).replaceAll('|', escaped)).join(' | ');
  return [
    centre && `position = (${centre.x}, ${centre.y})`,
    attribute.label && `label = ${encode(attribute.label, unsafe)}`,
    ...nameAndComment(attribute, name, unsafe),
    originals.some((state, i) => state !== states[i]) && `relata_states = ${list}`,
  ].filter((property): property is string => Boolean(property));
}
