import { Join } from '../../grounding/join.ts';
import type { Population } from '../../grounding/population.ts';
import type { Dependency } from '../../model/model.ts';

export interface ParentPreview {
  readonly child: string;
  readonly parents: readonly string[];
  readonly count: number;
}

const MOST_NAMED = 8;

/** The parents that a dependency, which need not be in the model yet, gives one child object. Undefined if there is none. */
export function previewParents(
  population: Population,
  dependency: Dependency,
  key: string | undefined,
): ParentPreview | undefined {
  const { schema } = population;
  const [children, parents] = [dependency.child, dependency.parent].map((id) =>
    population.objects(schema.attribute(id).classId),
  );
  const object = key === undefined ? 0 : Math.max(0, children.find(key));
  if (children.keys.length === 0) return undefined;
  const join = new Join(population, dependency);
  const matches = join.matches(join.child, object, join.parent);
  return {
    child: schema.groundName(dependency.child, children.keys[object]),
    parents: matches.slice(0, MOST_NAMED).map((match) => schema.groundName(dependency.parent, parents.keys[match])),
    count: matches.length,
  };
}
