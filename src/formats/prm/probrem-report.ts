import { listOf } from '../../engine/error.ts';
import type { AggregatorName } from '../../model/aggregators/kinds.ts';
import { KEY, type Dependency, type Model } from '../../model/model.ts';
import { classesOf, pathOf } from '../../model/paths.ts';
import { isUncertain, schemaOf } from '../../model/schema.ts';
import { classesWithTextKeys } from './probrem-fit.ts';

/** The aggregators that ProbReM reads, each with what it then fails to compute over states of these values. */
const KNOWN_AGGREGATORS: Partial<Record<AggregatorName, (values: readonly number[]) => string | false>> = {
  MIN: () => false,
  MAX: () => false,
  MODE: () => 'MODE (it lacks the code for it)',
  AVG: (values) =>
    Math.max(...values) - Math.min(...values) >= values.length && 'AVG over states with gaps between them',
};

/** What remains in a fitted model that ProbReM refuses, or cannot compute as Relata does. */
export function beyondProbrem(model: Model): string[] {
  const schema = schemaOf(model);
  const { attributes, dependencies } = model;
  const conditions = dependencies.flatMap(({ constraint }) => constraint ?? []);
  const columns = conditions.flatMap(({ left, right }) => [left, right]);
  const kinds = new Set(dependencies.flatMap(({ aggregator }) => (aggregator ? [aggregator.kind] : [])));
  const unknownKinds = [...kinds].filter((kind) => !KNOWN_AGGREGATORS[kind]);
  const failures = dependencies.map(({ aggregator, parent }) => {
    const failure = aggregator && KNOWN_AGGREGATORS[aggregator.kind];
    return failure ? failure(schema.probabilistic(parent).states.map(Number)) : false;
  });
  // ProbReM follows an uncertain relationship only in the middle of a plain path, and with no aggregator.
  const isOddlyUncertain = (dependency: Dependency): boolean => {
    const path = pathOf(schema, dependency);
    const passed = path?.map(({ holder }) => holder) ?? dependency.constraint?.map(({ left }) => left.classId) ?? [];
    const uncertain = new Set(
      passed.filter((id) => isUncertain(schema.class(id)) && id !== classesOf(schema, dependency)?.[0]),
    );
    return (
      uncertain.size > (path && !uncertain.has(classesOf(schema, dependency)![1]) && !dependency.aggregator ? 1 : 0)
    );
  };
  const sentence = (items: readonly (string | false)[], say: (list: string) => string): string[] =>
    items.some(Boolean) ? [say(listOf(items.filter((item) => item !== false)))] : [];
  return [
    ...sentence(
      [
        attributes.some(({ classId }) => !classId) && 'attributes of no class',
        unknownKinds.length > 0 && `the aggregator ${listOf(unknownKinds)}`,
        dependencies.some(({ isOptional }) => isOptional) && 'optional parents',
        columns.some(({ role }) => role) && 'roles',
        conditions.some(({ isEqual }) => !isEqual) && 'constraints with !=',
        columns.some(({ classId, column }) => column === KEY && !schema.keyColumn(classId)) &&
          'a constraint on the whole key of a relationship',
      ],
      (list) => `ProbReM will refuse or misread this project, which uses ${list}. Relata opens it.`,
    ),
    ...sentence(
      [
        ...new Set(failures),
        dependencies.some(isOddlyUncertain) && 'aggregates and other joins through an uncertain relationship',
        classesWithTextKeys(model).length > 0 && 'keys that are not whole numbers',
        model.classes.some(({ id }) => !model.tables[id]) && 'classes that have no data',
      ],
      (list) => `ProbReM cannot answer queries that involve ${list}.`,
    ),
  ];
}
