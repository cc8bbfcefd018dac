import { InputError, MemoryBudgetError } from '../engine/error.ts';
import { GradientPlan } from '../engine/inference/gradient.ts';
import type { Evidence } from '../engine/inference/site.ts';
import { seededRandom } from '../engine/random.ts';
import { GibbsSampler } from '../engine/sampling/gibbs.ts';
import { flatten } from '../engine/sampling/prepare.ts';
import type { Work } from '../engine/work.ts';
import { isGround, type Grounding } from '../grounding/grounding.ts';
import type { Attribute, Id } from '../model/model.ts';

export interface Expectation {
  /** By attribute, laid out as its table. */
  readonly counts: ReadonlyMap<Id, Float64Array>;
  readonly logLikelihood: number;
}

/** Gives the cases expected in each cell under the grounding's present tables. */
export interface Expecter {
  readonly method: 'counting' | 'em' | 'sampled-em';
  expect(): Work<Expectation>;
}

const SWEEPS_PER_STEP = 8;

const impossibleData = (): InputError =>
  new InputError('The data are impossible under the CPDs that are not being learnt.');

export function expecterFor(
  grounding: Grounding,
  evidence: Evidence,
  learnt: readonly Attribute[],
  seed: number,
): Expecter {
  try {
    return exactExpecter(grounding, evidence, learnt);
  } catch (error) {
    if (error instanceof MemoryBudgetError) return samplingExpecter(grounding, evidence, learnt, seed);
    throw error;
  }
}

function exactExpecter(grounding: Grounding, evidence: Evidence, learnt: readonly Attribute[]): Expecter {
  const plan = new GradientPlan(grounding.network, evidence, new Set(), {});
  const ids = new Set(learnt.map(({ id }) => id));
  const hasGaps = plan.setting.members.some(
    ({ family: { variable }, isBarren }) => !isBarren && isGround(variable) && ids.has(variable.attribute),
  );
  return {
    method: hasGaps ? 'em' : 'counting',
    *expect() {
      plan.followTables();
      const { logEvidence, byCpd } = yield* plan.gradient();
      if (logEvidence === -Infinity) throw impossibleData();
      const counts = learnt.map((attribute) => {
        const cpd = grounding.cpdOf(attribute);
        const gradient = byCpd.get(cpd);
        const expected = cpd.table!.map((p, cell) => (p > 0 && gradient ? p * gradient[cell] : 0));
        return [attribute.id, hasGaps ? expected : expected.map(Math.round)] as const;
      });
      return { counts: new Map(counts), logLikelihood: logEvidence };
    },
  };
}

/** Monte Carlo EM (Wei and Tanner, 1990). Its likelihood is that of the data completed by the samples. */
function samplingExpecter(
  grounding: Grounding,
  evidence: Evidence,
  learnt: readonly Attribute[],
  seed: number,
): Expecter {
  const flat = flatten({ network: grounding.network, evidence, groups: grounding.links }, [], true);
  if (!flat) throw impossibleData();
  const sampler = new GibbsSampler(flat, seededRandom(seed));
  const starts = new Map(
    flat.variables.flatMap((variable, index) =>
      isGround(variable) ? [[variable.attribute, flat.tableStarts[index]] as const] : [],
    ),
  );
  return {
    method: 'sampled-em',
    *expect() {
      for (const attribute of learnt)
        if (starts.has(attribute.id)) flat.cells.set(grounding.cpdOf(attribute).table!, starts.get(attribute.id));
      sampler.reloadCells();
      const visits = new Float64Array(flat.cells.length);
      const { states, rows } = sampler.joint;
      for (let sweep = 0; sweep < SWEEPS_PER_STEP; sweep++) {
        sampler.draw(1);
        states.forEach((state, index) => !flat.rules[index] && (visits[rows[index] + state] += 1 / SWEEPS_PER_STEP));
        yield sweep / SWEEPS_PER_STEP;
      }
      const counts = learnt.map((attribute) => {
        const [start, { length }] = [starts.get(attribute.id), grounding.cpdOf(attribute).table!];
        return [
          attribute.id,
          start === undefined ? new Float64Array(length) : visits.slice(start, start + length),
        ] as const;
      });
      return {
        counts: new Map(counts),
        logLikelihood: visits.reduce(
          (sum, count, cell) => (count > 0 ? sum + count * Math.log(flat.cells[cell]) : sum),
          0,
        ),
      };
    },
  };
}
