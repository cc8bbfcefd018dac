import type { Id } from '../described.ts';

interface Marked {
  /**
   * The rows, in rising order, whose numbers nobody has given or accepted. A noisy-MAX's rows are those of each parent
   * in turn, and then the leak. If absent, they are the rows that learning found no case for and left uniform.
   */
  readonly unfilled?: readonly number[];
}

export interface TableCpd extends Marked {
  readonly kind: 'table';
  /** As the user wrote them: a row per combination of the parents' columns, the last varying fastest. */
  readonly values: Float64Array;
  /** Every row is certain of one state, and is edited as that state. */
  readonly isDeterministic?: boolean;
  /** After learning, the cases behind each row. */
  readonly cases?: Float64Array;
}

/** Each parent and the leak cause a state independently, and the strongest of those holds. */
export interface NoisyMaxCpd extends Marked {
  readonly kind: 'noisyMax';
  /** The states' positions, from the weakest (no effect) to the strongest. */
  readonly order: readonly number[];
  readonly leak: readonly number[];
  /** By dependency: a row per state of its column, with the distribution that this state alone causes. */
  readonly effects: Readonly<Record<Id, readonly number[]>>;
}
