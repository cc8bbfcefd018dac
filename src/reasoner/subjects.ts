import { InputError } from '../engine/error.ts';
import type { Grounding, GroundVariable } from '../grounding/grounding.ts';
import type { Subject } from '../model/model.ts';

// A subject is the model's way to name a ground variable, or all those of an attribute.

export function subjectOf({ population, schema }: Grounding, { attribute, object }: GroundVariable): Subject {
  const { classId } = schema.attribute(attribute);
  return { attribute, object: classId ? population.objects(classId).keys[object] : null };
}

export function variablesOf(grounding: Grounding, { attribute: id, object }: Subject): GroundVariable[] {
  const attribute = grounding.schema.attribute(id);
  if (object === null) return grounding.variablesOf(attribute);
  const index = grounding.population.objects(attribute.classId).find(object);
  if (index < 0) throw new InputError(`There is no variable "${grounding.schema.groundName(id, object)}".`);
  return [grounding.variable(id, index)];
}

/** Each once, in the order of first mention. */
export function variablesOfAll(grounding: Grounding, subjects: readonly Subject[]): GroundVariable[] {
  return [...new Set(subjects.flatMap((subject) => variablesOf(grounding, subject)))];
}

export function oneVariable(grounding: Grounding, subject: Subject): GroundVariable {
  const variables = variablesOf(grounding, subject);
  if (variables.length === 1) return variables[0];
  const example = variables.length > 0 ? `, such as ${variables[0].name}` : '';
  throw new InputError(
    `${grounding.schema.fullName(subject.attribute)} has ${variables.length} objects. Name one of them${example}.`,
  );
}
