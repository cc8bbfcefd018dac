import { Position, type Edge, type Node } from '@xyflow/react';
import { cardBox, type Box } from '../../diagram/geometry.ts';
import type { Id, Model } from '../../model/model.ts';
import type { Route } from '../../diagram/routes.ts';
import { schemaOf, titleOf } from '../../model/schema.ts';
import type { GroundDiagram } from '../../reasoner/views/ground-diagram.ts';
import type { CardData } from '../cards/CardNode.tsx';
import type { ClassData } from '../cards/ClassNode.tsx';
import type { RouteData } from './RouteEdge.tsx';

export interface Scene {
  readonly model: Model;
  readonly boxes: ReadonlyMap<Id, Box>;
  readonly routes: readonly Route[];
  readonly selection: ReadonlySet<Id>;
  readonly ground?: GroundDiagram;
}

// Routes are worked out from the boxes, so these only tell React Flow that an edge has somewhere to attach.
const HANDLES = [
  { type: 'source' as const, position: Position.Right, x: 0, y: 0 },
  { type: 'target' as const, position: Position.Left, x: 0, y: 0 },
];
const LAYERS = { class: 0, route: 1, card: 2, note: 2 };

/** Turns a scene into React Flow's nodes and edges. One that has not changed stays the same object, and is not redrawn. */
export class Elements {
  private kept = new Map<Id, { facts: readonly unknown[]; element: Node | Edge }>();

  build(
    { model, boxes, routes, selection, ground }: Scene,
    isMounted: (id: Id) => boolean,
  ): { nodes: Node[]; edges: Edge[] } {
    const previous = this.kept;
    this.kept = new Map();
    const keep = <Element extends Node | Edge>(id: Id, facts: readonly unknown[], make: () => Element): Element => {
      const old = previous.get(id);
      const entry = old?.facts.every((fact, i) => fact === facts[i]) ? old : { facts, element: make() };
      this.kept.set(id, entry);
      return entry.element as Element;
    };
    const node = (
      id: Id,
      type: 'class' | 'card' | 'note',
      { x, y, width, height }: Box,
      ariaLabel: string,
      data: Node['data'],
      parentId?: Id,
    ): Node =>
      keep(id, [x, y, width, height, ariaLabel, parentId, selection.has(id), ...Object.values(data)], () => {
        const size = { width, height, measured: { width, height } };
        return {
          id,
          type,
          position: { x, y },
          ...size,
          data,
          parentId,
          ariaLabel,
          selected: selection.has(id),
          zIndex: LAYERS[type],
          handles: HANDLES,
        };
      });
    const schema = schemaOf(model);
    const isCollapsed = (id: Id | null): boolean => id !== null && model.layout[id]?.isCollapsed === true;

    const classes = model.classes.map((modelClass) => {
      const { id, kind } = modelClass;
      const data: ClassData = {
        modelClass,
        isCollapsed: isCollapsed(id),
        isGround: ground !== undefined,
        isEmpty: schema.attributesOf(id).length === 0,
      };
      return node(
        id,
        'class',
        boxes.get(id)!,
        `${kind === 'entity' ? 'Entity' : 'Relationship'} ${titleOf(modelClass)}`,
        data,
      );
    });
    const cards = model.attributes
      .filter(({ id, classId }) => isMounted(id) && !isCollapsed(classId))
      .map((attribute) => {
        const { id, classId } = attribute;
        const data: CardData = {
          attribute: ground?.cards[id].attribute ?? id,
          isCollapsed: isCollapsed(id),
          ground: ground?.cards[id],
        };
        return node(
          id,
          'card',
          cardBox(model, attribute),
          `Attribute ${schema.fullName(id)}`,
          data,
          classId ?? undefined,
        );
      });
    const notes = model.notes.map((note) => node(note.id, 'note', boxes.get(note.id)!, 'Note', { note }));
    const nameOf = (id: Id): string => (schema.classById.has(id) ? schema.class(id).name : schema.fullName(id));
    const edges = routes
      .filter(({ from, to }) => this.kept.has(from) && this.kept.has(to))
      .map((route) => {
        const { id, from, to, curve, label, isArrow, isDashed } = route;
        const ariaLabel = `${isArrow ? 'Dependency' : 'Link'} from ${nameOf(from)} to ${nameOf(to)}`;
        const data: RouteData = {
          route,
          child: ground?.cards[to],
          link: ground?.cards[ground.links[id]],
          isGround: ground !== undefined,
        };
        const facts = [
          from,
          to,
          label,
          isDashed,
          ariaLabel,
          selection.has(id),
          data.child,
          data.link,
          ...curve.flatMap(({ x, y }) => [x, y]),
        ];
        return keep(id, facts, (): Edge => ({
          id,
          type: 'route',
          source: from,
          target: to,
          data,
          ariaLabel,
          selected: selection.has(id),
          selectable: !ground,
          zIndex: LAYERS.route,
        }));
      });
    return { nodes: [...classes, ...cards, ...notes], edges };
  }
}
