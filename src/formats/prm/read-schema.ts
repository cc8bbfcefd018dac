import { InputError, listOf } from '../../engine/error.ts';
import type { Declaration } from '../../model/attributes/kind.ts';
import { ATTRIBUTE_KINDS, attributeKindOf } from '../../model/attributes/kinds.ts';
import { foldCase } from '../../model/cells.ts';
import { emptyModel, newClass, newDependency, newExistAttribute, newId } from '../../model/create.ts';
import { checkLinkCount } from '../../model/limits.ts';
import {
  CARDINALITIES,
  KEY,
  type Attribute,
  type Dependency,
  type End,
  type Id,
  type Model,
  type ModelClass,
  type Placement,
} from '../../model/model.ts';
import { isColumn, isExist, isProbabilistic, isUncertain, schemaOf, type Schema } from '../../model/schema.ts';
import {
  parseAggregator,
  parseAttributeRef,
  parseConstraint,
  parseInstance,
  splitAt,
  unescapeName,
} from '../../model/syntax.ts';
import { atLine, LineError } from '../errors.ts';
import { numberAt } from '../text/scanner.ts';
import { attributeOf, childrenNamed, required, type XmlElement } from '../text/xml.ts';
import { flagOf, readerOf } from './element-reader.ts';

export function placementOf(element: XmlElement): Placement | undefined {
  const [x, y] = [attributeOf(element, 'x'), attributeOf(element, 'y')];
  if (x === undefined || y === undefined) return undefined;
  const bounded = (text: string): number => Math.max(-1e7, Math.min(1e7, numberAt(text, element.line)));
  return { x: bounded(x), y: bounded(y), ...(flagOf(element, 'collapsed') && { isCollapsed: true }) };
}

const describedBy = (element: XmlElement): { label: string; note: string } => ({
  label: attributeOf(element, 'label') ?? '',
  note: attributeOf(element, 'note') ?? '',
});
const inAll = (parents: readonly XmlElement[], ...names: string[]): XmlElement[] =>
  parents.flatMap((parent) => childrenNamed(parent, ...names));

/** The classes, attributes and dependencies, with their positions. */
export function readStructure(root: XmlElement): Model {
  const schemas = childrenNamed(root, 'RelationalSchema');
  if (schemas.length === 0) throw new LineError(root.line, '<PRM> has no <RelationalSchema>.');
  const elements = inAll(inAll(schemas, 'Entities', 'Relationships'), 'Entity', 'Relationship');
  const layout: Record<Id, Placement> = {};
  const placed = <Item extends { id: Id }>(element: XmlElement, item: Item): Item => {
    const placement = placementOf(element);
    if (placement) layout[item.id] = placement;
    return item;
  };
  const bare = elements.map((element) => atLine(element.line, () => placed(element, readClass(element))));
  refuseRepeats(
    elements,
    bare.map(({ name }) => foldCase(name)),
    'class',
  );

  const attributesIn = (owners: readonly XmlElement[], owner: ModelClass | undefined): Attribute[] => {
    const list = inAll(owners, 'Attribute');
    const attributes = list.map((element) =>
      atLine(element.line, () => placed(element, readAttribute(element, owner, bare))),
    );
    refuseRepeats(
      list,
      attributes.map(({ name }) => name),
      'attribute',
    );
    if (attributes.filter(isColumn).filter(({ isKey }) => isKey).length > 1)
      throw new LineError(owners[0].line, 'only one attribute can be the key.');
    return owner && isUncertain(owner) && !attributes.some(isExist)
      ? [...attributes, newExistAttribute(owner.id)]
      : attributes;
  };
  const declared = [
    ...attributesIn(inAll(schemas, 'Variables'), undefined),
    ...elements.flatMap((element, i) => attributesIn([element], bare[i])),
  ];
  const unlinked = schemaOf({ classes: bare, attributes: declared, dependencies: [] });
  const classes = bare.map((modelClass, i) => ({
    ...modelClass,
    ends: atLine(elements[i].line, () => readEnds(elements[i], unlinked)),
  }));
  const attributes = withoutRestatedKeys(schemaOf({ classes, attributes: declared, dependencies: [] }));
  const schema = schemaOf({ classes, attributes, dependencies: [] });
  classes.forEach(({ id, name }, i) => {
    const names = schema.columnsOf(id).map((column) => column.name);
    const twice = names.find((column, position) => names.indexOf(column) < position);
    if (twice !== undefined)
      throw new LineError(
        elements[i].line,
        `${name} has two columns named "${twice}". Name an end's column after a colon, as in A.pk:first_id.`,
      );
  });
  const dependencies = inAll(childrenNamed(root, 'DependencyStructure'), 'Dependency').map((element) =>
    atLine(element.line, () => readDependency(element, schema)),
  );
  return {
    ...emptyModel(attributeOf(root, 'name')),
    note: attributeOf(root, 'note') ?? '',
    classes,
    attributes,
    dependencies,
    layout,
  };
}

