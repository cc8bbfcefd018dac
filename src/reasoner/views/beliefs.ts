import type { DataTable } from '../../data/table.ts';
import type { GroundVariable } from '../../grounding/grounding.ts';
import type { Population } from '../../grounding/population.ts';
import type { Id } from '../../model/model.ts';
import { isProbabilistic } from '../../model/schema.ts';
import type { Convergence } from '../sampling.ts';
import type { ConditionedNetwork } from '../conditioned-network.ts';
import type { Solution } from '../solve.ts';

/** A value for each object of each attribute. */
export type PerObject<Values> = Readonly<Record<Id, Values>>;

export interface AttributeBeliefs {
  /** Object after object. After a revision it is put together when first read, which `posteriorOf` spares. */
  readonly probabilities: Float64Array;
  readonly average: Float64Array;
  readonly standardErrors?: Float64Array;
  /** Their mean, which bounds the error of the average however the objects are correlated. */
  readonly averageErrors?: Float64Array;
  /** The state in each object's data cell; negative for none. */
  readonly data: Int32Array;
  /** How many of those cells name a state. */
  readonly filledCount: number;
  /** The probabilities before the revision, and by object those that it replaced. */
  readonly revision?: { readonly base: Float64Array; readonly moved: ReadonlyMap<number, Float64Array> };
}

/** Every posterior, in flat arrays that are cheap to send to the page. */
export interface Beliefs {
  readonly attributes: PerObject<AttributeBeliefs>;
  readonly method: Solution['method'];
  readonly logEvidence?: number;
  readonly sampling?: Convergence;
  readonly fallback?: string;
}

export interface ClassObjects {
  readonly keys: readonly string[];
  /** The made-up rows, if the class has no data. */
  readonly samples?: DataTable;
  /** Of an uncertain relationship: each candidate's row in the table, or -1. */
  readonly rows?: Int32Array;
}

export function objectsOf(population: Population): Record<Id, ClassObjects> {
  return Object.fromEntries(
    population.schema.classes.map(({ id }) => {
      const { keys, isSample, table, rows } = population.objects(id);
      return [id, { keys, rows, samples: isSample ? table : undefined }];
    }),
  );
}

export function beliefsOf(
  { conditioned: { grounding }, method, posterior, sampling, fallback }: Solution,
  logEvidence?: number,
): Beliefs {
  const attributes = grounding.schema.attributes.filter(isProbabilistic).map((attribute): [Id, AttributeBeliefs] => {
    const variables = grounding.variablesOf(attribute);
    const width = attribute.states.length;
    const gather = (read: Solution['posterior']): Float64Array => {
      const values = new Float64Array(variables.length * width);
      variables.forEach((variable, object) => values.set(read(variable), object * width));
      return values;
    };
    const meanOf = (values: Float64Array): Float64Array => {
      if (variables.length === 1) return values;
      const sums = new Float64Array(width);
      for (let cell = 0; cell < values.length; cell++) sums[cell % width] += values[cell];
      return sums.map((sum) => sum / variables.length);
    };
    const probabilities = gather(posterior);
    const standardErrors = sampling && gather(sampling.standardError);
    const data = grounding.population.statesOf(attribute);
    return [
      attribute.id,
      {
        probabilities,
        average: meanOf(probabilities),
        standardErrors,
        averageErrors: standardErrors && meanOf(standardErrors),
        data,
        filledCount: data.reduce((count, state) => count + Number(state >= 0), 0),
      },
    ];
  });
  const convergence = sampling && {
    samples: sampling.samples,
    isConverged: sampling.isConverged,
    largestRHat: sampling.largestRHat,
    largestStandardError: sampling.largestStandardError,
  };
  return { attributes: Object.fromEntries(attributes), method, logEvidence, sampling: convergence, fallback };
}

export function perObject(
  { grounding }: ConditionedNetwork,
  valueOf: (variable: GroundVariable) => number,
): PerObject<Float64Array> {
  return Object.fromEntries(
    grounding.schema.attributes
      .filter(isProbabilistic)
      .map((attribute) => [attribute.id, Float64Array.from(grounding.variablesOf(attribute), valueOf)]),
  );
}
