import type { Id } from '../model/model.ts';
import { joinOf, type Grounding, type GroundVariable } from './grounding.ts';
import type { Observations } from './observations.ts';

/** The part of the ground network that holds every posterior which a change to some variables' findings can move. */
export interface Reach {
  readonly grounding: Grounding;
  readonly variables: readonly GroundVariable[];
  /** The changed variables and the unknown ones. Every family that has one of them is in the part. */
  readonly open: ReadonlySet<GroundVariable>;
}

/**
 * Grounds the changed variables' component of the moral graph without the known variables, walking along the joins.
 * The tables left out have no open variable, so they are a constant factor. Gives up past `most` variables. The model
 * must have no uncertain relationship.
 */
export function groundReach(
  grounding: Grounding,
  observations: Observations,
  changed: readonly GroundVariable[],
  most: number,
): Reach | undefined {
  const { schema, population } = grounding;
  const open = new Set(changed);
  const variables = new Set(changed);
  const withCpd = new Set<GroundVariable>();
  const isKnown = (variable: GroundVariable): boolean =>
    typeof observations.at(variable) === 'number' || observations.interventionAt(variable) !== undefined;
  const meet = (attribute: Id, object: number): GroundVariable => {
    const variable = grounding.variable(attribute, object);
    if (!isKnown(variable)) open.add(variable);
    variables.add(variable);
    return variable;
  };
  const addFamily = (variable: GroundVariable): boolean => {
    if (withCpd.has(variable)) return true;
    withCpd.add(variable);
    return schema.dependenciesOf(variable.attribute).every((dependency) => {
      const join = joinOf(population, dependency);
      const parents = join.matches(join.child, variable.object, join.parent);
      return parents.every((object) => meet(dependency.parent, object) && variables.size <= most);
    });
  };
  const addChildren = (variable: GroundVariable): boolean =>
    schema.dependentsOf(variable.attribute).every((dependency) => {
      const join = joinOf(population, dependency);
      const children = join.matches(join.parent, variable.object, join.child);
      return children.length <= most && children.every((object) => addFamily(meet(dependency.child, object)));
    });

  for (const variable of open) if (!addFamily(variable) || !addChildren(variable)) return undefined;
  for (const variable of variables) {
    if (withCpd.has(variable)) grounding.ground(variable);
    else grounding.groundAsRoot(variable);
  }
  return { grounding, variables: [...variables], open };
}
