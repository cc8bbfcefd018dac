import type { Random } from '../engine/random.ts';
import { statesOfCell } from '../engine/tensor/strides.ts';
import type { Learner } from '../model/cpds/kind.ts';
import type { Cpd } from '../model/cpds/kinds.ts';
import type { Id } from '../model/model.ts';
import { normalisedRows } from '../model/rows.ts';

/** A table that is being learnt. */
export interface Unknown {
  readonly id: Id;
  readonly learner: Learner<Cpd>;
  readonly width: number;
  readonly parentSizes: readonly number[];
  /** The numbers that it has, with each row scaled to 1. */
  readonly given: Float64Array;
  /** Hardly any cell of its attribute is filled. */
  readonly isLatent: boolean;
  /** 1 for each cell that must stay at zero. */
  readonly keptZeros: Uint8Array;
}

/** Rows that differ by no more than this say the same. */
export const SAME_ROWS = 0.02;

/** Whether a table tells the states of its parents apart, and so gives a hidden parent's states their meaning. */
export const isTelling = ({ given, width }: Unknown): boolean =>
  given.some((p, cell) => Math.abs(p - given[cell % width]) > SAME_ROWS);

/** The given numbers, moved just enough that any data are possible and no two states are exactly alike. */
export function nearStart({ given, width, keptZeros }: Unknown, random: Random): Float64Array {
  return normalisedRows(
    given.map((p, cell) => (keptZeros[cell] ? 0 : p + (0.01 + 0.04 * random()) / width)),
    width,
  );
}

/**
 * A start far from symmetry. Noise will not do: along a chain of hidden attributes its effects multiply to nothing,
 * and the prior pulls the tables back to uniform. So each row leans hard towards one state.
 */
export function farStart(unknown: Unknown, random: Random): Float64Array {
  const { width, parentSizes, isLatent, keptZeros } = unknown;
  const near = nearStart(unknown, random);
  if (parentSizes.length === 0) return near;
  const lean = isTelling(unknown) ? 0.8 * random() : isLatent ? 0.6 + 0.35 * random() : 0.1 + 0.8 * random();
  const favourite = favourites(unknown, random);
  for (let row = 0; row * width < near.length; row++) {
    const [favoured, weight] = [favourite(row), lean * (0.8 + 0.2 * random())];
    for (let state = 0, cell = row * width; state < width; state++, cell++)
      if (!keptZeros[cell]) near[cell] = (1 - weight) * near[cell] + (state === favoured ? weight : 0);
  }
  return normalisedRows(near, width);
}

/** Picks each row's state at random, or as in a Latin square, where a change in any one parent changes it. */
function favourites({ width, parentSizes }: Unknown, random: Random): (row: number) => number {
  if (random() < 0.4) return () => Math.floor(random() * width);
  const shifts = parentSizes.map((size) => shuffled(Math.max(size, width), random));
  return (row) => statesOfCell(parentSizes, row).reduce((sum, state, i) => sum + shifts[i][state], 0) % width;
}

function shuffled(length: number, random: Random): number[] {
  const keys = Array.from({ length }, random);
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}
