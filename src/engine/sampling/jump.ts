import type { Sweeper } from './sweep.ts';

/** A move of many variables at once, which can cross from one mode to another. */
export interface Jump {
  readonly effort: number;
  /** How many different jumps it picks among. */
  readonly alternatives: number;
  /** Makes the jump or takes it back, and gives the logarithm of its odds. */
  attempt(sweeper: Sweeper): number;
}
