import { useEffect, useState, type ComponentType, type ReactElement } from 'react';
import type { Subject } from '../../model/model.ts';
import { isProbabilistic, schemaOf, type Schema } from '../../model/schema.ts';
import { useDocument } from '../../store/document.ts';
import { show, showObject, useView } from '../../store/view.ts';
import { VariablePicker } from '../common/VariablePicker.tsx';
import { useSelectedVariables } from './useSelectedVariables.ts';

export interface TargetProps {
  readonly schema: Schema;
  readonly target: Subject;
}

/** The target follows the selection, and stays when that is cleared or moves to a table's cell. */
export function WithTarget({ Content }: { Content: ComponentType<TargetProps> }): ReactElement {
  const schema = useDocument(({ model }) => schemaOf(model));
  const [selected] = useSelectedVariables();
  const [chosen, setChosen] = useState(selected);
  const [attribute, object] = [selected?.attribute, selected?.object];
  const isVisitingCell = useView(({ visited }) => visited === attribute);
  useEffect(
    () => void (attribute && !isVisitingCell && setChosen({ attribute, object })),
    [attribute, object, isVisitingCell],
  );
  const owner = chosen && schema.attributeById.get(chosen.attribute);
  const target = owner && isProbabilistic(owner) ? chosen : undefined;
  const onPick = (subject: Subject): void => {
    const { classId } = schema.attribute(subject.attribute);
    if (classId) showObject(classId, subject.object);
    show({ selection: [subject.attribute], visited: null });
  };
  return (
    <>
      <VariablePicker label="Target" value={target} onPick={onPick} />
      {target ? (
        <Content key={target.attribute} schema={schema} target={target} />
      ) : (
        <p className="hint">Click a card's name, or pick a variable above.</p>
      )}
    </>
  );
}