function refuseRepeats(elements: readonly XmlElement[], names: readonly string[], what: string): void {
  const seen = new Set<string>();
  names.forEach((name, i) => {
    if (seen.size === seen.add(name).size)
      throw new LineError(elements[i].line, `there are two of the ${what} "${required(elements[i], 'name')}".`);
  });
}

function readClass(element: XmlElement): ModelClass {
  const name = required(element, 'name');
  if (element.name.toLowerCase() === 'entity') return newClass('entity', name, describedBy(element));
  const type = (attributeOf(element, 'type') ?? attributeOf(element, 'cardinality') ?? 'm:n')
    .trim()
    .toLowerCase()
    .replace(/^(n:[mn]|m:m)$/, 'm:n');
  const cardinality = CARDINALITIES.find((known) => known === type);
  if (!cardinality)
    throw new InputError(`the type of ${name} is "${type}", and must be one of ${CARDINALITIES.join(', ')}.`);
  const k = Number(attributeOf(element, 'k') ?? 1);
  checkLinkCount(name, k);
  return newClass('relationship', name, { ...describedBy(element), cardinality, k });
}

function readAttribute(element: XmlElement, owner: ModelClass | undefined, classes: readonly ModelClass[]): Attribute {
  const name = required(element, 'name');
  const declaration: Declaration = {
    id: newId(),
    name,
    ...describedBy(element),
    classId: owner?.id ?? null,
    // ProbReM gives a key whatever type its values have.
    type: flagOf(element, 'pk') ? 'notprobabilistic' : required(element, 'type').toLowerCase(),
    isInUncertainClass: owner !== undefined && isUncertain(owner),
    entityNamed: (target) => classes.find((entity) => entity.name === target && entity.kind === 'entity')?.id,
  };
  const kinds = Object.values(ATTRIBUTE_KINDS);
  for (const kind of kinds) {
    const attribute = kind.read(readerOf(element), declaration);
    if (attribute) return attribute;
  }
  const known = listOf(kinds.flatMap(({ types }) => types));
  throw new InputError(`the type of ${name} is "${required(element, 'type')}". There are ${known}.`);
}

function readEnds(element: XmlElement, schema: Schema): End[] {
  if (element.name.toLowerCase() === 'entity') return [];
  const parts = splitAt(attributeOf(element, 'foreign') ?? '', ',').filter((part) => part.trim() !== '');
  return parts.map((part) => {
    const [reference, column = ''] = splitAt(part, ':');
    const [className, key = KEY] = splitAt(reference, '.');
    const { id, kind, name } = schema.class(parseInstance(schema, className).classId);
    if (kind !== 'entity') throw new InputError(`a relationship links entities, and ${name} is none.`);
    if (![KEY, schema.keyName(id)].includes(unescapeName(key)))
      throw new InputError(`"${reference.trim()}" is not the key of ${name}.`);
    return { id: newId(), entity: id, column: unescapeName(column) };
  });
}

/** ProbReM files may list a key or an end's column among the plain attributes, which says nothing new. */
function withoutRestatedKeys(schema: Schema): Attribute[] {
  return schema.attributes.filter((attribute) => {
    if (!isColumn(attribute) || attribute.isKey) return true;
    return !schema.columnsOf(attribute.classId).some((column) => !column.attribute && column.name === attribute.name);
  });
}

function readDependency(element: XmlElement, schema: Schema): Dependency {
  const [parent, child] = ['parent', 'child'].map((key) => parseAttributeRef(schema, required(element, key)));
  const unfit = !isProbabilistic(parent.attribute)
    ? parent
    : attributeKindOf(child.attribute).takesParents
      ? undefined
      : child;
  if (unfit)
    throw new InputError(`${unfit.attribute.name} is not probabilistic, and cannot take part in a dependency.`);
  if (child.role) throw new InputError("a dependency's child takes no role.");
  const constraint = parseConstraint(
    schema,
    attributeOf(element, 'constraint') ?? attributeOf(element, 'constraints') ?? '',
  );
  const aggregator = attributeOf(element, 'aggregator')?.trim();
  return newDependency(parent.attribute.id, child.attribute.id, {
    name: attributeOf(element, 'name')?.trim() ?? '',
    parentRole: parent.role,
    constraint: constraint.length > 0 ? constraint : null,
    aggregator:
      aggregator && !/^none$/i.test(aggregator)
        ? parseAggregator(aggregator, schema.probabilistic(parent.attribute.id))
        : null,
    isOptional: flagOf(element, 'optional'),
  });
}
