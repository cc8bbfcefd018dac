import { ReactFlowProvider } from '@xyflow/react';
import { useEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import { move } from '../../diagram/placement.ts';
import type { Point } from '../../diagram/geometry.ts';
import type { Id } from '../../model/model.ts';
import { formatCount } from '../../model/numbers.ts';
import { isProbabilistic, schemaOf } from '../../model/schema.ts';
import type { GroundDiagram } from '../../reasoner/views/ground-diagram.ts';
import { useAnswer } from '../../store/answer.ts';
import { currentModel, useDocument } from '../../store/document.ts';
import { subjectAt, variableAt } from '../../store/readings.ts';
import { select, show, showObject, useView } from '../../store/view.ts';
import { Diagram } from '../canvas/Diagram.tsx';
import { JobStatus, useJob } from '../common/useJob.tsx';
import { VariablePicker } from '../common/VariablePicker.tsx';
import { focusOn, useFocus } from './focus.ts';

/** What the Objects view shows, for exporting its picture. */
export const shownGround: { current?: GroundDiagram } = {};

export function ObjectsView(): ReactElement {
  const around = useFocus((state) => state.around);
  const objects = useAnswer((state) => state.objects);
  const { model } = useDocument();
  const first = model.attributes.find(isProbabilistic);
  useEffect(() => {
    const schema = schemaOf(currentModel());
    const selected = schema.attributeById.get(useView.getState().selection[0]);
    if (selected && isProbabilistic(selected)) focusOn(variableAt(selected));
    else if (first && useFocus.getState().around.length === 0) focusOn(variableAt(first));
    // eslint-disable-next-line react-hooks/exhaustive-deps -- only on coming to this view
  }, []);
  // The objects are told anew whenever the structure or the data change, and at no other time.
  const job = useJob('layout', 'objects', first && [around], objects);
  const diagram = job.error ? undefined : job.latest;
  const shown = diagram?.model.attributes.length ?? 0;
  return (
    <>
      {diagram && shown > 0 && <GroundCanvas diagram={diagram} />}
      {(!first || (diagram && shown === 0)) && (
        <p className="empty">The ground network appears here once there is an attribute with objects.</p>
      )}
      {(job.isWorking || job.error || (diagram && shown < diagram.total)) && (
        <div className="floating stack tight">
          {diagram && shown < diagram.total && (
            <VariablePicker
              label={`${shown} of ${formatCount(diagram.total)} variables, around`}
              value={around[0]}
              onPick={focusOn}
            />
          )}
          <JobStatus job={job} />
        </div>
      )}
    </>
  );
}

function GroundCanvas({ diagram }: { diagram: GroundDiagram }): ReactElement {
  const [moves, setMoves] = useState<{ diagram: GroundDiagram; positions: ReadonlyMap<Id, Point> }>();
  const model = useMemo(
    () => (moves?.diagram === diagram ? move(diagram.model, moves.positions) : diagram.model),
    [diagram, moves],
  );
  const [selection, setSelection] = useState<readonly Id[]>([]);
  const latest = useRef(selection);
  useEffect(() => {
    shownGround.current = diagram;
    return () => void (shownGround.current = undefined);
  }, [diagram]);

  // The inspector and the analyses follow the variable, through its attribute and its object.
  const onSelect = (ids: readonly Id[], isClick?: boolean): void => {
    setSelection((latest.current = ids));
    const card = diagram.cards[ids[0]];
    const attribute = card && schemaOf(currentModel()).attributeById.get(card.attribute);
    if (attribute?.classId) showObject(attribute.classId, subjectAt(attribute, card.object).object);
    if (isClick) select(attribute ? [attribute.id] : []);
    else show({ selection: attribute ? [attribute.id] : [] });
  };
  const onMove = (positions: ReadonlyMap<Id, Point>): void =>
    setMoves({ diagram, positions: new Map([...Object.entries(move(model, positions).layout)]) });
  return (
    <ReactFlowProvider>
      <Diagram
        model={model}
        ground={diagram}
        subject={Object.keys(diagram.cards).join()}
        selection={selection}
        getSelection={() => latest.current}
        onSelect={onSelect}
        onMove={onMove}
      />
    </ReactFlowProvider>
  );
}
