import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Problem } from '../../model/problems.ts';
import { useAnswer } from '../../store/answer.ts';
import { fixesFor } from './fixes.ts';

const MOST_LISTED = 200;

export function ProblemActions({ problem }: { problem: Problem }): ReactElement {
  const isWorking = useAnswer((state) => state.isWorking);
  const { subject } = problem;
  if (!subject) return <></>;
  // While the answer is being redone, the problem may be about something that is already gone.
  return (
    <>
      {fixesFor(problem).map(({ label, apply }) => (
        <button key={label} className="button" disabled={isWorking} onClick={() => apply(subject)}>
          {label}
        </button>
      ))}
    </>
  );
}

export function ProblemList(): ReactElement {
  const problems = useAnswer((state) => state.problems);
  if (problems.length === 0) return <p className="empty">No problems.</p>;
  return (
    <ul className="dock-list list" aria-label="Problems" tabIndex={0}>
      {problems.slice(0, MOST_LISTED).map((problem, i) => (
        <li key={i} className={`row problem is-${problem.severity}`}>
          {problem.severity === 'error' ? <CircleAlert aria-label="Error" /> : <TriangleAlert aria-label="Warning" />}
          <span>{problem.message}</span>
          <ProblemActions problem={problem} />
        </li>
      ))}
      {problems.length > MOST_LISTED && <li className="hint">…and {problems.length - MOST_LISTED} more.</li>}
    </ul>
  );
}
