import { InputError } from '../../engine/error.ts';
import { attributeKindOf } from '../../model/attributes/kinds.ts';
import type { Attribute, Id, Model, ProbabilisticAttribute } from '../../model/model.ts';
import { isProbabilistic, schemaOf, type Schema } from '../../model/schema.ts';
import { parseAttributeRef } from '../../model/syntax.ts';
import { atLine, inFile } from '../errors.ts';
import type { Project } from '../project.ts';
import { decodeText } from '../text/decode.ts';
import { attributeOf, childrenNamed, parseXml, required, type XmlElement } from '../text/xml.ts';
import { readerOf } from './element-reader.ts';

const attributeIn = (schema: Schema, element: XmlElement): Attribute =>
  parseAttributeRef(schema, required(element, 'attribute')).attribute;

export function probabilisticAttribute(schema: Schema, element: XmlElement): ProbabilisticAttribute {
  const attribute = attributeIn(schema, element);
  if (isProbabilistic(attribute)) return attribute;
  throw new InputError(`${attribute.name} is a ${attributeKindOf(attribute).noun}, and has no probabilities.`);
}

/** The model with the numbers of each `<LocalDistribution>`, which may stand in a file of its own. */
export function withDistributions(root: XmlElement, model: Model, project: Project): Model {
  const schema = schemaOf(model);
  const filled = new Map<Id, Attribute>();
  const read = (holder: XmlElement, attribute: Attribute): Attribute => {
    const shape = schema.shapeOf(attribute.id);
    if (attributeOf(holder, 'attribute') !== undefined && attributeIn(schema, holder) !== attribute)
      throw new InputError(`this is the distribution of ${required(holder, 'attribute')}, not of ${shape.fullName}.`);
    const distribution = readerOf(holder, (path) => project.read(path));
    return attributeKindOf(attribute).readNumbers(attribute, distribution, shape);
  };
  const groups = childrenNamed(root, 'LocalDistributions');
  for (const element of groups.flatMap((group) => childrenNamed(group, 'LocalDistribution'))) {
    atLine(element.line, () => {
      const attribute = attributeIn(schema, element);
      if (filled.has(attribute.id)) throw new InputError(`${schema.fullName(attribute.id)} has two distributions.`);
      const path = attributeOf(element, 'file');
      if (path === undefined) return filled.set(attribute.id, read(element, attribute));
      const bytes = project.read(path);
      return filled.set(
        attribute.id,
        inFile(path, () => read(parseXml(decodeText(bytes).text), attribute)),
      );
    });
  }
  return { ...model, attributes: model.attributes.map((attribute) => filled.get(attribute.id) ?? attribute) };
}
