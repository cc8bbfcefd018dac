import { InputError } from '../engine/error.ts';
import type { Id } from './described.ts';

export interface Problem {
  /** An error leaves the model with no answer; a warning does not. */
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** The class, attribute or dependency to mark. */
  readonly subject?: Id;
  readonly cell?: { readonly row: number; readonly column: Id };
  readonly fix?:
    | 'add-aggregator'
    | 'allow-no-parent'
    | 'pick-path'
    | 'normalise'
    | 'fill-table'
    | 'add-rows'
    | 'add-named'
    | 'add-links';
}

const MOST_IN_A_MESSAGE = 10;

export class ModelError extends InputError {
  override name = 'ModelError';

  constructor(readonly problems: readonly Problem[]) {
    const lines = problems.slice(0, MOST_IN_A_MESSAGE).map(({ message }) => message);
    if (problems.length > lines.length) lines.push(`…and ${problems.length - lines.length} more.`);
    super(lines.join('\n'));
  }
}

export function throwErrors(problems: readonly Problem[]): void {
  const errors = problems.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new ModelError(errors);
}
