import { InputError, listOf } from '../engine/error.ts';
import { QUERYABLE, type AnalysisQueries } from './analyses/table.ts';
import type { StatedFindings } from './names.ts';
import { ENTRIES, FLAG, isEntries, NAMES, type Shape } from './shapes.ts';
import { METHODS, type Method } from './solve.ts';

interface PosteriorQuery extends StatedFindings {
  readonly targets?: readonly string[];
  readonly method?: Method;
  readonly seed?: number;
  readonly samples?: number;
  readonly memoryBudget?: number;
  readonly logEvidence?: boolean;
}

/** The query JSON, documented in docs/command-line.md. */
export interface Query extends PosteriorQuery, AnalysisQueries {}

const isPositive = (value: unknown): value is number => typeof value === 'number' && value >= 1;

const POSTERIOR_SHAPES: { [Key in keyof PosteriorQuery]-?: Shape<PosteriorQuery[Key]> } = {
  evidence: ENTRIES,
  hide: NAMES,
  do: ENTRIES,
  targets: NAMES,
  method: {
    expected: `one of ${METHODS.join(', ')}`,
    fits: (value): value is Method => METHODS.includes(value as Method),
  },
  seed: { expected: 'a whole number', fits: (value): value is number => Number.isSafeInteger(value) },
  samples: { expected: 'a number of 1 or more', fits: isPositive },
  memoryBudget: { expected: 'a number of bytes', fits: isPositive },
  logEvidence: FLAG,
};

const SHAPES = new Map<string, Shape<unknown>>([
  ...Object.entries(POSTERIOR_SHAPES),
  ...QUERYABLE.map(({ query }) => [query.key, query.shape] as const),
]);

export function checkQuery(value: unknown): Query {
  if (!isEntries(value)) throw new InputError('A query must be a JSON object.');
  for (const [key, given] of Object.entries(value)) {
    const shape = SHAPES.get(key);
    if (!shape) throw new InputError(`A query has no key "${key}". There are ${listOf([...SHAPES.keys()])}.`);
    if (given !== undefined && !shape.fits(given))
      throw new InputError(`The query's "${key}" must be ${shape.expected}.`);
  }
  return value;
}
