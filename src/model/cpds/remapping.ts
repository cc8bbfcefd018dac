import { tidyNumber } from '../numbers.ts';
import { normalisedRows, rowsWhere, sumOf } from '../rows.ts';

/** The old states that a new one stands for, each with its weight. Empty for a state that is wholly new. */
export type Sources = ReadonlyMap<number, number>;

/** For each new position, the old one, or -1 for something new. */
export type Origins = readonly number[];

/** A column of a new table: which old column it continues (-1 for none), and where its states come from. */
export interface ColumnOrigin {
  readonly column: number;
  readonly states: readonly Sources[];
  /** The states that take over another's numbers without meaning the same. */
  readonly guessed: ReadonlySet<number>;
}

/** How an edit changes a CPD's shape. */
export interface Remapping {
  readonly oldSizes: readonly number[];
  readonly oldWidth: number;
  readonly columns: readonly ColumnOrigin[];
  readonly states: Origins;
  /** The attribute's own states take over numbers that were given for others. */
  readonly isGuess: boolean;
}

export interface Remapped<Cpd> {
  readonly cpd: Cpd;
  /** How far a probability at most lies from one that it stands for, where several rows became one. */
  readonly misfit: number;
  /** A parent that went was averaged over. */
  readonly averagesLost: boolean;
}

export interface Row {
  readonly values: readonly number[];
  readonly isUnfilled: boolean;
  readonly misfit: number;
}

/** Rows that differ by less are the same. */
const NOISE = 1e-12;

/** Gives the new row that stands for some old ones: their weighted mean, over the new states. */
export function rowMaker(
  values: ArrayLike<number>,
  wasUnfilled: (row: number) => boolean,
  { oldWidth, states, isGuess }: Remapping,
): (sources: readonly (readonly [number, number])[]) => Row {
  const rowAt = (row: number): number[] => Array.from({ length: oldWidth }, (_, i) => values[row * oldWidth + i]);
  const survivors = states.filter((old) => old >= 0).length;
  const staying = new Set(states);
  const gone = rowsWhere(oldWidth, (old) => !staying.has(old));
  return (sources) => {
    const filled = sources.filter(([row]) => !wasUnfilled(row));
    // Stand-in numbers must not dilute given ones.
    const used = filled.length > 0 ? filled : sources;
    let [mean, misfit] = [rowAt(used[0][0]), 0];
    if (used.length > 1) {
      const rows = used.map(([row]) => normalisedRows(rowAt(row), oldWidth));
      const total = sumOf(used.map(([, weight]) => weight));
      mean = mean.map((_, i) => tidyNumber(sumOf(rows.map((row, j) => row[i] * used[j][1])) / total));
      for (const row of rows) misfit = row.reduce((most, p, i) => Math.max(most, Math.abs(p - mean[i])), misfit);
    }
    // New states share what those that they replace had, so splitting an interval makes no data impossible.
    const share = tidyNumber(sumOf(gone.map((old) => mean[old])) / (states.length - survivors));
    const kept = states.map((old) => (old < 0 ? share : mean[old]));
    const [total, keptTotal] = [sumOf(mean), sumOf(kept)];
    const fit = { misfit: filled.length > 0 && misfit > NOISE ? misfit : 0 };
    if (keptTotal === 0) {
      const even = states.map((old) => (survivors === 0 ? 1 / states.length : old < 0 ? 0 : 1 / survivors));
      return { ...fit, values: even, isUnfilled: true };
    }
    return {
      ...fit,
      // A row keeps its sum when a state goes.
      values:
        gone.length === 0 || survivors < states.length
          ? kept
          : kept.map((value) => tidyNumber((value * total) / keptTotal)),
      isUnfilled: isGuess || misfit > NOISE || filled.length < sources.length,
    };
  };
}
