import type { Id } from '../model/model.ts';
import { joinOf, type Grounding, type GroundVariable } from './grounding.ts';
import type { Observations } from './observations.ts';

/**
 * Grounds only what can affect the targets, by passing Shachter's Bayes ball along the joins instead of through a
 * finished network. Gives the variables that it added. The model must have no uncertain relationship.
 */
export function groundRelevant(
  grounding: Grounding,
  observations: Observations,
  targets: readonly GroundVariable[],
): GroundVariable[] {
  const { schema, population } = grounding;
  const needed = new Set<GroundVariable>();
  const withCpd = new Set<GroundVariable>();
  const passedDown = new Set<GroundVariable>();
  const pending = targets.map((variable) => ({ variable, isFromChild: true }));
  /** For each object, a bit for each way by which the ball has been sent to it. */
  const sent = new Map<Id, Uint8Array>();
  const send = (attribute: Id, objects: readonly number[], isFromChild: boolean): void => {
    const { length } = population.objects(schema.attribute(attribute).classId).keys;
    const marks = sent.get(attribute) ?? sent.set(attribute, new Uint8Array(length)).get(attribute)!;
    const way = isFromChild ? 1 : 2;
    for (const object of objects) {
      if (!(marks[object] & way)) pending.push({ variable: grounding.variable(attribute, object), isFromChild });
      marks[object] |= way;
    }
  };

  while (pending.length > 0) {
    const { variable, isFromChild } = pending.pop()!;
    const observation = observations.at(variable);
    const isHeld = observations.interventionAt(variable) !== undefined;
    const isFixed = isHeld || typeof observation === 'number';
    const passesUp = !isHeld && (isFromChild ? !isFixed : observation !== undefined);
    if (isFromChild || passesUp) needed.add(variable);
    if (passesUp && !withCpd.has(variable)) {
      withCpd.add(variable);
      grounding.reserveHelpers(variable.attribute, variable.object);
      for (const dependency of schema.dependenciesOf(variable.attribute)) {
        const join = joinOf(population, dependency);
        send(dependency.parent, join.matches(join.child, variable.object, join.parent), true);
      }
    }
    if (!isFixed && !passedDown.has(variable)) {
      passedDown.add(variable);
      for (const dependency of schema.dependentsOf(variable.attribute)) {
        const join = joinOf(population, dependency);
        send(dependency.child, join.matches(join.parent, variable.object, join.child), false);
      }
    }
  }
  grounding.reserve(needed.size);
  for (const variable of needed) {
    if (withCpd.has(variable)) grounding.ground(variable);
    else grounding.groundAsRoot(variable);
  }
  grounding.check();
  return [...needed];
}
