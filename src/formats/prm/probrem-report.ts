import { listOf } from '../../engine/error.ts';
import { KEY, type Dependency, type Model } from '../../model/model.ts';
import { classesOf, pathOf } from '../../model/paths.ts';
import { isUncertain, schemaOf } from '../../model/schema.ts';
import { classesWithTextKeys } from './probrem-fit.ts';

/** What remains in a fitted model that ProbReM refuses, or cannot compute as Relata does. */
export function beyondProbrem(model: Model): string[] {
  const schema = schemaOf(model);
  const { attributes, dependencies } = model;
  const conditions = dependencies.flatMap(({ constraint }) => constraint ?? []);
  const columns = conditions.flatMap(({ left, right }) => [left, right]);
  const kinds = new Set(dependencies.flatMap(({ aggregator }) => (aggregator ? [aggregator.kind] : [])));
  const unknownKinds = [...kinds].filter((kind) => !['MIN', 'MAX', 'AVG', 'MODE'].includes(kind));
  const averagesGaps = ({ aggregator, parent }: Dependency): boolean => {
    const values = schema.probabilistic(parent).states.map(Number);
    return aggregator?.kind === 'AVG' && Math.max(...values) - Math.min(...values) >= values.length;
  };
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
        kinds.has('MODE') && 'MODE (it lacks the code for it)',
        dependencies.some(averagesGaps) && 'AVG over states with gaps between them',
        dependencies.some(isOddlyUncertain) && 'aggregates and other joins through an uncertain relationship',
        classesWithTextKeys(model).length > 0 && 'keys that are not whole numbers',
        model.classes.some(({ id }) => !model.tables[id]) && 'classes that have no data',
      ],
      (list) => `ProbReM cannot answer queries that involve ${list}.`,
    ),
  ];
}
