import { useState, type CSSProperties, type ReactElement } from 'react';
import type { Subject } from '../../model/model.ts';
import { formatPercent } from '../../model/numbers.ts';
import { statesOf } from '../../model/schema.ts';
import { JobStatus } from '../common/useJob.tsx';
import { VariablePicker } from '../common/VariablePicker.tsx';
import { useAnalysis } from './useAnalysis.ts';
import { useSelectedVariables } from './useSelectedVariables.ts';
import type { TargetProps } from './WithTarget.tsx';

const MOST_CELLS = 10_000;

export function Joint({ schema, target }: TargetProps): ReactElement {
  const [picked, setPicked] = useState<Subject>();
  const second = useSelectedVariables()[1];
  const other = picked && statesOf(schema.attributeById.get(picked.attribute)).length ? picked : second;
  const [rows, columns] = [target, other].map((subject) => statesOf(subject && schema.attribute(subject.attribute)));
  const fits = rows.length * columns.length <= MOST_CELLS;
  const job = useAnalysis('joint', other && fits ? { pair: [target, other] } : undefined);
  const { result } = job;
  const most = result?.reduce((largest, p) => Math.max(largest, p)) ?? 1;
  return (
    <>
      <VariablePicker label="Together with" value={other} onPick={setPicked} />
      <JobStatus job={job} />
      {!fits && <p className="hint">These two have too many states to draw.</p>}
      {result && (
        <div className="heat" tabIndex={0}>
          <table className="figures" aria-label="Joint posterior">
            <thead>
              <tr>
                <th scope="col">{schema.attribute(target.attribute).name}</th>
                {columns.map((state, i) => (
                  <th key={i} scope="col">
                    {state}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((state, row) => (
                <tr key={row}>
                  <th scope="row">{state}</th>
                  {Array.from(result.subarray(row * columns.length, (row + 1) * columns.length), (p, column) => (
                    <td
                      key={column}
                      className="number"
                      data-value={p}
                      title={String(p)}
                      style={{ '--shade': `${Math.round((55 * p) / most)}%` } as CSSProperties}
                    >
                      {formatPercent(p)}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </>
  );
}
