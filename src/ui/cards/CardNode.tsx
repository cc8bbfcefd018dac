import type { Node, NodeProps } from '@xyflow/react';
import { Columns2, Ellipsis, KeyRound, Unlink } from 'lucide-react';
import { memo, type CSSProperties, type MouseEvent, type ReactElement } from 'react';
import type { ChanceAttribute, ColumnAttribute, Id } from '../../model/model.ts';
import { formatCount } from '../../model/numbers.ts';
import { schemaOf } from '../../model/schema.ts';
import { unfilledRows } from '../../model/unfilled.ts';
import type { GroundCard } from '../../reasoner/views/ground-diagram.ts';
import { useDocument } from '../../store/document.ts';
import { subjectAt } from '../../store/readings.ts';
import { show } from '../../store/view.ts';
import { FINDING_KINDS } from '../findings/kinds.ts';
import { growAt } from '../objects/focus.ts';
import { Bars } from './Bars.tsx';
import { Mark, ProblemMark } from './marks.tsx';
import { NodeName } from './NodeName.tsx';
import { Ports } from './Ports.tsx';
import { useCardStatus, useProblemOf } from './useCardStatus.ts';
import './cards.css';

/** `ground` is set in the Objects view, where a card is one object's variable. */
export type CardData = { attribute: Id; isCollapsed: boolean; ground?: GroundCard };

export const CardNode = memo(function CardNode({ data }: NodeProps<Node<CardData>>): ReactElement | null {
  const attribute = useDocument(({ model }) => schemaOf(model).attributeById.get(data.attribute));
  if (!attribute) return null;
  switch (attribute.kind) {
    case 'chance':
      return <Card {...data} attribute={attribute} />;
    case 'column':
      return <ColumnCard attribute={attribute} />;
  }
});

function ColumnCard({ attribute }: { attribute: ColumnAttribute }): ReactElement {
  return (
    <div className="card is-plain">
      <div className="card-head">
        {attribute.isKey ? <KeyRound /> : <Columns2 />}
        <NodeName item={attribute} isEditable />
      </div>
    </div>
  );
}

function Card({
  attribute,
  isCollapsed,
  ground,
}: Omit<CardData, 'attribute'> & { attribute: ChanceAttribute }): ReactElement {
  const { evidence, isInConflict, relation, inFragment, bits, shade } = useCardStatus(attribute, ground?.object);
  const error = useProblemOf(attribute.id);
  const kind = evidence && FINDING_KINDS[evidence];
  const { cpd } = attribute;
  const count = cpd && unfilledRows(cpd).length;
  const unfilled = count === null ? 'unfilled' : count > 0 && `${formatCount(count)} unfilled`;
  const openMenu = (event: MouseEvent): void => {
    event.preventDefault();
    const corner = event.currentTarget.getBoundingClientRect();
    const at =
      event.type === 'contextmenu' ? { x: event.clientX, y: event.clientY } : { x: corner.left, y: corner.bottom };
    show({ menu: { ...at, subject: subjectAt(attribute, ground?.object) } });
  };
  const tag = isInConflict
    ? 'conflict'
    : bits !== undefined
      ? `${bits.toFixed(3)} bits`
      : relation === 'blanket'
        ? 'blanket'
        : relation
          ? 'd-separated'
          : undefined;
  return (
    <div
      className={`card ${error || isInConflict ? 'has-error' : ''}`}
      data-evidence={evidence}
      data-relation={relation}
      data-fragment={inFragment}
      style={shade ? ({ '--shade': `${Math.round(38 * shade)}%` } as CSSProperties) : undefined}
      onContextMenu={openMenu}
    >
      {unfilled && <span className="card-tag is-made-up">{unfilled}</span>}
      {tag && <span className="card-tag">{tag}</span>}
      <div className="card-head">
        <NodeName item={attribute} isEditable={!ground} />
        {inFragment === 'edge' && <Mark label="A parent lies outside the fragment" Icon={Unlink} kind="is-edge" />}
        <ProblemMark id={attribute.id} />
        {kind && <Mark label={kind.label} Icon={kind.Icon} kind="is-finding" />}
        <button className="card-menu nodrag" aria-label={`Menu of ${attribute.name}`} onClick={openMenu}>
          <Ellipsis />
        </button>
      </div>
      {!isCollapsed && <Bars attribute={attribute} object={ground?.object} />}
      {ground && ground.hidden > 0 && (
        <button
          className="card-more nodrag"
          aria-label={`Show ${ground.hidden} more around ${attribute.name}`}
          onClick={() => growAt(subjectAt(attribute, ground.object))}
        >
          +{ground.hidden}
        </button>
      )}
      <Ports hint={ground ? undefined : 'Drag to another attribute to make it depend on this one'} />
    </div>
  );
}
