import { listOf } from '../../engine/error.ts';
import { topologicalOrder } from '../../engine/graph/dag.ts';
import { statesOfCell } from '../../engine/tensor/strides.ts';
import { tableOf } from '../../model/cpd.ts';
import { freeName } from '../../model/create.ts';
import { boundsOf, canvasBoxes, centreOf, hasLayout, type Point } from '../../diagram/geometry.ts';
import { checkTableSize } from '../../model/limits.ts';
import type { ChanceAttribute, Id, Model } from '../../model/model.ts';
import { normalisedRows, sumOf } from '../../model/rows.ts';
import { schemaOf } from '../../model/schema.ts';

/** A variable of a plain network, under the names that a format can spell. */
export interface ExportedNode {
  readonly attribute: ChanceAttribute;
  readonly name: string;
  readonly states: readonly string[];
  /** Its label, or else its own name if that had to change. */
  readonly label: string;
  readonly note: string;
  readonly centre?: Point;
  parents: readonly ExportedNode[];
}

export interface ExportedNetwork {
  /** Parents come first. */
  readonly nodes: readonly ExportedNode[];
  /** Where each attribute and note lies, at whole positive coordinates. */
  readonly centres: ReadonlyMap<Id, Point>;
  /** Written out in full, with rows that sum to 1. */
  table(node: ExportedNode): Float64Array;
}

/** Each gives the nearest text that the format can spell, which for a valid one is itself. */
export interface Spelling {
  name(text: string): string;
  state(text: string): string;
  /** A variable with one state gets a second, which never holds. */
  readonly needsTwoStates?: boolean;
}

const SIGNS: Record<string, string> = { '<=': 'le_', '>=': 'ge_', '<': 'lt_', '>': 'gt_', '+': '_plus', '-': 'minus_' };

/** Signs that tell one state from another become words, and any other character that `unfit` matches an underscore. */
export function wordOf(text: string, unfit: RegExp): string {
  return text.replace(/[<>]=?|\+|(?<!\w)-(?=\d|inf|$)/g, (sign) => SIGNS[sign]).replace(unfit, '_');
}

/** In ASCII. A letter loses its accents, and one of another script is spelled by its code, as `u971c`. */
export function identifier(text: string, prefix: string): string {
  const latin = text
    .normalize('NFD')
    .replace(/(?<=[A-Za-z])\p{M}+/gu, '')
    .normalize();
  const plain = wordOf(
    latin.replace(/(?![A-Za-z])\p{L}/gu, (letter) => `u${letter.codePointAt(0)!.toString(16)}`),
    /\W/gu,
  );
  return /^[A-Za-z]/.test(plain) ? plain : prefix + plain;
}

/** Names that are valid already are never changed to make room for others. */
function respell(texts: readonly string[], spell: (text: string) => string): string[] {
  const taken = new Set(texts.filter((text) => spell(text) === text));
  return texts.map((text) => {
    if (spell(text) === text) return text;
    const name = freeName(spell(text), (candidate) => taken.has(candidate), '_');
    taken.add(name);
    return name;
  });
}

/** The model must be as `unroll` gives it: chance attributes of no class. */
export function exportedNetwork(model: Model, spelling: Spelling, report: string[]): ExportedNetwork {
  const schema = schemaOf(model);
  const boxes = hasLayout(model) ? canvasBoxes(model) : new Map<Id, never>();
  const origin = boundsOf(boxes.values());
  const centres = new Map(
    [...boxes].map(([id, box]) => [
      id,
      { x: Math.round(centreOf(box).x - origin.x), y: Math.round(centreOf(box).y - origin.y) },
    ]),
  );
  const names = respell(
    model.attributes.map(({ name }) => name),
    spelling.name,
  );
  const changes: string[] = [];
  const padded: string[] = [];
  const nodes = new Map(
    model.attributes.map(({ id }, i): [Id, ExportedNode] => {
      const attribute = schema.probabilistic(id);
      const states = respell(attribute.states, spelling.state);
      if (spelling.needsTwoStates && states.length === 1) {
        states.push(freeName('impossible', (state) => state === states[0] || state === attribute.states[0]));
        padded.push(names[i]);
      }
      const changed = attribute.states.flatMap((state, j) =>
        state === states[j] ? [] : [`"${state}" → ${states[j]}`],
      );
      if (names[i] !== attribute.name) changes.push(`"${attribute.name}" → ${names[i]}`);
      if (changed.length > 0) changes.push(`states of ${names[i]} (${listOf(changed, 3)})`);
      const label = attribute.label || (names[i] === attribute.name ? '' : attribute.name);
      const note = [attribute.note, changed.length > 0 && `States: ${changed.join(', ')}`].filter(Boolean).join('\n');
      return [
        attribute.id,
        { attribute, name: names[i], states, label, note, centre: centres.get(attribute.id), parents: [] },
      ];
    }),
  );
  if (changes.length > 0) report.push(`Names that this format cannot spell were changed: ${listOf(changes, 30)}.`);
  if (padded.length > 0)
    report.push(`This format needs two states, so an impossible one was added to ${listOf(padded)}.`);
  for (const [id, node] of nodes) node.parents = schema.dependenciesOf(id).map(({ parent }) => nodes.get(parent)!);

  return {
    nodes: topologicalOrder<ExportedNode>({ nodes: () => nodes.values(), parents: (node) => node.parents }),
    centres,
    table: (node) => withAddedStates(node, summingToOne(tableOf(schema, node.attribute), node.attribute.states.length)),
  };
}

export const hasAddedStates = (node: ExportedNode): boolean =>
  [node, ...node.parents].some(({ states, attribute }) => states.length > attribute.states.length);

/** An added state has no chance, and as a parent it repeats the rows of the only real one. */
function withAddedStates(node: ExportedNode, values: Float64Array): Float64Array {
  if (!hasAddedStates(node)) return values;
  const sizes = node.parents.map(({ states }) => states.length);
  const realSizes = node.parents.map(({ attribute }) => attribute.states.length);
  const [width, realWidth] = [node.states.length, node.attribute.states.length];
  const cells = sizes.reduce((count, size) => count * size, width);
  checkTableSize(node.name, cells);
  const result = new Float64Array(cells);
  for (let row = 0; row * width < cells; row++) {
    const real = statesOfCell(sizes, row).reduce((index, state, i) => index * realSizes[i] + (state % realSizes[i]), 0);
    result.set(values.subarray(real * realWidth, (real + 1) * realWidth), row * width);
  }
  return result;
}

/** Other tools refuse rows that are off, but rows that are right keep their digits. */
export function summingToOne(values: ArrayLike<number>, width: number): Float64Array {
  const result = Float64Array.from(values);
  for (let start = 0; start < result.length; start += width) {
    if (Math.abs(sumOf(result, start, width) - 1) > 1e-12)
      result.set(normalisedRows(result.subarray(start, start + width), width), start);
  }
  return result;
}
