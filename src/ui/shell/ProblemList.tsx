import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { normalise } from '../../model/edits/cpds.ts';
import { patchDependency, proposedAggregator } from '../../model/edits/dependencies.ts';
import type { Id } from '../../model/model.ts';
import type { Problem } from '../../model/problems.ts';
import { schemaOf } from '../../model/schema.ts';
import { useAnswer } from '../../store/answer.ts';
import { currentModel, edit } from '../../store/document.ts';
import { show } from '../../store/view.ts';
import { goTo } from '../canvas/control.ts';

const MOST_LISTED = 200;

const FIXES: Record<NonNullable<Problem['fix']>, { label: string; apply(id: Id): void }> = {
  'add-aggregator': {
    label: 'Add an aggregator',
    apply(id) {
      const schema = schemaOf(currentModel());
      edit('Add an aggregator', (model, say) =>
        patchDependency(
          model,
          id,
          { aggregator: proposedAggregator(schema.attribute(schema.dependencyById.get(id)!.parent)) },
          say,
        ),
      );
      inspect(id);
    },
  },
  'allow-no-parent': {
    label: 'Allow no parent',
    apply: (id) =>
      edit('Allow no parent', (model, say) => {
        say('The table has new rows for "(none)". They start uniform.');
        return patchDependency(model, id, { isOptional: true }, say);
      }),
  },
  'pick-path': { label: 'Pick a path', apply: (id) => inspect(id) },
  normalise: { label: 'Normalise', apply: (id) => edit('Normalise', (model) => normalise(model, id)) },
  'fill-table': { label: 'Fill it in', apply: (id) => inspect(id) },
};

function inspect(id: Id): void {
  show({ panel: 'Inspector' });
  goTo(id);
}

function locate({ subject, cell }: Problem): void {
  if (!cell) return inspect(subject!);
  const column = schemaOf(currentModel())
    .columnsOf(subject!)
    .findIndex(({ id }) => id === cell.column);
  show({ view: 'Data', dataClass: subject, cell: { owner: subject!, row: cell.row, column } });
}

export function ProblemActions({ problem }: { problem: Problem }): ReactElement {
  const isWorking = useAnswer((state) => state.isWorking);
  const { subject, fix } = problem;
  if (!subject) return <></>;
  // While the answer is being redone, the problem may be about something that is already gone.
  return (
    <button className="button" disabled={isWorking} onClick={() => (fix ? FIXES[fix].apply(subject) : locate(problem))}>
      {fix ? FIXES[fix].label : 'Show'}
    </button>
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
