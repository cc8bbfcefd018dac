import type { Random } from '../engine/random.ts';
import { mapProgress, type Work } from '../engine/work.ts';
import { Climb, SETTLED_CHANGE } from './climb.ts';
import type { Expecter } from './expectation.ts';
import { farStart, isTelling, nearStart, type Unknown } from './starts.ts';

/** The step at which each round ends. All starts run the first, the best few the second, and the best the last. */
const ROUNDS = { em: [20, 80, 1000], 'sampled-em': [15, 30, 80] };
const STARTS_PER_FINALIST = 6;
const AVERAGED_STEPS = 30;
/** The starts number this over the cost of a step, within bounds. It is counted, so every machine learns the same. */
const EFFORT = 200_000;
const [FEWEST_STARTS, MOST_STARTS] = [6, 24];
/** With no latent attribute there is nearly always one peak. */
const STARTS_FOR_GAPS = 3;
/** How much higher another start must climb to displace the given tables: past rounding, or past doubt. */
const [TIE, CLEAR_GAIN] = [0.01, 2];

interface SearchOptions {
  readonly prior: number;
  readonly hasLatent: boolean;
  readonly random: Random;
  readonly onStep?: (logLikelihood: number) => void;
}

export interface Search {
  readonly best: Climb;
  readonly starts: number;
  /** Whether the best is the one that began at the given tables. */
  readonly isFromGiven: boolean;
}

/** Short runs from many starts, then long ones from the best (Biernacki, Celeux and Govaert, 2003). */
export function* bestClimb(
  expecter: Expecter,
  unknowns: readonly Unknown[],
  { prior, hasLatent, random, onStep }: SearchOptions,
): Work<Search> {
  const isSampled = expecter.method === 'sampled-em';
  const rounds = ROUNDS[isSampled ? 'sampled-em' : 'em'];
  const starts = hasLatent
    ? Math.max(FEWEST_STARTS, Math.min(MOST_STARTS, Math.floor(EFFORT / expecter.cost)))
    : STARTS_FOR_GAPS;
  let highest = -Infinity;
  function* advance(climb: Climb, until: number, progress: (step: number) => number): Work<void> {
    for (let step = climb.logLikelihoods.length; step < until && !climb.isSettled; step++) {
      const averaged = isSampled ? step + 1 - (rounds[2] - AVERAGED_STEPS) : 1;
      yield progress(step);
      yield* mapProgress(climb.step(averaged), () => progress(step));
      onStep?.((highest = Math.max(highest, climb.logLikelihoods[step])));
    }
  }

  let fromGiven: Climb | undefined;
  const lead = unknowns.some(isTelling) ? CLEAR_GAIN : TIE;
  const rank = (climb: Climb): number => climb.height + (climb === fromGiven ? lead : 0);
  const bestOf = (climbs: readonly Climb[], count: number): Climb[] =>
    climbs.toSorted((a, b) => rank(b) - rank(a)).slice(0, count);

  let leaders: Climb[] = [];
  for (let start = 0; start < starts; start++) {
    const tables = unknowns.map((unknown) => (start === 0 ? nearStart : farStart)(unknown, random));
    const climb = new Climb(expecter, unknowns, prior, tables);
    fromGiven ??= climb;
    yield* advance(climb, rounds[0], (step) => 0.05 + (0.45 * (start + step / rounds[0])) / starts);
    leaders = bestOf([...leaders, climb], Math.ceil(starts / STARTS_PER_FINALIST));
  }
  // The given tables may climb slowly, and are not dropped for that alone.
  if (lead === CLEAR_GAIN && !leaders.includes(fromGiven!)) leaders.push(fromGiven!);
  for (const [i, climb] of leaders.entries())
    yield* advance(climb, rounds[1], (step) => 0.5 + (0.25 * (i + step / rounds[1])) / leaders.length);
  const [best] = bestOf(leaders, 1);
  // EM's changes shrink about geometrically, so their logarithm tells how far it has come.
  const settling = (): number => (isSampled ? 0 : Math.log(Math.min(1, best.change)) / Math.log(SETTLED_CHANGE));
  yield* advance(best, rounds[2], (step) => 0.75 + 0.25 * Math.min(1, Math.max(step / rounds[2], settling())));
  return { best, starts, isFromGiven: best === fromGiven };
}
