import { InputError, listOf } from '../engine/error.ts';
import { seededRandom } from '../engine/random.ts';
import { asStep, mapProgress, type Work } from '../engine/work.ts';
import { Grounding } from '../grounding/grounding.ts';
import { groundEvidence, Observations } from '../grounding/observations.ts';
import { Population } from '../grounding/population.ts';
import { checkModel } from '../model/checks.ts';
import { normalisedRows, sumOf, tableOf } from '../model/cpd.ts';
import { formOf } from '../model/edits/cpds.ts';
import type { Attribute, Id, Model, TableCpd } from '../model/model.ts';
import { throwErrors } from '../model/problems.ts';
import { isProbabilistic, schemaOf } from '../model/schema.ts';
import { expecterFor, type Expecter } from './expectation.ts';

export interface LearningOptions {
  /** A pseudo-count added to each cell. */
  readonly prior: number;
  readonly seed?: number;
  /** Called with the log-likelihood before each update. */
  readonly onStep?: (logLikelihood: number) => void;
}

export interface Learnt {
  readonly cpds: Readonly<Record<Id, TableCpd>>;
  readonly method: Expecter['method'];
  readonly logLikelihoods: readonly number[];
  readonly warnings: readonly string[];
}

const MOST_STEPS = { counting: 1, em: 1000, 'sampled-em': 80 };
/** The sampled steps whose counts are averaged into the result, which evens out their noise. */
const AVERAGED_STEPS = 30;
const SETTLED_CHANGE = 1e-7;

export function* learn(model: Model, { prior, seed = 1, onStep }: LearningOptions): Work<Learnt> {
  if (!(prior >= 0 && prior < Infinity)) throw new InputError('The prior must be a number of 0 or more.');
  const schema = schemaOf(model);
  const probabilistic = model.attributes.filter(isProbabilistic);
  const learnt = probabilistic.filter((attribute) => !attribute.isLocked && formOf(attribute) === 'table');
  const random = seededRandom(seed);
  // A start with no zeros makes any data possible, and a little noise lets a hidden attribute's states drift apart.
  const start = (attribute: Attribute): Float64Array =>
    normalisedRows(tableOf(schema, attribute), attribute.states.length).map(
      (p) => p + (0.02 + 0.2 * random()) / attribute.states.length,
    );
  const withTable = (attribute: Attribute, values: Float64Array): Attribute => ({
    ...attribute,
    cpd: { kind: 'table', values },
  });
  const starting = {
    ...model,
    attributes: model.attributes.map((attribute) =>
      learnt.includes(attribute) ? withTable(attribute, start(attribute)) : attribute,
    ),
  };

  const population = new Population(starting);
  const observations = new Observations(population, []);
  throwErrors([...checkModel(starting), ...population.problems, ...observations.badCells()]);
  const grounding = yield* asStep(new Grounding(population).groundAll(), 0, 20);
  const { evidence, constraints } = groundEvidence(
    grounding,
    observations,
    probabilistic.flatMap((attribute) => grounding.variablesOf(attribute)),
  );
  if (evidence.size === constraints.size)
    throw new InputError('There is nothing to learn from: no data cell is filled.');
  if (learnt.length === 0) throw new InputError('There is nothing to learn: every CPD is locked.');

  const expecter = expecterFor(grounding, evidence, learnt, seed);
  const steps = MOST_STEPS[expecter.method];
  const logLikelihoods: number[] = [];
  const cpds: Record<Id, TableCpd> = {};
  const averages = new Map<Id, Float64Array>();
  let change = Infinity;
  for (let step = 0; step < steps && change > SETTLED_CHANGE; step++) {
    const { counts, logLikelihood } = yield* silently(expecter.expect(), progressOf(expecter.method, step, change));
    if (expecter.method !== 'counting') logLikelihoods.push(logLikelihood);
    if (expecter.method !== 'counting') onStep?.(logLikelihood);
    const averaged = expecter.method === 'sampled-em' ? Math.max(1, step + 1 - (steps - AVERAGED_STEPS)) : 1;
    change = 0;
    for (const attribute of learnt) {
      const mean = counts
        .get(attribute.id)!
        .map((count, cell) => (count + (averaged - 1) * (averages.get(attribute.id)?.[cell] ?? 0)) / averaged);
      averages.set(attribute.id, mean);
      const cpd = (cpds[attribute.id] = fit(mean, prior, tableOf(schema, attribute), attribute.states.length));
      const old = grounding.cpdOf(attribute).table!;
      grounding.retable({ ...attribute, cpd });
      change = grounding
        .cpdOf(attribute)
        .table!.reduce((most, p, cell) => Math.max(most, Math.abs(p - old[cell])), change);
    }
  }
  if (expecter.method === 'counting') logLikelihoods.push((yield* silently(expecter.expect(), 1)).logLikelihood);

  const warnings: string[] = [];
  const names = (attributes: readonly Attribute[]): string =>
    listOf(
      attributes.map(({ id }) => schema.fullName(id)),
      6,
    );
  const uninformed = learnt.filter(({ id }) => sumOf(cpds[id].cases!) === 0);
  for (const { id } of uninformed) delete cpds[id];
  const parametric = probabilistic.filter((attribute) => !attribute.isLocked && formOf(attribute) !== 'table');
  if (uninformed.length > 0) warnings.push(`No data bear on ${names(uninformed)}, so nothing changed there.`);
  if (parametric.length > 0) warnings.push(`Noisy-MAX and deterministic CPDs are not learnt: ${names(parametric)}.`);
  if (expecter.method === 'em' && change > SETTLED_CHANGE)
    warnings.push(`EM had not settled after ${steps} steps: a number still moved by ${change.toPrecision(2)}.`);
  if (expecter.method === 'sampled-em')
    warnings.push(
      'The gaps are too entangled for exact EM, so they were filled by sampling. The numbers are estimates.',
    );
  return { cpds, method: expecter.method, logLikelihoods, warnings };
}

/** A row with no case and no prior keeps the numbers that it had. */
function fit(counts: Float64Array, prior: number, previous: Float64Array, width: number): TableCpd {
  const cases = Float64Array.from({ length: counts.length / width }, (_, row) => sumOf(counts, row * width, width));
  const values = counts.map((count, cell) => {
    const total = cases[Math.floor(cell / width)] + prior * width;
    return total > 0 ? (count + prior) / total : previous[cell];
  });
  return { kind: 'table', values, cases };
}

/** EM's changes shrink about geometrically, so their logarithm tells how far it has come. */
function progressOf(method: Expecter['method'], step: number, change: number): number {
  const bySettling = method === 'em' ? Math.log(Math.min(1, change)) / Math.log(SETTLED_CHANGE) : 0;
  return Math.max(0.05, step / MOST_STEPS[method], bySettling);
}

/** Runs work while reporting one fixed progress. */
function* silently<Result>(work: Work<Result>, progress: number): Work<Result> {
  yield progress;
  return yield* mapProgress(work, () => progress);
}
