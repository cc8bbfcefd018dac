import { childrenOf } from '../../engine/graph/dag.ts';
import type { Variable } from '../../engine/tensor/variable.ts';
import { isGround, type GroundVariable } from '../../grounding/grounding.ts';
import { domainOf } from '../../model/attributes/domain.ts';
import { emptyModel, newAttribute, newClass, newDependency } from '../../model/create.ts';
import { layOut } from '../../diagram/layout.ts';
import type { Id, Model, ModelClass, Subject } from '../../model/model.ts';
import { isUncertain } from '../../model/schema.ts';
import { visibleGraph } from '../visible-graph.ts';
import { variablesOf } from '../subjects.ts';
import type { ConditionedNetwork } from '../conditioned-network.ts';

export interface GroundCard {
  readonly attribute: Id;
  readonly object: number;
  /** Its parents and children that are not shown. */
  readonly hidden: number;
}

/** Part of the ground network, drawn as a model with a class per object and an attribute per ground variable. */
export interface GroundDiagram {
  readonly model: Model;
  readonly cards: Readonly<Record<Id, GroundCard>>;
  /** For each line of a candidate link, the card of its `exist`. */
  readonly links: Readonly<Record<Id, Id>>;
  readonly total: number;
}

const MOST_SHOWN_WHOLE = 80;
const FIRST_NEIGHBOURHOOD = 24;
const GROWTH = 12;

/** All of a small network. Of a large one, the surroundings of the first subject, grown at each further one. */
export function groundDiagram(conditioned: ConditionedNetwork, around: readonly Subject[]): GroundDiagram {
  const { grounding, variables } = conditioned;
  const { schema, population } = grounding;
  const graph = visibleGraph({ ...conditioned, view: grounding.network });
  const children = childrenOf(graph);
  const neighboursOf = (variable: Variable): GroundVariable[] =>
    [...graph.parents(variable), ...children.get(variable)!].filter(isGround);
  const isThere = ({ attribute, object }: Subject): boolean =>
    schema.attributeById.has(attribute) &&
    (object === null || population.objects(schema.attribute(attribute).classId).find(object) >= 0);
  const [centre = variables[0], ...grown] = around
    .filter(isThere)
    .flatMap((subject) => variablesOf(grounding, subject).slice(0, 1));
  const shown = new Set(variables.length <= MOST_SHOWN_WHOLE ? variables : [centre]);
  const grow = (from: Variable, most: number): void => {
    for (const next of neighboursOf(from)
      .filter((other) => !shown.has(other))
      .slice(0, most))
      shown.add(next);
  };
  for (const variable of shown)
    if (shown.size < FIRST_NEIGHBOURHOOD) grow(variable, Math.min(GROWTH, FIRST_NEIGHBOURHOOD - shown.size));
  for (const variable of grown) if (shown.has(variable)) grow(variable, GROWTH);

  const cardId = ({ attribute, object }: GroundVariable): Id => `${attribute}_${object}`;
  const classes = new Map<Id, ModelClass>();
  const links: Record<Id, Id> = {};
  const groupOf = (classId: Id, object: number): Id => {
    const id = `${classId}_${object}`;
    if (classes.has(id)) return id;
    const modelClass = schema.class(classId);
    const objects = population.objects(classId);
    const ends = (isUncertain(modelClass) ? modelClass.ends : []).map((end) => ({
      id: `${end.id}_${object}`,
      entity: groupOf(end.entity, objects.links.get(end.id)![object]),
      column: '',
    }));
    for (const end of ends) links[end.id] = `${schema.existOf(classId)!.id}_${object}`;
    classes.set(
      id,
      newClass(modelClass.kind, `${modelClass.name}[${objects.keys[object]}]`, {
        id,
        label: objects.isSample ? `sample ${modelClass.name}[${objects.keys[object]}]` : '',
        ends,
        cardinality: modelClass.cardinality,
      }),
    );
    return id;
  };
  const attributes = [...shown].map((variable) => {
    const { name, label, note, classId, states } = schema.probabilistic(variable.attribute);
    const group = classId && groupOf(classId, variable.object);
    return newAttribute(name, group, { id: cardId(variable), label, note, ...domainOf(states) });
  });
  const dependencies = [...shown].flatMap((child) =>
    graph
      .parents(child)
      .filter(isGround)
      .filter((parent) => shown.has(parent))
      .map((parent) => newDependency(cardId(parent), cardId(child), { id: `${cardId(parent)}__${cardId(child)}` })),
  );
  const cards = [...shown].map((variable): [Id, GroundCard] => {
    const hidden = neighboursOf(variable).filter((other) => !shown.has(other)).length;
    return [cardId(variable), { attribute: variable.attribute, object: variable.object, hidden }];
  });
  const model = layOut({ ...emptyModel(), classes: [...classes.values()], attributes, dependencies });
  return { model, cards: Object.fromEntries(cards), links, total: variables.length };
}
