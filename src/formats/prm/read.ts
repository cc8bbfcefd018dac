import Papa from 'papaparse';
import { tableOf, type DataTable } from '../../data/table.ts';
import { InputError, listOf } from '../../engine/error.ts';
import { stateIndex } from '../../engine/tensor/variable.ts';
import { observationOf } from '../../grounding/observations.ts';
import { newId } from '../../model/create.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Claim, Finding, Id, LocalCpd, Model, ModelFragment, ProbabilisticAttribute } from '../../model/model.ts';
import { schemaOf, type Schema } from '../../model/schema.ts';
import { atLine, LineError } from '../errors.ts';
import type { Imported } from '../networks/spec.ts';
import type { Project } from '../project.ts';
import { boundAt, numberAt, parseNumbers } from '../text/scanner.ts';
import { attributeOf, childNamed, childrenNamed, required, type XmlElement } from '../text/xml.ts';
import { checkedNumbers } from './element-reader.ts';
import { probabilisticAttribute, withDistributions } from './read-cpds.ts';
import { placementOf, readStructure } from './read-schema.ts';
import { FORMAT_VERSION, restore } from './spelling.ts';

/** The elements that each element may hold, in lower case. */
const CONTENT = new Map([
  [
    'prm',
    [
      'relationalschema',
      'dependencystructure',
      'localdistributions',
      'data',
      'findings',
      'scenarios',
      'fragments',
      'notes',
    ],
  ],
  ['relationalschema', ['variables', 'entities', 'relationships']],
  ['variables', ['attribute']],
  ['entities', ['entity']],
  ['relationships', ['relationship']],
  ['entity', ['attribute']],
  ['relationship', ['attribute']],
  ['dependencystructure', ['dependency']],
  ['localdistributions', ['localdistribution']],
]);

export function readPrm(given: XmlElement, project: Project): Imported {
  const version = attributeOf(given, 'version');
  if (version !== undefined && !/^[1-9]\d*$/.test(version))
    throw new LineError(given.line, `"${version}" is no version of Relata's format.`);
  if (Number(version) > FORMAT_VERSION) {
    throw new InputError(
      `The file is in version ${version} of Relata's format, and this Relata reads up to version ${FORMAT_VERSION}. Open it with a newer one.`,
    );
  }
  const root = version === undefined ? given : restored(given);
  const structure = readStructure(root);
  const model = withDistributions(root, structure, project);
  const schema = schemaOf(model);
  const each = <Item>(group: string, name: string, read: (element: XmlElement) => Item): Item[] =>
    childrenNamed(childNamed(root, group), name).map((element) => atLine(element.line, () => read(element)));
  const findingsIn = (parent: XmlElement | undefined): Finding[] =>
    childrenNamed(parent, 'Finding').map((element) => atLine(element.line, () => readFinding(element, schema)));

  const layout = { ...model.layout };
  const notes = each('Notes', 'Note', (element) => {
    const [id, placement] = [newId(), placementOf(element)];
    if (placement) layout[id] = placement;
    return { id, text: element.text };
  });
  const whole: Model = {
    ...model,
    tables: Object.fromEntries(each('Data', 'Table', (element) => readTable(element, schema))),
    findings: findingsIn(childNamed(root, 'Findings')),
    scenarios: each('Scenarios', 'Scenario', (element) => ({
      id: newId(),
      name: required(element, 'name'),
      findings: findingsIn(element),
    })),
    fragments: each('Fragments', 'Fragment', (element) => readFragment(element, schema)),
    notes,
    layout,
  };
  const strays = strayElements(root);
  return {
    model: whole,
    report: strays.length > 0 ? [`Elements that mean nothing here were left out: ${listOf(strays, 8)}.`] : [],
  };
}

function restored(element: XmlElement): XmlElement {
  const attributes = Object.fromEntries(
    Object.entries(element.attributes).map(([key, value]) => [key, restore(value)]),
  );
  return { ...element, attributes, text: restore(element.text), children: element.children.map(restored) };
}

function strayElements({ name, children }: XmlElement): string[] {
  const allowed = CONTENT.get(name.toLowerCase());
  if (!allowed) return [];
  return children.flatMap((child) =>
    allowed.includes(child.name.toLowerCase()) ? strayElements(child) : [`<${child.name}> on line ${child.line}`],
  );
}

