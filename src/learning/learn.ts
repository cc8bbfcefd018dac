import { InputError } from '../engine/error.ts';
import type { Evidence } from '../engine/inference/observation.ts';
import { seededRandom, type Random } from '../engine/random.ts';
import { asStep, mapProgress, type Work } from '../engine/work.ts';
import { checkCellCount, Grounding } from '../grounding/grounding.ts';
import { groundEvidence, Observations } from '../grounding/observations.ts';
import { Population } from '../grounding/population.ts';
import { checkModel } from '../model/checks.ts';
import { tableOf } from '../model/cpd.ts';
import type { Fitted } from '../model/cpds/kind.ts';
import { mapRecord } from '../model/edits/basics.ts';
import { setCpds } from '../model/edits/cpds.ts';
import { cpdKindOf, type Cpd } from '../model/cpds/kinds.ts';
import { isHiding } from '../model/edits/findings.ts';
import type { ChanceAttribute, Id, Model } from '../model/model.ts';
import { throwErrors } from '../model/problems.ts';
import { normalisedRows, splitRows, sumOf } from '../model/rows.ts';
import { isProbabilistic, schemaOf } from '../model/schema.ts';
import { fit } from './climb.ts';
import { expecterFor, type Expecter } from './expectation.ts';
import { searchWarnings, tableWarnings, thinRows } from './report.ts';
import { bestClimb } from './restarts.ts';
import { nearStart, type Unknown } from './starts.ts';

export interface LearningOptions {
  /** A pseudo-count added to each cell. */
  readonly prior: number;
  readonly seed?: number;
  /** Called at each step of EM with the highest log-likelihood so far. */
  readonly onStep?: (logLikelihood: number) => void;
}

export interface Learnt {
  readonly cpds: Readonly<Record<Id, Cpd>>;
  readonly method: Expecter['method'];
  /** How many starts were tried. */
  readonly starts: number;
  /** At each step from the start that was kept. */
  readonly logLikelihoods: readonly number[];
  readonly warnings: readonly string[];
  /** A sentence for each table with rows that rest on few cases or none. */
  readonly thinRows: readonly string[];
}

/** With less of its column filled, the data do little to pin down what an attribute's states stand for. */
const LATENT_BELOW = 0.2;
const LEAST_NEEDED_CASES = 1e-6;

