import type { Described, Id } from '../described.ts';

/** A plain column, such as a name or a foreign key. Constraints compare its cells, and nothing infers them. */
export interface ColumnAttribute extends Described {
  readonly kind: 'column';
  readonly classId: Id;
  readonly isKey?: boolean;
  /** The entity whose key it holds. */
  readonly references?: Id;
}
