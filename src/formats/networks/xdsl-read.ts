import type { Point } from '../../diagram/geometry.ts';
import { atLine, LineError } from '../errors.ts';
import { parseNumbers } from '../text/scanner.ts';
import { attributeOf, childNamed, childrenNamed, required, textOf, type XmlElement } from '../text/xml.ts';
import { setNoisyMax, setOutcomes } from './genie.ts';
import { CellBudget, indexNodes, type CaseSpec, type NetworkSpec, type NodeSpec } from './spec.ts';
import type { Placed } from './spread.ts';

const UNSUPPORTED = new Map([
  ['mau', 'utility'],
  ['noisyadder', 'noisy-adder'],
]);
const SUPPORTED = ['cpt', 'deterministic', 'noisymax', 'decision', 'list'];

const words = (text: string): string[] => text.split(/\s+/).filter(Boolean);
/** GeNIe writes a line break in a comment as a backslash and an n. */
const prose = (text: string): string => text.replaceAll('\\n', '\n');

function numbersIn(element: XmlElement, name: string): number[] {
  const holder = childNamed(element, name);
  if (!holder)
    throw new LineError(element.line, `<${element.name}> ${attributeOf(element, 'id') ?? ''} has no <${name}>.`);
  return parseNumbers(holder.text, holder.line);
}

export function readXdsl(root: XmlElement): NetworkSpec {
  const elements = childNamed(root, 'nodes')?.children ?? [];
  const nodes = elements.map((element): NodeSpec => {
    const kind = element.name;
    const isTerminal = attributeOf(element, 'dynamic') === 'terminal';
    return {
      name: required(element, 'id'),
      line: element.line,
      states: childrenNamed(element, 'state').map((state) => required(state, 'id')),
      parents: words(textOf(element, 'parents')),
      isDecision: kind === 'decision' || kind === 'list',
      unsupported: isTerminal ? 'last-slice' : SUPPORTED.includes(kind) ? undefined : (UNSUPPORTED.get(kind) ?? kind),
    };
  });
  const find = indexNodes(nodes);
  const budget = new CellBudget();
  elements.forEach((element, i) => {
    const node = nodes[i];
    if (element.name === 'cpt') node.table = numbersIn(element, 'probabilities');
    if (element.name === 'deterministic')
      atLine(node.line, () => setOutcomes(node, words(textOf(element, 'resultingstates')), budget));
    if (element.name !== 'noisymax') return;
    const parents = node.parents.map((name) => find(name, node.line));
    const strengths = childNamed(element, 'strengths') && numbersIn(element, 'strengths');
    atLine(node.line, () => setNoisyMax(node, parents, numbersIn(element, 'parameters'), strengths));
  });

  const genie = childNamed(childNamed(root, 'extensions'), 'genie');
  const network: NetworkSpec = {
    name: (genie && attributeOf(genie, 'name')) || (attributeOf(root, 'id') ?? ''),
    nodes,
    notes: [],
    report: [],
  };
  network.note = prose(textOf(genie, 'comment'));
  if (genie) readDrawing(genie, [], network, new Map(nodes.map((node) => [node.name, node])));
  if (childNamed(root, 'dynamic'))
    network.report!.push(
      'This is a dynamic network. Only its first time slice was opened, without the arcs between slices.',
    );
  return { ...network, cases: childrenNamed(childNamed(root, 'cases'), 'case').map(readCase) };
}

function centreIn(element: XmlElement): Point | undefined {
  const corners = words(textOf(element, 'position')).map(Number);
  return corners.length === 4 ? { x: (corners[0] + corners[2]) / 2, y: (corners[1] + corners[3]) / 2 } : undefined;
}

function readDrawing(
  parent: XmlElement,
  groups: readonly Placed[],
  network: NetworkSpec,
  nodes: ReadonlyMap<string, NodeSpec>,
): void {
  for (const element of parent.children) {
    const centre = centreIn(element);
    const node = element.name === 'node' ? nodes.get(attributeOf(element, 'id') ?? '') : undefined;
    if (node)
      Object.assign(node, { centre, groups, label: textOf(element, 'name'), note: prose(textOf(element, 'comment')) });
    if (element.name === 'textbox') network.notes!.push({ text: prose(textOf(element, 'caption')), centre, groups });
    if (element.name !== 'submodel') continue;
    const inner = [...groups, { centre }];
    const comment = prose(textOf(element, 'comment'));
    if (comment) network.notes!.push({ text: `${textOf(element, 'name')}\n${comment}`, groups: inner });
    if (groups.length === 0 && !network.report!.includes(SUBMODELS)) network.report!.push(SUBMODELS);
    readDrawing(element, inner, network, nodes);
  }
}

const SUBMODELS = 'Submodels were opened out on the one canvas, each keeping its own arrangement.';

function readCase(element: XmlElement): CaseSpec {
  const findings = childrenNamed(element, 'evidence')
    .filter((evidence) => Number(attributeOf(evidence, 'slice') ?? 0) === 0)
    .map(
      (evidence) =>
        [required(evidence, 'node'), attributeOf(evidence, 'state') ?? attributeOf(evidence, 'value') ?? ''] as const,
    );
  return { name: attributeOf(element, 'name') ?? '', findings };
}
