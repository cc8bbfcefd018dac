import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { recompute, useAnswer } from '../../store/answer.ts';
import { show, useView } from '../../store/view.ts';
import { ConflictButtons } from '../findings/EvidenceList.tsx';
import { ProblemActions } from './ProblemList.tsx';
import { SavingBanner } from './SavingBanner.tsx';

/** What must not be missed: there is no answer, the answer is rough, or the work is not being saved. */
export function Banners(): ReactElement {
  const failure = useAnswer((state) => state.failure);
  const isRough = useAnswer(
    ({ beliefs, isWorking, isCurrent }) => isCurrent && !isWorking && beliefs?.sampling?.isConverged === false,
  );
  const isInEngine = useView(({ view }) => view === 'Engine');
  const [first, ...others] = failure?.problems ?? [];
  return (
    <div className="banners">
      <SavingBanner />
      {failure && !isInEngine && (
        <div className="banner" role="alert">
          <CircleAlert />
          <span>{first?.message ?? failure.message}</span>
          {first && <ProblemActions problem={first} />}
          {others.length > 0 && (
            <button className="button" onClick={() => show({ dock: 'Problems' })}>
              {others.length} more
            </button>
          )}
          {failure.conflict && <ConflictButtons conflict={failure.conflict} />}
          {!first && !failure.conflict && (
            <button className="button" onClick={recompute}>
              Try again
            </button>
          )}
        </div>
      )}
      {isRough && (
        <div className="banner is-warning" role="status">
          <TriangleAlert />
          <span>Sampling has not converged. Treat the bars as rough.</span>
        </div>
      )}
    </div>
  );
}
