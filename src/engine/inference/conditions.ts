// `Inference` is called from JavaScript too, where no compiler has checked its arguments.
import { InputError } from '../error.ts';
import type { Assignment } from '../tensor/instantiation.ts';
import type { StatedObservation } from '../tensor/variable.ts';

export interface Conditions {
  readonly evidence?: Readonly<Record<string, StatedObservation>>;
  /** Interventions: each variable is cut from its parents and held in a state. */
  readonly do?: Assignment;
}

/** A list or a `Map` would be read as having no names in it. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

function isFinding(finding: unknown): boolean {
  if (!isRecord(finding)) return typeof finding === 'string';
  if ('equals' in finding || 'below' in finding || 'above' in finding) return true;
  return Array.isArray(finding.between) || (typeof finding.likelihood === 'object' && finding.likelihood !== null);
}

export function checkConditions(conditions: unknown): void {
  if (!isRecord(conditions)) throw new InputError('The conditions must be an object, such as { evidence }.');
  const { evidence = {}, do: interventions } = conditions;
  if (!isRecord(evidence) || (interventions && !isRecord(interventions)))
    throw new InputError('"evidence" and "do" must each be an object, with the names of variables as its keys.');
  for (const [name, state] of Object.entries(interventions ?? {}))
    if (typeof state !== 'string' && typeof state !== 'number')
      throw new InputError(`The intervention on ${name} must be a state's name or its position.`);
  for (const [name, finding] of Object.entries(evidence))
    if (!isFinding(finding))
      throw new InputError(
        `The finding for ${name} must be a state's name, or have equals, below, above, between or likelihood.`,
      );
}
