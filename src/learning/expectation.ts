import { InputError, MemoryBudgetError } from '../engine/error.ts';
import { GradientPlan } from '../engine/inference/gradient.ts';
import type { Evidence } from '../engine/inference/observation.ts';
import type { Random } from '../engine/random.ts';
import { FREE, type FlatNetwork } from '../engine/sampling/flat-network.ts';
import { GibbsSampler } from '../engine/sampling/gibbs.ts';
import { flatten } from '../engine/sampling/prepare.ts';
import type { Work } from '../engine/work.ts';
import { isGround, type Grounding } from '../grounding/grounding.ts';
import type { ChanceAttribute } from '../model/model.ts';
import { normalisedRows } from '../model/rows.ts';

/** One for each attribute that is learnt, in their order, laid out as its table. */
export type Tables = readonly Float64Array[];

/** Gives the cases expected in each cell under some tables. */
export type Expect = (tables: Tables) => Work<{ counts: Tables; logLikelihood: number }>;

export interface Expecter {
  readonly method: 'counting' | 'em' | 'sampled-em';
  /** Of one step, about in variables visited. */
  readonly cost: number;
  /** Each run of EM takes its own, since a sampler carries its state from step to step. */
  begin(): Expect;
}

const SWEEPS_PER_STEP = 8;
/** The gaps settle under the starting tables first, or the first update would wash those tables out. */
const FIRST_SWEEPS = 16;
const ALMOST_ZERO = 1e-100;
const OPERATIONS_PER_VISIT = 500;
/** EM takes hundreds of steps, so a plan that would do for one query can be too slow for it. */
const DEAREST_EXACT_STEP = 100_000;

const impossibleData = (): InputError =>
  new InputError('The data are impossible under the CPDs that are not being learnt.');

export function expecterFor(
  grounding: Grounding,
  evidence: Evidence,
  learnt: readonly ChanceAttribute[],
  random: Random,
): Expecter {
  const cost = [...grounding.network.nodes()].length;
  try {
    const exact = exactExpecter(grounding, evidence, learnt);
    if (exact.method === 'counting' || exact.cost <= DEAREST_EXACT_STEP + 10 * cost) return exact;
  } catch (error) {
    if (!(error instanceof MemoryBudgetError)) throw error;
  }
  return { method: 'sampled-em', cost, begin: () => lenient(() => sampling(grounding, evidence, learnt, random)) };
}

/** Where no way round the tables' zeros is found, they count as almost zero, and cases fall on as few as can be. */
function lenient(begin: () => Expect): Expect {
  let expect = begin();
  let isStrict = true;
  return function* (tables) {
    try {
      if (isStrict) return yield* expect(tables);
    } catch (error) {
      if (!(error instanceof InputError) || !tables.some((table) => table.includes(0))) throw error;
      [expect, isStrict] = [begin(), false];
    }
    return yield* expect(tables.map((table) => table.map((p) => p || ALMOST_ZERO)));
  };
}

function exactExpecter(grounding: Grounding, evidence: Evidence, learnt: readonly ChanceAttribute[]): Expecter {
  const plan = new GradientPlan(grounding.network, evidence, new Set(), {});
  const ids = new Set(learnt.map(({ id }) => id));
  const hasGaps = plan.reduced.factors.some(
    ({ family: { variable }, isBarren }) => !isBarren && isGround(variable) && ids.has(variable.attribute),
  );
  const expect: Expect = function* (tables) {
    // The grounding is this run's own, and the plan holds for any numbers.
    learnt.forEach((attribute, i) =>
      grounding.cpdOf(attribute).table!.set(normalisedRows(tables[i], attribute.states.length)),
    );
    plan.reloadTables();
    const { logEvidence, byCpd } = yield* plan.gradient();
    if (logEvidence === -Infinity) throw impossibleData();
    const counts = learnt.map((attribute) => {
      const cpd = grounding.cpdOf(attribute);
      const gradient = byCpd.get(cpd);
      const expected = cpd.table!.map((p, cell) => (p > 0 && gradient ? p * gradient[cell] : 0));
      return hasGaps ? expected : expected.map(Math.round);
    });
    return { counts, logLikelihood: logEvidence };
  };
  const cost = plan.reduced.nodes.size + plan.schedule.cost / OPERATIONS_PER_VISIT;
  return { method: hasGaps ? 'em' : 'counting', cost, begin: () => lenient(() => expect) };
}

