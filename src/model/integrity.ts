import { isWholeTable } from '../data/table.ts';
import { attributeKindOf } from './attributes/kinds.ts';
import { KEY, type Attribute, type Finding, type Model } from './model.ts';
import { schemaOf, type Schema } from './schema.ts';

const isText = (...values: unknown[]): boolean => values.every((value) => typeof value === 'string');

/** Whether something read from storage or the clipboard is a model whose parts all fit together. */
export function isWholeModel(value: unknown): value is Model {
  try {
    return partsFit(value as Model);
  } catch {
    // A part is missing altogether.
    return false;
  }
}

function partsFit(model: Model): boolean {
  const schema = schemaOf(model);
  const isClass = (id: string): boolean => schema.classById.has(id);
  const isAttribute = (id: string): boolean => schema.attributeById.has(id);
  const fitsFinding = (finding: Finding): boolean => {
    const { length } = schema.probabilistic(finding.attribute).states;
    return (
      isText(finding.kind) &&
      ('state' in finding ? finding.state < length : 'weights' in finding ? finding.weights.length === length : true)
    );
  };
  return (
    isText(model.name, model.note) &&
    model.classes.every(
      ({ id, name, label, note, cardinality, ends }) =>
        isText(id, name, label, note, cardinality) && ends.every(({ entity }) => isClass(entity)),
    ) &&
    model.dependencies.every(
      ({ parent, child, constraint }) =>
        isAttribute(parent) &&
        isAttribute(child) &&
        attributeKindOf(schema.attribute(child)).takesParents &&
        (constraint ?? [])
          .flatMap(({ left, right }) => [left, right])
          .every(({ classId, column }) => column === KEY || schema.columnsOf(classId).some(({ id }) => id === column)),
    ) &&
    model.attributes.every(
      (attribute) => (attribute.classId === null || isClass(attribute.classId)) && attributeFits(schema, attribute),
    ) &&
    Object.entries(model.tables).every(([id, table]) => isClass(id) && isWholeTable(table)) &&
    model.findings.every(fitsFinding) &&
    model.scenarios.every(({ name, findings }) => isText(name) && findings.every(fitsFinding)) &&
    model.fragments.every(
      ({ attributes, locals }) => attributes.every(isAttribute) && Object.keys(locals).every(isAttribute),
    ) &&
    model.notes.every(({ id, text }) => isText(id, text)) &&
    Object.values(model.layout).every(({ x, y }) => Number.isFinite(x + y))
  );
}

function attributeFits(schema: Schema, attribute: Attribute): boolean {
  const { id, name, label, note } = attribute;
  return isText(id, name, label, note) && attributeKindOf(attribute).isWhole(attribute, schema.shapeOf(id));
}
