import { perRow } from '../../data/column.ts';
import { attributeKindOf } from '../../model/attributes/kinds.ts';
import {
  KEY,
  type Attribute,
  type Dependency,
  type Described,
  type Finding,
  type Id,
  type Model,
  type ModelClass,
  type ModelFragment,
} from '../../model/model.ts';
import { isUncertain, schemaOf, type Schema } from '../../model/schema.ts';
import { escapeName, printAggregator, printAttributeRef, printConstraint } from '../../model/syntax.ts';
import { tag, writeXml, type Tag } from '../text/xml.ts';
import { FORMAT_VERSION, protect } from './spelling.ts';

const group = (name: string, content: readonly Tag[]): Tag | false => content.length > 0 && tag(name, {}, content);

/** Relata's own XML, which holds everything in a model. */
export function writePrm(model: Model): string {
  const schema = schemaOf(model);
  const findings = (list: readonly Finding[]): Tag[] => list.map((finding) => findingTag(schema, finding));
  const root = tag('PRM', { name: model.name, version: FORMAT_VERSION, note: model.note || undefined }, [
    ...structureTags(model),
    tag(
      'LocalDistributions',
      {},
      inFileOrder(schema).map((attribute) => distributionTag(schema, attribute)),
    ),
    group(
      'Data',
      classesInFileOrder(schema).flatMap((modelClass) =>
        model.tables[modelClass.id] ? [tableTag(model, modelClass)] : [],
      ),
    ),
    group('Findings', findings(model.findings)),
    group(
      'Scenarios',
      model.scenarios.map((scenario) => tag('Scenario', { name: scenario.name }, findings(scenario.findings))),
    ),
    group(
      'Fragments',
      model.fragments.map((fragment) => fragmentTag(schema, fragment)),
    ),
    group(
      'Notes',
      model.notes.map(({ id, text }) => tag('Note', placement(model, id), text)),
    ),
  ]);
  return writeXml(root, protect);
}

const classesInFileOrder = ({ classes }: Schema): ModelClass[] =>
  ['entity', 'relationship'].flatMap((wanted) => classes.filter(({ kind }) => kind === wanted));
const inFileOrder = (schema: Schema): Attribute[] =>
  [null, ...classesInFileOrder(schema).map(({ id }) => id)].flatMap((id) => schema.attributesOf(id));

function placement({ layout }: Model, id: Id): Tag['attributes'] {
  return { x: layout[id]?.x, y: layout[id]?.y, collapsed: layout[id]?.isCollapsed };
}

/** The schema and the dependencies, which ProbReM's files share with ours. */
export function structureTags(
  model: Model,
  extraOf: (dependency: Dependency) => Tag['attributes'] = () => ({}),
): Tag[] {
  const schema = schemaOf(model);
  const described = ({ id, label, note }: Described): Tag['attributes'] => ({
    label: label || undefined,
    note: note || undefined,
    ...placement(model, id),
  });
  const attributesOf = (classId: Id | null): Tag[] =>
    schema.attributesOf(classId).map((attribute) => {
      const { attributes, content } = attributeKindOf(attribute).write(attribute, (id) => schema.class(id).name);
      return tag('Attribute', { name: attribute.name, ...attributes, ...described(attribute) }, content);
    });
  const classTag = (modelClass: ModelClass): Tag => {
    const { id, name, kind, ends, cardinality, k } = modelClass;
    if (kind === 'entity') return tag('Entity', { name, ...described(modelClass) }, attributesOf(id));
    const foreign = ends
      .map(
        ({ entity, column }) => `${escapeName(schema.class(entity).name)}.${KEY}${column && `:${escapeName(column)}`}`,
      )
      .join(',');
    return tag(
      'Relationship',
      { name, foreign, type: cardinality, k: isUncertain(modelClass) && k, ...described(modelClass) },
      attributesOf(id),
    );
  };
  const dependencies = model.dependencies.map((dependency) => {
    const { name, parent, parentRole, child, constraint, aggregator, isOptional } = dependency;
    return tag('Dependency', {
      name: name || undefined,
      parent: printAttributeRef(schema, parent, parentRole),
      child: printAttributeRef(schema, child),
      constraint: constraint ? printConstraint(schema, constraint) : undefined,
      aggregator: aggregator ? printAggregator(aggregator, schema.probabilistic(parent)) : undefined,
      optional: isOptional,
      ...extraOf(dependency),
    });
  });
  const classes = (wanted: ModelClass['kind']): Tag[] =>
    model.classes.filter(({ kind }) => kind === wanted).map(classTag);
  return [
    tag('RelationalSchema', {}, [
      group('Variables', attributesOf(null)),
      tag('Entities', {}, classes('entity')),
      tag('Relationships', {}, classes('relationship')),
    ]),
    tag('DependencyStructure', {}, dependencies),
  ];
}

function distributionTag(schema: Schema, attribute: Attribute): Tag | false {
  const content = attributeKindOf(attribute).writeNumbers(attribute, schema.shapeOf(attribute.id));
  return (
    content.length > 0 && tag('LocalDistribution', { attribute: printAttributeRef(schema, attribute.id) }, content)
  );
}

function tableTag(model: Model, { id, name }: ModelClass): Tag {
  const { rowCount, columns: cells } = model.tables[id];
  const columns = schemaOf(model)
    .columnsOf(id)
    .filter((column) => column.id in cells);
  const quote = (text: string): string =>
    /[",\r\n]|^\s|\s$/.test(text) || (text === '' && columns.length === 1) ? `"${text.replaceAll('"', '""')}"` : text;
  const lines = [columns.map((column) => quote(column.name)).join(',')];
  const quoted = columns.map((column) => perRow(cells[column.id], quote));
  for (let row = 0; row < rowCount; row++) lines.push(quoted.map((texts) => texts[row]).join(','));
  return tag('Table', { class: name }, `\n${lines.join('\n')}\n    `);
}

function findingTag(schema: Schema, finding: Finding): Tag {
  return tag('Finding', {
    attribute: printAttributeRef(schema, finding.attribute),
    object: finding.object ?? undefined,
    kind: finding.kind,
    state: 'state' in finding && schema.probabilistic(finding.attribute).states[finding.state],
    weights: 'weights' in finding && finding.weights.join(' '),
    value: 'value' in finding && finding.value,
    low: 'low' in finding && finding.low,
    high: 'high' in finding && finding.high,
  });
}

function fragmentTag(schema: Schema, { name, attributes, locals }: ModelFragment): Tag {
  const members = attributes.map((id) => {
    const parents = locals[id]?.dependencies
      .map((kept) => schema.dependenciesOf(id).findIndex((dependency) => dependency.id === kept))
      .join(' ');
    return tag('Member', { attribute: printAttributeRef(schema, id) }, [
      locals[id] && tag('Local', { parents }, locals[id].values.join(' ')),
    ]);
  });
  return tag('Fragment', { name }, members);
}
