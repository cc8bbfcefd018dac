import { useState, type ReactElement } from 'react';
import { formatLogProbability } from '../../model/numbers.ts';
import { SelectField } from '../common/fields.tsx';
import { JobStatus } from '../common/useJob.tsx';
import { useAnalysis } from './useAnalysis.ts';
import { useOverlay } from './useOverlay.ts';
import { useSelectedVariables } from './useSelectedVariables.ts';

export function Explanation(): ReactElement {
  const selected = useSelectedVariables();
  const [isOverSelection, setOverSelection] = useState(selected.length > 1);
  const job = useAnalysis('explanation', !isOverSelection ? 'all' : selected.length > 0 ? selected : undefined);
  const { result } = job;
  useOverlay('explanation', result?.states);
  const scopes = [
    [false, 'Every variable'],
    [true, 'The selection only (MAP)'],
  ] as const;
  return (
    <>
      <SelectField<boolean> label="Over" value={isOverSelection} options={scopes} onChange={setOverSelection} />
      {isOverSelection && selected.length === 0 && <p className="hint">Select some cards on the canvas.</p>}
      <JobStatus job={job} />
      {result && (
        <>
          <p className="callout" data-testid="explanation" data-value={Math.exp(result.logProbability)}>
            Its probability, given the evidence, is <strong>{formatLogProbability(result.logProbability)}</strong>.
          </p>
          <table className="figures" aria-label="Most probable states">
            <tbody>
              {result.listed.map(({ name, state }) => (
                <tr key={name}>
                  <td>{name}</td>
                  <td className="number">{state}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {result.count > result.listed.length && (
            <p className="hint">…and {result.count - result.listed.length} more.</p>
          )}
        </>
      )}
    </>
  );
}
