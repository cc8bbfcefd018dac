import { ReactFlowProvider, type OnConnectEnd } from '@xyflow/react';
import type { ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Id } from '../../model/model.ts';
import { schemaOf } from '../../model/schema.ts';
import { currentModel, useDocument } from '../../store/document.ts';
import { select, show, useView } from '../../store/view.ts';
import { canvas } from './control.ts';
import { Diagram } from './Diagram.tsx';
import { connect, moveShapes } from './drawing.ts';

/** An arrow may be dropped anywhere on its target, not only on a handle. */
const onConnectEnd: OnConnectEnd = (event, { fromNode }) => {
  const { clientX, clientY } = 'changedTouches' in event ? event.changedTouches[0] : event;
  const under = document.elementsFromPoint(clientX, clientY);
  const target = under.map((element) => element.closest<HTMLElement>('.react-flow__node')).find(Boolean)?.dataset.id;
  const hasNotLeft = target === fromNode?.id && under.some((element) => element.matches('.port'));
  if (fromNode && target && !hasNotLeft) connect(fromNode.id, target);
};

const DOUBLE_CLICK_MILLISECONDS = 400;

const getSelection = (): readonly Id[] => useView.getState().selection;

/** Panels open on a click only: opening them under a drag would move the ground beneath it. */
function onSelect(selection: readonly Id[], isClick?: boolean): void {
  if (!isClick) return show({ selection });
  select(selection);
  // The panels that this opens may cover the card. Bringing it back waits until a double click is out of the question.
  setTimeout(
    () =>
      getSelection() === selection &&
      schemaOf(currentModel()).attributeById.has(selection[0]) &&
      canvas.current?.reveal(selection[0]),
    DOUBLE_CLICK_MILLISECONDS,
  );
}

export function ModelView(): ReactElement {
  const opening = useDocument((state) => state.opening);
  // Only what is drawn, so that a click on a bar does not render the canvas again.
  const model = useDocument(
    useShallow(({ model: { classes, attributes, dependencies, notes, layout } }) => ({
      classes,
      attributes,
      dependencies,
      notes,
      layout,
    })),
  );
  const selection = useView((state) => state.selection);
  const isEmpty = model.classes.length + model.attributes.length + model.notes.length === 0;
  return (
    <ReactFlowProvider key={opening}>
      <Diagram
        model={model}
        subject={`model ${opening}`}
        selection={selection}
        getSelection={getSelection}
        onSelect={onSelect}
        onMove={moveShapes}
        onConnectEnd={onConnectEnd}
      />
      {isEmpty && opening > 0 && (
        <div className="empty canvas-hint">
          <strong>An empty canvas</strong>
          <p>
            {
              'Drag an Attribute here to start a plain Bayesian network,\nor an Entity to start a relational model. Or drop a file.'
            }
          </p>
        </div>
      )}
    </ReactFlowProvider>
  );
}
