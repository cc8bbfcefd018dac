import { listOf } from '../../engine/error.ts';
import { domainOf } from '../../model/attributes/domain.ts';
import { withDomain } from '../../model/attributes/kinds.ts';
import { effectRows, type NoisyMaxCpd } from '../../model/cpds/noisy-max.ts';
import { quietly, replaceAttribute } from '../../model/edits/basics.ts';
import { moveState } from '../../model/edits/states.ts';
import { NOTE, type Point, type Size } from '../../diagram/geometry.ts';
import type { Model } from '../../model/model.ts';
import { schemaOf } from '../../model/schema.ts';
import { numberRows, tag, writeXml, type Tag } from '../text/xml.ts';
import {
  exportedNetwork,
  hasAddedStates,
  summingToOne,
  wordOf,
  type ExportedNetwork,
  type ExportedNode,
} from './exported.ts';

const ICON: Size = { width: 100, height: 44 };
const FONT = tag('font', { color: '000000', name: 'Arial', size: 8 });

const prose = (text: string): string => text.replace(/\r\n?|\n/g, '\\n');

/** GeNIe counts every character beyond ASCII as a letter. */
function identifier(text: string, prefix: string): string {
  const word = wordOf(text, /[^\w\u0080-\u{10ffff}]|[\p{Z}\p{C}]/gu);
  return /^[\d_]|^$/.test(word) ? prefix + word : word;
}

function position({ x, y }: Point, { width, height }: Size): Tag {
  return tag('position', {}, [x - width / 2, y - height / 2, x + width / 2, y + height / 2].join(' '));
}

export function writeXdsl(original: Model, report: string[]): string {
  const model = strongestFirst(original, report);
  const { nodes, table, centres } = exportedNetwork(
    model,
    { name: (text) => identifier(text, 'n'), state: (text) => identifier(text, 's'), needsTwoStates: true },
    report,
  );
  const definitions = nodes.map((node) => {
    const { name, states, parents } = node;
    const head = [
      ...states.map((id) => tag('state', { id })),
      parents.length > 0 && tag('parents', {}, parents.map((parent) => parent.name).join(' ')),
    ];
    const own = ownForm(model, node, table, report);
    const numbers = () => tag('probabilities', {}, numberRows(table(node), states.length).join(' '));
    return tag(own?.name ?? 'cpt', { id: name }, [...head, ...(own?.content ?? [numbers()])]);
  });
  const drawings = nodes.map(({ name, label, note, centre }, i) =>
    tag('node', { id: name }, [
      tag('name', {}, label || name),
      tag('interior', { color: 'e5f6f7' }),
      tag('outline', { color: '000080' }),
      FONT,
      position(centre ?? { x: 80 + (i % 8) * 180, y: 50 + Math.floor(i / 8) * 120 }, ICON),
      note && tag('comment', {}, prose(note)),
    ]),
  );
  const boxes = model.notes.map(({ id, text }) =>
    tag('textbox', {}, [tag('caption', {}, prose(text)), FONT, position(centres.get(id) ?? { x: 100, y: 48 }, NOTE)]),
  );
  const genie = tag('genie', { version: '1.0', app: 'Relata', name: model.name }, [
    model.note && tag('comment', {}, prose(model.note)),
    ...drawings,
    ...boxes,
  ]);
  const content = [tag('nodes', {}, definitions), casesOf(model, nodes, report), tag('extensions', {}, [genie])];
  return writeXml(tag('smile', { version: '1.0', id: identifier(model.name, 'n'), numsamples: 10000 }, content));
}

/** The element that GeNIe has for this kind of CPD. Undefined where it is written as a table. */
function ownForm(
  model: Model,
  node: ExportedNode,
  table: ExportedNetwork['table'],
  report: string[],
): { name: string; content: Tag[] } | undefined {
  const {
    states,
    attribute: { cpd },
  } = node;
  switch (cpd?.kind) {
    case undefined:
    case 'table':
      return undefined;
    case 'deterministic': {
      const outcomes = [...table(node)].flatMap((p, cell) => (p === 1 ? [states[cell % states.length]] : []));
      return { name: 'deterministic', content: [tag('resultingstates', {}, outcomes.join(' '))] };
    }
    case 'noisyMax': {
      const content = noisyMaxParameters(model, node, cpd, report);
      return content && { name: 'noisymax', content };
    }
  }
}

/** GeNIe takes a noisy-MAX node's states as running from the strongest to the weakest. */
function strongestFirst(model: Model, report: string[]): Model {
  const reordered: string[] = [];
  for (const { id } of model.attributes) {
    const attribute = schemaOf(model).probabilistic(id);
    const { name, cpd, states } = attribute;
    const wanted = cpd?.kind === 'noisyMax' ? cpd.order.toReversed().map((state) => states[state]) : states;
    if (wanted.every((state, i) => state === states[i])) continue;
    reordered.push(name);
    model = replaceAttribute(model, withDomain(attribute, domainOf(states)));
    wanted.forEach(
      (state, to) =>
        (model = moveState(model, id, schemaOf(model).probabilistic(id).states.indexOf(state), to, quietly)),
    );
  }
  if (reordered.length > 0)
    report.push(`The states of ${listOf(reordered)} were put strongest first, as GeNIe's noisy-MAX requires.`);
  return model;
}

/** Undefined when GeNIe's noisy-MAX cannot hold the node. */
function noisyMaxParameters(model: Model, node: ExportedNode, cpd: NoisyMaxCpd, report: string[]): Tag[] | undefined {
  const { name, states, attribute } = node;
  if (hasAddedStates(node))
    return void report.push(`${name} was written as a full table, since it or a parent has only one state.`);
  const strengths: number[] = [];
  const parameters: number[] = [];
  for (const dependency of schemaOf(model).dependenciesOf(attribute.id)) {
    const rows = effectRows(cpd, dependency.id);
    const neutral = rows.findLastIndex((row) => row[states.length - 1] === 1);
    if (neutral < 0)
      return void report.push(
        `${name} was written as a full table: in GeNIe's noisy-MAX every parent needs a state with no effect.`,
      );
    const order = [...[...rows.keys()].filter((state) => state !== neutral), neutral];
    strengths.push(...order);
    const written = summingToOne(cpd.effects[dependency.id], states.length);
    parameters.push(
      ...order.flatMap((state) => [...written.subarray(state * states.length, (state + 1) * states.length)]),
    );
  }
  return [
    tag('strengths', {}, strengths.join(' ')),
    tag('parameters', {}, [...parameters, ...summingToOne(cpd.leak, states.length)].join(' ')),
  ];
}

function casesOf(model: Model, nodes: readonly ExportedNode[], report: string[]): Tag | false {
  const byId = new Map(nodes.map((node) => [node.attribute.id, node]));
  const cases = [
    ...(model.findings.length > 0 ? [{ name: 'Findings', findings: model.findings }] : []),
    ...model.scenarios,
  ];
  if (cases.some(({ findings }) => findings.some(({ kind }) => kind !== 'state')))
    report.push('GeNIe cases hold observed states only. Other kinds of finding were left out.');
  const tags = cases.map(({ name, findings }) =>
    tag(
      'case',
      { name },
      findings.map(
        (finding) =>
          finding.kind === 'state' &&
          tag('evidence', {
            node: byId.get(finding.attribute)!.name,
            state: byId.get(finding.attribute)!.states[finding.state],
          }),
      ),
    ),
  );
  return tags.length > 0 && tag('cases', {}, tags);
}