/** Fits the tables to the data cells that are not ignored. Other findings are suppositions, and play no part. */
export function* learn(model: Model, { prior, seed = 1, onStep }: LearningOptions): Work<Learnt> {
  if (!(prior >= 0 && prior < Infinity)) throw new InputError('The prior must be a number of 0 or more.');
  checkCellCount(model);
  const schema = schemaOf(model);
  const probabilistic = model.attributes.filter(isProbabilistic);
  const learnt = probabilistic.filter((attribute) => !attribute.isLocked && cpdKindOf(attribute.cpd).learner);
  const given = learnt.map((attribute) => normalisedRows(tableOf(schema, attribute), attribute.states.length));
  // A large attribute with no table would be grounded without its arrows.
  const starting = setCpds(
    model,
    Object.fromEntries(learnt.map(({ id }, i) => [id, { kind: 'table', values: given[i] }])),
  );

  const population = new Population(starting);
  const observations = new Observations(population, model.findings.filter(isHiding));
  throwErrors([...checkModel(starting), ...population.problems, ...observations.badCells()]);
  const grounding = yield* asStep(new Grounding(population).groundAll(), 0, 20);
  const { evidence, constraints } = groundEvidence(
    grounding,
    observations,
    probabilistic.flatMap((attribute) => grounding.variablesOf(attribute)),
  );
  if (evidence.size === constraints.size)
    throw new InputError('There is nothing to learn from: every data cell is empty or ignored.');
  if (learnt.length === 0) throw new InputError('There is nothing to learn: every CPD is locked.');

  const random = seededRandom(seed);
  const expecter = expecterFor(grounding, evidence, learnt, random);
  const latent = probabilistic.filter((attribute) => isLatent(grounding, evidence, attribute));
  let unknowns = learnt.map((attribute, i): Unknown => ({
    id: attribute.id,
    learner: cpdKindOf(attribute.cpd).learner!,
    width: attribute.states.length,
    parentSizes: schema.columnSizes(attribute.id),
    given: given[i],
    isLatent: latent.includes(attribute),
    keptZeros: new Uint8Array(given[i].length),
  }));
  const fitted = (counts: readonly Float64Array[]): Fitted[] =>
    unknowns.map((unknown, i) => ({
      values: fit(unknown, counts[i], prior, tableOf(schema, learnt[i])),
      cases: Float64Array.from(splitRows(counts[i], unknown.width), (row) => sumOf(row)),
    }));
  /** Without the tables that no data bear on. */
  const informed = (tables: Fitted[]): Record<Id, Fitted> =>
    Object.fromEntries(tables.flatMap((table, i) => (sumOf(table.cases) > 0 ? [[learnt[i].id, table]] : [])));
  const resultOf = (tables: Record<Id, Fitted>): Pick<Learnt, 'cpds' | 'method' | 'warnings' | 'thinRows'> => {
    const cpds = mapRecord(tables, (table, id) => {
      const { cpd } = schema.chance(id);
      return cpdKindOf(cpd).learner!.learnt(cpd, schema.shapeOf(id), table);
    });
    const warnings = tableWarnings(schema, unknowns, tables, prior);
    return { cpds, method: expecter.method, warnings, thinRows: thinRows(schema, tables) };
  };

  if (expecter.method === 'counting') {
    const expect = expecter.begin();
    const { counts } = yield* asStep(expect(unknowns.map((unknown) => nearStart(unknown, random))), 1, 3);
    const tables = fitted(counts);
    const { logLikelihood } = yield* asStep(expect(tables.map(({ values }) => values)), 2, 3);
    return { ...resultOf(informed(tables)), starts: 1, logLikelihoods: [logLikelihood] };
  }
  if (prior === 0) unknowns = yield* mapProgress(keepingZeros(expecter, unknowns, random), () => 0.05);
  const search = yield* bestClimb(expecter, unknowns, { prior, hasLatent: latent.length > 0, random, onStep });
  const tables = informed(fitted(search.best.counts));
  const result = resultOf(tables);
  const unseen = latent.filter((attribute) => !grounding.variablesOf(attribute).some((cell) => evidence.has(cell)));
  const warnings = [...result.warnings, ...searchWarnings(schema, tables, expecter.method, search, unknowns, unseen)];
  return { ...result, warnings, starts: search.starts, logLikelihoods: search.best.logLikelihoods };
}

/** Whether an attribute has effects, and states that the data leave free to trade places. */
function isLatent(grounding: Grounding, evidence: Evidence, attribute: ChanceAttribute): boolean {
  if (grounding.schema.dependentsOf(attribute.id).length === 0) return false;
  const variables = grounding.variablesOf(attribute);
  const seen = variables.flatMap((variable) => evidence.get(variable) ?? []);
  const hasUnseenStates = seen.length < variables.length && new Set(seen).size < attribute.states.length - 1;
  return seen.length < LATENT_BELOW * variables.length || hasUnseenStates;
}

/** Marks the given zeros that the data allow: those on which no case falls. */
function* keepingZeros(expecter: Expecter, unknowns: Unknown[], random: Random): Work<Unknown[]> {
  if (!unknowns.some(({ given }) => given.includes(0))) return unknowns;
  const strict = unknowns.map((unknown) => ({
    ...unknown,
    keptZeros: Uint8Array.from(unknown.given, (p) => Number(p === 0)),
  }));
  const { counts } = yield* expecter.begin()(strict.map((unknown) => nearStart(unknown, random)));
  return strict.map((unknown, i) => ({
    ...unknown,
    keptZeros: unknown.keptZeros.map((mark, cell) => (counts[i][cell] < LEAST_NEEDED_CASES ? mark : 0)),
  }));
}
