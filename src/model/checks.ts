import { AGGREGATORS } from './aggregators/kinds.ts';
import { attributeKindOf } from './attributes/kinds.ts';
import type { Attribute, Dependency, Model, ModelClass } from './model.ts';
import { listPath } from './path-words.ts';
import { classesOf, slotChains } from './paths.ts';
import type { Problem } from './problems.ts';
import { isUncertain, schemaOf, type Schema } from './schema.ts';

/** The problems that can be seen without the data. */
export function checkModel(model: Model): Problem[] {
  const schema = schemaOf(model);
  return [
    ...model.classes.flatMap(checkClass),
    ...model.dependencies.flatMap((dependency) => checkDependency(schema, dependency)),
    ...model.attributes.flatMap((attribute) => checkAttribute(schema, attribute)),
  ];
}

function checkClass(modelClass: ModelClass): Problem[] {
  const { id: subject, name, kind, ends } = modelClass;
  if (isUncertain(modelClass) && ends.length !== 2) {
    return [
      { severity: 'error', subject, message: `The uncertain relationship ${name} must link exactly two entities.` },
    ];
  }
  if (kind === 'entity' || ends.length >= 2) return [];
  return [{ severity: 'warning', subject, message: `The relationship ${name} needs to link two or more entities.` }];
}

function checkDependency(schema: Schema, dependency: Dependency): Problem[] {
  const error = (text: string, fix?: Problem['fix']): Problem[] => [
    {
      severity: 'error',
      subject: dependency.id,
      fix,
      message: `The dependency ${schema.dependencyName(dependency)} ${text}`,
    },
  ];
  const { aggregator, parent } = dependency;
  const fault = aggregator && AGGREGATORS[aggregator.kind].fault?.(schema.probabilistic(parent));
  if (fault) return error(fault);
  const classes = classesOf(schema, dependency);
  if (!classes || dependency.constraint) return [];
  const chains = slotChains(schema, ...classes);
  const [from, to] = classes.map((id) => schema.class(id).name);
  if (chains.length === 0)
    return error(`has no path from ${from} to ${to}. Link them by a relationship, or give a constraint.`, 'pick-path');
  if (chains.length > 1)
    return error(`could follow ${chains.map((path) => listPath(schema, path)).join(' or ')}. Pick one.`, 'pick-path');
  return classes[0] === classes[1] && dependency.parentRole
    ? error('names a role, and so needs a constraint.', 'pick-path')
    : [];
}

function checkAttribute(schema: Schema, attribute: Attribute): Problem[] {
  const shape = schema.shapeOf(attribute.id);
  return attributeKindOf(attribute)
    .warnings(attribute, shape)
    .map(({ message, fix }) => ({
      severity: 'warning',
      subject: attribute.id,
      fix,
      message: `${shape.fullName} ${message}`,
    }));
}
