import type { Node, NodeProps } from '@xyflow/react';
import { ChevronDown, ChevronRight, Diamond, Square } from 'lucide-react';
import { memo, type ReactElement } from 'react';
import { setCollapsed } from '../../diagram/placement.ts';
import type { Id, ModelClass } from '../../model/model.ts';
import { formatCount } from '../../model/numbers.ts';
import { isUncertain } from '../../model/schema.ts';
import { useAnswer } from '../../store/answer.ts';
import { edit } from '../../store/document.ts';
import { AVERAGE, shownObject } from '../../store/readings.ts';
import { showObject, useView } from '../../store/view.ts';
import { Picker, type Option } from '../common/Picker.tsx';
import { ProblemMark } from './marks.tsx';
import { NodeName } from './NodeName.tsx';
import { Ports } from './Ports.tsx';
import { useProblemOf } from './useCardStatus.ts';

export type ClassData = { modelClass: ModelClass; isCollapsed: boolean; isGround: boolean; isEmpty: boolean };

export const ClassNode = memo(function ClassNode({
  data: { modelClass, isCollapsed, isGround, isEmpty },
}: NodeProps<Node<ClassData>>): ReactElement {
  const { id, kind, name, ends } = modelClass;
  const error = useProblemOf(id);
  const isSample = useAnswer(({ objects }) => objects[id]?.samples !== undefined);
  const needsLinks = kind === 'relationship' && ends.length < 2;
  return (
    <div
      className={`container is-${kind} ${isUncertain(modelClass) ? 'is-uncertain' : ''} ${isSample ? 'is-sample' : ''} ${error ? 'has-error' : ''}`}
    >
      {isSample && (
        <span className="card-tag is-made-up" title="Made-up objects stand in until there are data">
          samples
        </span>
      )}
      <div className="container-head">
        {kind === 'entity' ? <Square /> : <Diamond />}
        <NodeName item={modelClass} isEditable={!isGround} />
        <ProblemMark id={id} />
        {!isGround && !isEmpty && !isCollapsed && <ObjectPicker classId={id} name={name} />}
        {!isGround && (
          <button
            className="container-fold nodrag"
            aria-label={`${isCollapsed ? 'Expand' : 'Collapse'} ${name}`}
            onClick={() => edit('Collapse or expand', (model) => setCollapsed(model, [id], !isCollapsed))}
          >
            {isCollapsed ? <ChevronRight /> : <ChevronDown />}
          </button>
        )}
      </div>
      {!isGround && isEmpty && !isCollapsed && (needsLinks || kind === 'entity') && (
        <p className="container-hint">{needsLinks ? 'Drag its dot to each entity' : 'Drop attributes here'}</p>
      )}
      <Ports hint={kind === 'relationship' && !isGround ? 'Drag to an entity to link it' : undefined} />
    </div>
  );
});

/** "ana", "sample 2", "all 40". */
export function objectCaption(classId: Id): string {
  const { keys = [], samples } = useAnswer.getState().objects[classId] ?? {};
  const object = shownObject(classId);
  if (keys.length === 0) return 'no objects';
  return object === AVERAGE
    ? `all ${formatCount(keys.length)}${samples ? ' samples' : ''}`
    : `${samples ? 'sample ' : ''}${keys[object]}`;
}

function ObjectPicker({ classId, name }: { classId: Id; name: string }): ReactElement {
  const keys = useAnswer(({ objects }) => objects[classId]?.keys) ?? [];
  useView(({ shownObjects }) => shownObjects[classId]);
  function* options(): Iterable<Option<string | null>> {
    yield { text: `Average of all ${formatCount(keys.length)}`, value: null };
    for (const key of keys) yield { text: key, value: key };
  }
  return (
    <Picker
      label={`Object shown for ${name}`}
      className="container-object nodrag"
      text={objectCaption(classId)}
      options={options}
      onPick={(key) => showObject(classId, key)}
    />
  );
}
