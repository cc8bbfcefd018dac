import { LIMITS } from '../../model/limits.ts';
import type { Model } from '../../model/model.ts';
import { LineError } from '../errors.ts';
import { parseNumbers } from '../text/scanner.ts';
import {
  attributeOf,
  childNamed,
  childrenNamed,
  NOT_XML,
  numberRows,
  parseXml,
  tag,
  textOf,
  writeXml,
  type XmlElement,
} from '../text/xml.ts';
import { exportedNetwork } from './exported.ts';
import { applyProperty, finishNetwork, nameAndComment, nodeProperties, type Described } from './properties.ts';
import { RowTable } from './rows.ts';
import { CellBudget, indexNodes, type NetworkSpec, type NodeSpec } from './spec.ts';

const texts = (parent: XmlElement, ...names: string[]): string[] =>
  childrenNamed(parent, ...names).map(({ text }) => text.trim());

function withProperties<Target extends Described>(element: XmlElement, target: Target): Target {
  for (const property of texts(element, 'PROPERTY')) applyProperty(target, property);
  return target;
}

/** Version 0.3a may count the states instead of naming them. */
function statesOf(variable: XmlElement, budget: CellBudget): string[] {
  const named = texts(variable, 'OUTCOME', 'VALUE');
  const count = Math.min(LIMITS.states + 1, Number(/^\d+$/.exec(textOf(variable, 'VALUES'))));
  if (named.length > 0) return named;
  budget.take(textOf(variable, 'NAME'), 16 * count);
  return Array.from({ length: count }, (_, state) => String(state));
}

/** pyAgrum 2.1 and 2.2 write a comment with one dash, which is no XML. */
const ONE_DASH_COMMENT = /<!-(?!-)[^<\n]*?->/g;

export function readXmlbif(text: string): NetworkSpec {
  const root = parseXml(text.replace(ONE_DASH_COMMENT, ''));
  const budget = new CellBudget();
  const [network, ...others] = childrenNamed(root, 'NETWORK');
  if (!network) throw new LineError(root.line, 'there is no <NETWORK> in the file.');
  const nodes = childrenNamed(network, 'VARIABLE').map((element) => {
    const type = (attributeOf(element, 'type') ?? textOf(element, 'TYPE')).toLowerCase();
    return withProperties<NodeSpec>(element, {
      name: textOf(element, 'NAME') || (attributeOf(element, 'name') ?? '').trim(),
      line: element.line,
      states: statesOf(element, budget),
      parents: [],
      isDecision: type === 'decision',
      unsupported: type === 'utility' || type === 'continuous' ? type : undefined,
    });
  });
  const find = indexNodes(nodes);
  const version = parseFloat(attributeOf(root, 'version') ?? (/^XBIF$/i.test(root.name) ? '0.3' : ''));
  for (const definition of childrenNamed(network, 'DEFINITION', 'PROBABILITY')) {
    const { line } = definition;
    const node = find(textOf(definition, 'FOR'), line);
    const parents = texts(definition, 'GIVEN').map((name) => find(name, line));
    node.parents = parents.map(({ name }) => name);
    if (node.isDecision || [node, ...parents].some(({ unsupported }) => unsupported)) continue;
    const table = new RowTable(node, parents, line, budget);
    const numbersIn = (element: XmlElement): number[] => {
      const holder = childNamed(element, 'TABLE') ?? element;
      return parseNumbers(holder.text, holder.line);
    };
    const childIsSlowest = version > 0 ? version < 0.3 : definition.name.toUpperCase() === 'PROBABILITY';
    for (const entry of childrenNamed(definition, 'ENTRY'))
      table.setRow(texts(entry, 'VALUE', 'OUTCOME'), numbersIn(entry), () => entry.line);
    for (const fallback of childrenNamed(definition, 'DEFAULT')) table.setDefault(numbersIn(fallback), fallback.line);
    for (const whole of childrenNamed(definition, 'TABLE'))
      table.setWhole(numbersIn(whole), childIsSlowest, whole.line);
    table.finish();
  }
  const report = others.length > 0 ? [`The file holds ${others.length + 1} networks. Only the first was opened.`] : [];
  return finishNetwork(withProperties<NetworkSpec>(network, { name: textOf(network, 'NAME'), nodes, report }));
}

const UNSAFE = /[^\x20-\ud7ff\ue000-\ufffd]/g;
const spell = (text: string): string => text.replace(NOT_XML, '_');

export function writeXmlbif(model: Model, report: string[]): string {
  const { nodes, table } = exportedNetwork(model, { name: spell, state: spell }, report);
  const each = (name: string, list: readonly string[]): ReturnType<typeof tag>[] =>
    list.map((text) => tag(name, {}, text));
  const variables = nodes.map((node) =>
    tag('VARIABLE', { TYPE: 'nature' }, [
      tag('NAME', {}, node.name),
      ...each('OUTCOME', node.states),
      ...each('PROPERTY', nodeProperties(node, UNSAFE)),
    ]),
  );
  const definitions = nodes.map((node) =>
    tag('DEFINITION', {}, [
      tag('FOR', {}, node.name),
      ...each(
        'GIVEN',
        node.parents.map(({ name }) => name),
      ),
      tag('TABLE', {}, numberRows(table(node), node.states.length).join(' ')),
    ]),
  );
  const head = [tag('NAME', {}, model.name), ...each('PROPERTY', nameAndComment(model, model.name, UNSAFE))];
  return writeXml(tag('BIF', { VERSION: '0.3' }, [tag('NETWORK', {}, [...head, ...variables, ...definitions])]));
}
