import {
  Background,
  ConnectionLineType,
  ReactFlow,
  SelectionMode,
  type EdgeChange,
  type NodeChange,
  type OnConnectEnd,
  type Viewport,
} from '@xyflow/react';
import '@xyflow/react/dist/base.css';
import { Maximize, Minus, Plus } from 'lucide-react';
import { useMemo, useRef, useState, type MouseEvent, type ReactElement } from 'react';
import { emptyModel } from '../../model/create.ts';
import { place } from '../../diagram/placement.ts';
import { boundsOf, canvasBoxes, overlaps, type Box, type Point } from '../../diagram/geometry.ts';
import type { Id, Model } from '../../model/model.ts';
import { routesOf } from '../../diagram/routes.ts';
import { schemaOf } from '../../model/schema.ts';
import type { GroundDiagram } from '../../reasoner/views/ground-diagram.ts';
import { useAnswer } from '../../store/answer.ts';
import { usePreferences } from '../../store/preferences.ts';
import { show } from '../../store/view.ts';
import { CardNode } from '../cards/CardNode.tsx';
import { ClassNode } from '../cards/ClassNode.tsx';
import { NoteNode } from '../cards/NoteNode.tsx';
import { IconButton } from '../common/fields.tsx';
import { canvas } from './control.ts';
import { Elements } from './elements.ts';
import { Minimap } from './Minimap.tsx';
import { RouteEdge } from './RouteEdge.tsx';
import { Sketch } from './Sketch.tsx';
import { useCamera } from './useCamera.ts';
import { useMounted } from './useMounted.ts';
import { centredOn, ZOOM } from './viewport.ts';
import './canvas.css';

const NODE_TYPES = { class: ClassNode, card: CardNode, note: NoteNode };
const EDGE_TYPES = { route: RouteEdge };
const SNAP: [number, number] = [8, 8];
const MULTIPLE_KEYS = ['Shift', 'Meta', 'Control'];
const MIDDLE_BUTTON = [1];

type Drawn = Pick<Model, 'classes' | 'attributes' | 'dependencies' | 'notes' | 'layout'>;

export interface DiagramProps {
  readonly model: Drawn;
  /** A new subject is framed afresh. */
  readonly subject: string;
  readonly selection: readonly Id[];
  /** Gives the selection as it is now, which several events of one click each change. */
  readonly getSelection: () => readonly Id[];
  readonly ground?: GroundDiagram;
  readonly onSelect: (selection: readonly Id[], isClick?: boolean) => void;
  readonly onMove: (positions: ReadonlyMap<Id, Point>, isNudge: boolean) => void;
  readonly onConnectEnd?: OnConnectEnd;
}

