import { Ban, Crosshair, EyeOff, Hash, MoveHorizontal, Scissors, Table2, Waves, type LucideIcon } from 'lucide-react';
import type { Finding } from '../../model/model.ts';
import type { Schema } from '../../model/schema.ts';

export const FINDING_KINDS: Record<Finding['kind'] | 'data', { label: string; Icon: LucideIcon }> = {
  state: { label: 'Observed', Icon: Crosshair },
  data: { label: 'Known from the data', Icon: Table2 },
  excluded: { label: 'Some states ruled out', Icon: Ban },
  likelihood: { label: 'Likelihoods given', Icon: Waves },
  number: { label: 'Number given', Icon: Hash },
  range: { label: 'Range given', Icon: MoveHorizontal },
  do: { label: 'Intervention', Icon: Scissors },
  ignore: { label: 'Data ignored', Icon: EyeOff },
};

export function describeFinding(schema: Schema, finding: Finding): string {
  const { states, classId } = schema.probabilistic(finding.attribute);
  const name = `${classId && finding.object === null ? 'every ' : ''}${schema.groundName(finding.attribute, finding.object)}`;
  switch (finding.kind) {
    case 'state':
      return `${name} = ${states[finding.state]}`;
    case 'do':
      return `do(${name} = ${states[finding.state]})`;
    case 'excluded':
      return `${name} ≠ ${states.filter((_, state) => finding.weights[state] === 0).join(', ')}`;
    case 'likelihood':
      return `${name} with likelihoods ${finding.weights.join(' : ')}`;
    case 'number':
      return `${name} = ${finding.value}`;
    case 'range':
      if (finding.low === -Infinity) return `${name} ≤ ${finding.high}`;
      return finding.high === Infinity ? `${name} ≥ ${finding.low}` : `${name} from ${finding.low} to ${finding.high}`;
    case 'ignore':
      return `${name}: data ignored`;
  }
}
