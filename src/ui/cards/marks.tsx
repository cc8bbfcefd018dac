import { CircleAlert, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Id } from '../../model/model.ts';
import { useProblemOf, useWarningOf } from './useCardStatus.ts';

export function Mark({ label, Icon, kind }: { label: string; Icon: LucideIcon; kind: string }): ReactElement {
  return (
    <span className={`mark ${kind}`} role="img" aria-label={label} title={label}>
      <Icon />
    </span>
  );
}

export function ProblemMark({ id }: { id: Id }): ReactElement | null {
  const [error, warning] = [useProblemOf(id), useWarningOf(id)];
  if (!warning) return null;
  return error ? (
    <Mark label={error} Icon={CircleAlert} kind="is-error" />
  ) : (
    <Mark label={warning} Icon={TriangleAlert} kind="is-warning" />
  );
}