/** Counts the line ends outside quotation marks, which takes a fraction of the time that parsing would. */
function checkRowCount(name: string, text: string): void {
  let [rows, isQuoted] = [0, false];
  for (let at = 0; at < text.length && rows <= LIMITS.objects; at++) {
    if (text[at] === '"') isQuoted = !isQuoted;
    else if (text[at] === '\n' && !isQuoted) rows++;
  }
  if (rows > LIMITS.objects)
    throw new InputError(`the table ${name} has more than ${LIMITS.objects.toLocaleString('en')} rows.`);
}

function readTable(element: XmlElement, schema: Schema): [Id, DataTable] {
  const name = required(element, 'class');
  const modelClass = schema.classes.find((candidate) => candidate.name === name);
  if (!modelClass) throw new InputError(`there is a table for "${name}", which is no class.`);
  const text = element.text.replace(/^\s*\n|\n[ \t]*$/g, '');
  checkRowCount(name, text);
  const { data, errors } = Papa.parse<string[]>(text, { delimiter: ',', newline: '\n' });
  if (errors.length > 0)
    throw new InputError(`row ${errors[0].row} of the table ${name} is damaged: ${errors[0].message}.`);
  const [header = [], ...rows] = data;
  const ragged = rows.findIndex((row) => row.length !== header.length);
  if (ragged >= 0)
    throw new InputError(
      `row ${ragged + 1} of the table ${name} has ${rows[ragged].length} cells, not ${header.length}.`,
    );
  const columns = header.map((title, position) => {
    const column = schema.columnsOf(modelClass.id).find((candidate) => candidate.name === title);
    if (!column) throw new InputError(`the table ${name} has a column "${title}", which its class lacks.`);
    return [column.id, rows.map((row) => row[position])] as const;
  });
  const rowCount = header.length > 0 ? rows.length : 0;
  return [modelClass.id, tableOf(rowCount, Object.fromEntries(columns))];
}

function readFinding(element: XmlElement, schema: Schema): Finding {
  const attribute = probabilisticAttribute(schema, element);
  const finding = {
    attribute: attribute.id,
    object: attributeOf(element, 'object') ?? null,
    ...readClaim(element, attribute),
  };
  if (finding.kind === 'likelihood' || finding.kind === 'excluded')
    observationOf({ ...attribute, size: attribute.states.length }, finding);
  return finding;
}

function readClaim(element: XmlElement, attribute: ProbabilisticAttribute): Claim {
  const kind = required(element, 'kind');
  const { line } = element;
  switch (kind) {
    case 'state':
    case 'do':
      return { kind, state: stateIndex({ ...attribute, size: attribute.states.length }, required(element, 'state')) };
    case 'likelihood':
    case 'excluded':
      return { kind, weights: parseNumbers(required(element, 'weights'), line) };
    case 'number':
      return { kind, value: numberAt(required(element, 'value'), line) };
    case 'range':
      return { kind, low: boundAt(required(element, 'low'), line), high: boundAt(required(element, 'high'), line) };
    case 'ignore':
      return { kind };
    default:
      throw new InputError(`"${kind}" is no kind of finding.`);
  }
}

function readFragment(element: XmlElement, schema: Schema): ModelFragment {
  const locals: Record<Id, LocalCpd> = {};
  const attributes = childrenNamed(element, 'Member').map((member) => {
    const { id, name, states } = probabilisticAttribute(schema, member);
    const local = childNamed(member, 'Local');
    if (!local) return id;
    const positions = parseNumbers(attributeOf(local, 'parents') ?? '', local.line);
    const kept = schema.dependenciesOf(id).filter((_, position) => positions.includes(position));
    const cells = kept.reduce((count, dependency) => count * schema.columnStates(dependency).length, states.length);
    locals[id] = {
      dependencies: kept.map((dependency) => dependency.id),
      values: new Float64Array(checkedNumbers(local, name, cells)),
    };
    return id;
  });
  return { id: newId(), name: required(element, 'name'), attributes, locals };
}
