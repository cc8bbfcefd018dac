import { statesOfCell } from '../../engine/tensor/strides.ts';
import type { Id } from '../described.ts';

/** What a CPD has to fit: its attribute's states, and a column for each dependency. */
export interface Shape {
  readonly name: string;
  readonly fullName: string;
  readonly states: readonly string[];
  /** Each with its dependency's id and its parent's name. */
  readonly columns: readonly { readonly id: Id; readonly name: string; readonly states: readonly string[] }[];
  /** Of the columns. */
  readonly sizes: readonly number[];
  /** Of the full table. */
  readonly rowCount: number;
}

/** "frost = yes, pests = many" */
export function describeRow({ columns, sizes }: Shape, row: number): string {
  return statesOfCell(sizes, row)
    .map((state, i) => `${columns[i].name} = ${columns[i].states[state]}`)
    .join(', ');
}
