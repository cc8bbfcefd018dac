import { InputError } from '../../engine/error.ts';
import { jointPosterior } from '../../engine/inference/joint.ts';
import { Instantiation } from '../../engine/tensor/instantiation.ts';
import type { Grounding, GroundVariable } from '../../grounding/grounding.ts';
import type { Population } from '../../grounding/population.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Subject } from '../../model/model.ts';
import { groupBy } from '../../model/schema.ts';
import { explainConflict } from '../conflict.ts';
import { exactly } from '../inquiry.ts';
import { NAMES } from '../shapes.ts';
import { oneVariable, variablesOfAll } from '../subjects.ts';
import { defineAnalysis, printStates } from './analysis.ts';

/** A pair makes the two sides of a table. In a list, an attribute stands for all its objects. */
type Request = { readonly pair: readonly [Subject, Subject] } | { readonly list: readonly Subject[] };

/** The joint posterior of a few variables. */
export const joint = defineAnalysis(
  {
    run: (request: Request, inquiry) =>
      exactly(inquiry, function* (conditioned) {
        const { view, evidence, options, grounding } = conditioned;
        const tensor = yield* jointPosterior(view, variablesIn(grounding, request), evidence, options);
        if (!tensor) throw yield* explainConflict(conditioned);
        return tensor;
      }),
    view: ({ values }) => values,
  },
  {
    key: 'joint',
    shape: NAMES,
    request(given, names) {
      const list = names.subjects(given);
      checkJointSize(names.population, list);
      return { list };
    },
    answer(tensor) {
      const at = new Instantiation(tensor.variables);
      const cells: { states: Record<string, string>; probability: number }[] = [];
      do cells.push({ states: at.toJSON(), probability: tensor.get(at) });
      while (at.next());
      return cells;
    },
    print: (cells) => ({
      title: 'Joint posterior',
      rows: cells.map(({ states, probability }) => `${probability.toFixed(6)}  ${printStates(states).join(', ')}`),
    }),
  },
);

function variablesIn(grounding: Grounding, request: Request): GroundVariable[] {
  if ('list' in request) return variablesOfAll(grounding, request.list);
  const [first, second] = request.pair.map((subject) => oneVariable(grounding, subject));
  if (first === second) throw new InputError('Pick two different variables.');
  return [first, second];
}

function checkJointSize(population: Population, subjects: readonly Subject[]): void {
  let cells = 1;
  for (const [id, listed] of groupBy(subjects, ({ attribute }) => attribute)) {
    const { classId, states } = population.schema.probabilistic(id);
    const objects = new Set(listed.map(({ object }) => object));
    cells *= states.length ** (objects.has(null) ? population.objects(classId).keys.length : objects.size);
  }
  if (cells <= LIMITS.jointCells) return;
  const size = cells < 1e15 ? cells.toLocaleString('en') : 'over 10^15';
  throw new InputError(
    `The joint posterior would have ${size} cells, and the limit is ${LIMITS.jointCells.toLocaleString('en')}.`,
  );
}