/** The canvas of both the Model view and the Objects view. */
export function Diagram({
  model: settled,
  subject,
  selection,
  getSelection,
  ground,
  onSelect,
  onMove,
  onConnectEnd,
}: DiagramProps): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const [dragged, setDragged] = useState<ReadonlyMap<Id, Point>>();
  const { classes, attributes, dependencies, notes, layout } = settled;
  const drawing = useMemo(() => {
    const model = place({ ...emptyModel(), classes, attributes, dependencies, notes, layout }, dragged ?? new Map());
    const boxes = canvasBoxes(model);
    return { model, boxes, routes: routesOf(model, boxes) };
  }, [classes, attributes, dependencies, notes, layout, dragged]);
  const scene = useMemo(() => ({ ...drawing, selection: new Set(selection), ground }), [drawing, selection, ground]);
  const camera = useCamera(host, scene, subject);
  const mounted = useMounted(attributes, drawing.boxes, camera);
  const [elements] = useState(() => new Elements());
  const { nodes, edges } = useMemo(
    () => elements.build(scene, (id) => mounted?.has(id) ?? true),
    [elements, scene, mounted],
  );
  const { snaps, showsMinimap } = usePreferences();
  const [isFar, setFar] = useState(false);
  const boxStart = useRef<Point>(undefined);
  const isStale = useAnswer(({ isCurrent, isOverdue, failure }) => !isCurrent && (isOverdue || failure !== undefined));

  const applyChanges = (changes: readonly (NodeChange | EdgeChange)[]): void => {
    const picks = changes.filter((change) => change.type === 'select');
    if (picks.length > 0)
      onSelect([
        ...getSelection().filter((id) => !picks.some((pick) => pick.id === id)),
        ...picks.filter((pick) => pick.selected).map(({ id }) => id),
      ]);
    const moves = changes.flatMap((change) => (change.type === 'position' && change.position ? [change] : []));
    if (moves.length === 0) return;
    const positions = movedTogether(settled, getSelection(), moves[0].id, moves[0].position!);
    setDragged(moves[0].dragging ? positions : undefined);
    if (!moves[0].dragging) onMove(positions, !dragged);
  };
  const pointOf = ({ clientX: x, clientY: y }: MouseEvent): Point => canvas.current!.toCanvas({ x, y });
  const sketchedIn = (area: Box): Id[] =>
    attributes
      .filter(({ id }) => mounted?.has(id) === false && overlaps(drawing.boxes.get(id)!, area))
      .map(({ id }) => id);
  const spot = (point: Point): Box => ({ ...point, width: 0, height: 0 });
  const onClick = (event: MouseEvent, { id }: { id: Id }): void =>
    void (!event.shiftKey && !event.metaKey && !event.ctrlKey && onSelect([id], true));
  const openMenu = (event: MouseEvent | globalThis.MouseEvent, item?: { id: Id }): void => {
    if (item && !getSelection().includes(item.id)) onSelect([item.id]);
    if (!event.defaultPrevented) show({ menu: { x: event.clientX, y: event.clientY } });
    event.preventDefault();
  };
  const onViewportChange = (viewport: Viewport): void => {
    camera.update({ viewport });
    setFar(viewport.zoom < ZOOM.detailed);
  };

  return (
    <div
      ref={host}
      className={`diagram ${isFar && !mounted ? 'is-far' : ''}`}
      tabIndex={-1}
      data-stale={isStale ? '' : undefined}
    >
      {mounted && <Sketch scene={scene} mounted={mounted} camera={camera} />}
      <ReactFlow
        aria-label={ground ? 'Objects' : 'Model'}
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={(changes) => applyChanges(changes.toArray())}
        onEdgesChange={(changes) => !boxStart.current && applyChanges(changes.toArray())}
        onNodeClick={onClick}
        onEdgeClick={ground ? undefined : onClick}
        onPaneClick={(event) => {
          const [hit] = sketchedIn(spot(pointOf(event)));
          onSelect(hit ? [hit] : [], true);
          if (hit) canvas.current!.reveal(hit);
        }}
        onSelectionStart={(event) => (boxStart.current = pointOf(event))}
        onSelectionEnd={(event) => {
          onSelect([
            ...new Set([...getSelection(), ...sketchedIn(boundsOf([spot(boxStart.current!), spot(pointOf(event))]))]),
          ]);
          boxStart.current = undefined;
        }}
        onNodeContextMenu={openMenu}
        onEdgeContextMenu={openMenu}
        onPaneContextMenu={openMenu}
        onSelectionContextMenu={(event) => openMenu(event)}
        onConnectEnd={onConnectEnd}
        onViewportChange={onViewportChange}
        connectionLineType={ConnectionLineType.Straight}
        connectionRadius={0}
        connectOnClick={false}
        minZoom={ZOOM.least}
        maxZoom={ZOOM.most}
        snapToGrid={snaps}
        snapGrid={SNAP}
        selectionOnDrag
        selectionMode={SelectionMode.Full}
        selectionKeyCode={null}
        multiSelectionKeyCode={MULTIPLE_KEYS}
        panOnDrag={MIDDLE_BUTTON}
        panOnScroll
        panOnScrollSpeed={1}
        zoomOnDoubleClick={false}
        deleteKeyCode={null}
        zIndexMode="manual"
        attributionPosition="top-right"
      >
        {!mounted && <Background gap={24} />}
      </ReactFlow>
      {showsMinimap && (
        <Minimap
          scene={scene}
          camera={camera}
          onPick={(point) => canvas.current!.look(centredOn(spot(point), camera.viewport.zoom, camera.size))}
        />
      )}
      <div className="zoom-buttons">
        <IconButton label="Zoom out" onClick={() => canvas.current!.zoomBy(1 / 1.3)}>
          <Minus />
        </IconButton>
        <IconButton label="Zoom in" onClick={() => canvas.current!.zoomBy(1.3)}>
          <Plus />
        </IconButton>
        <IconButton label="Zoom to fit" onClick={() => canvas.current!.fit()}>
          <Maximize />
        </IconButton>
      </div>
    </div>
  );
}

/** React Flow moves only the nodes that are in the page. The rest of the selection follows by the same step. */
function movedTogether(model: Drawn, selection: readonly Id[], leader: Id, to: Point): Map<Id, Point> {
  const { layout } = model;
  const chosen = new Set(selection.includes(leader) ? selection : [leader]);
  const isCarried = (id: Id): boolean => chosen.has(schemaOf(model).attributeById.get(id)?.classId ?? '');
  const [dx, dy] = [to.x - layout[leader].x, to.y - layout[leader].y];
  return new Map(
    [...chosen]
      .filter((id) => id in layout && !isCarried(id))
      .map((id) => [id, { x: layout[id].x + dx, y: layout[id].y + dy }]),
  );
}