/** Monte Carlo EM (Wei and Tanner, 1990). */
function sampling(
  grounding: Grounding,
  evidence: Evidence,
  learnt: readonly ChanceAttribute[],
  random: Random,
): Expect {
  let chain: { flat: FlatNetwork; sampler: GibbsSampler; starts: (number | undefined)[] } | undefined;
  return function* (tables) {
    if (!chain) {
      learnt.forEach((attribute, i) => grounding.retable({ ...attribute, cpd: { kind: 'table', values: tables[i] } }));
      const flat = flatten({ network: grounding.network, evidence, groups: grounding.links }, [], true);
      if (!flat) throw impossibleData();
      const starts = new Map<string, number>();
      flat.variables.forEach(
        (variable, i) => isGround(variable) && starts.set(variable.attribute, flat.tableStarts[i]),
      );
      // The tables adapt to whichever mode the chain is in, so jumps between modes seldom pay.
      const sampler = new GibbsSampler(flat, random, { jumpShare: 0.05 });
      chain = { flat, sampler, starts: learnt.map(({ id }) => starts.get(id)) };
      for (let sweep = 0; sweep < FIRST_SWEEPS; sweep++) {
        chain.sampler.draw(1);
        yield 0;
      }
    }
    const { flat, sampler, starts } = chain;
    starts.forEach((start, i) => start !== undefined && flat.cells.set(tables[i], start));
    sampler.reloadCells();
    const drawn = [...flat.sizes.keys()].filter((index) => !flat.rules[index]);
    const visits = new Float64Array(flat.cells.length);
    const [rows, cells] = [0, 1].map(() => new Int32Array(drawn.length * SWEEPS_PER_STEP));
    for (let sweep = 0; sweep < SWEEPS_PER_STEP; sweep++) {
      sampler.draw(1);
      drawn.forEach((index, i) => {
        const at = i * SWEEPS_PER_STEP + sweep;
        rows[at] = sampler.joint.rows[index];
        cells[at] = rows[at] + sampler.joint.states[index];
        visits[cells[at]] += 1 / SWEEPS_PER_STEP;
      });
      yield sweep / SWEEPS_PER_STEP;
    }
    const completed = visits.reduce(
      (sum, count, cell) => (count > 0 ? sum + count * Math.log(flat.cells[cell]) : sum),
      0,
    );
    return {
      counts: starts.map((start, i) =>
        start === undefined ? new Float64Array(tables[i].length) : visits.slice(start, start + tables[i].length),
      ),
      // The completed data alone would favour a start that has put every object in one state.
      logLikelihood: drawn.reduce(
        (sum, index, i) => (flat.fixed[index] === FREE ? sum + entropyOfDraws(rows, cells, i * SWEEPS_PER_STEP) : sum),
        completed,
      ),
    };
  };
}

/** Of one variable given its parents, from the rows and cells of one step, with Miller's correction for few draws. */
function entropyOfDraws(rows: Int32Array, cells: Int32Array, start: number): number {
  let sum = 0;
  for (let draw = start; draw < start + SWEEPS_PER_STEP; draw++) {
    let [inRow, inCell] = [0, 0];
    for (let other = start; other < start + SWEEPS_PER_STEP; other++) {
      inRow += Number(rows[other] === rows[draw]);
      inCell += Number(cells[other] === cells[draw]);
    }
    sum += Math.log(inRow / inCell) + (1 / inCell - 1 / inRow) / 2;
  }
  return sum / SWEEPS_PER_STEP;
}
