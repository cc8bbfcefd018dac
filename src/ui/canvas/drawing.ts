import { newAttribute, newClass, newDependency, newId } from '../../model/create.ts';
import { moveToClass } from '../../diagram/copying.ts';
import { addDependency, pathChoices } from '../../model/edits/dependencies.ts';
import { move } from '../../diagram/placement.ts';
import { addAttribute, addClass, addNote } from '../../diagram/adding.ts';
import { linkEntity } from '../../model/edits/structure.ts';
import { CARD, CONTAINER, containerBox, overlaps, type Point } from '../../diagram/geometry.ts';
import type { Id, Model } from '../../model/model.ts';
import type { Path } from '../../model/paths.ts';
import { schemaOf } from '../../model/schema.ts';
import { currentModel, edit } from '../../store/document.ts';
import { inform } from '../../store/notices.ts';
import { select, show, useView } from '../../store/view.ts';
import { canvas, goTo } from './control.ts';

// What the gestures on the Model view do to the model.

export type Shape = 'entity' | 'relationship' | 'attribute' | 'note';

function classAt(model: Model, point: Point): Id | null {
  return (
    model.classes.findLast(
      ({ id }) => !model.layout[id].isCollapsed && overlaps(containerBox(model, id), { ...point, width: 0, height: 0 }),
    )?.id ?? null
  );
}

/** The class that is selected, or that the selected attribute belongs to. */
export function selectedClass(): Id | null {
  const schema = schemaOf(currentModel());
  const [id] = useView.getState().selection;
  return schema.classById.has(id) ? id : (schema.attributeById.get(id)?.classId ?? null);
}

export function middleOfCanvas(): Point {
  const box = canvas.current?.element.getBoundingClientRect();
  return box ? canvas.current!.toCanvas({ x: box.x + box.width / 2.5, y: box.y + box.height / 3 }) : { x: 0, y: 0 };
}

/** Adds a shape under a point of the canvas. With none, an attribute goes into the selected class, and anything else mid-screen. */
export function addShape(shape: Shape, point?: Point): void {
  const id = newId();
  const { x, y } = point ?? middleOfCanvas();
  const isAdded = edit(`Add ${shape}`, (model) => {
    if (shape === 'note') return addNote(model, id, { x: x - 20, y: y - 12 });
    if (shape !== 'attribute')
      return addClass(model, newClass(shape, shape === 'entity' ? 'Entity' : 'relates', { id }), {
        x: x - CONTAINER.minWidth / 2,
        y: y - CONTAINER.header / 2,
      });
    const classId = point ? classAt(model, point) : selectedClass();
    const origin = classId ? model.layout[classId] : { x: 0, y: 0 };
    return addAttribute(
      model,
      newAttribute('attribute', classId, { id }),
      classId && !point ? undefined : { x: x - origin.x - CARD.width / 2, y: y - origin.y - CARD.header / 2 },
    );
  });
  if (!isAdded) return;
  if (point) select([id]);
  else goTo(id);
  show({ renaming: id });
}

/** A loose card dropped on a class joins it. */
export function moveShapes(positions: ReadonlyMap<Id, Point>, isNudge: boolean): void {
  const model = currentModel();
  const [[id, to]] = positions;
  if (to.x === model.layout[id].x && to.y === model.layout[id].y) return;
  const isLoose = positions.size === 1 && !isNudge && schemaOf(model).attributeById.get(id)?.classId === null;
  const host = isLoose ? classAt(model, { x: to.x + CARD.width / 2, y: to.y + CARD.header / 2 }) : null;
  if (host)
    edit('Move into a class', (current, say) =>
      moveToClass(current, id, host, { x: to.x - model.layout[host].x, y: to.y - model.layout[host].y }, say),
    );
  else edit('Move', (current) => move(current, positions), isNudge ? 'nudge' : undefined);
}

export function addArrow(parent: Id, child: Id, path?: Path): void {
  const id = newId();
  if (edit('Add a dependency', (model, say) => addDependency(model, id, parent, child, path, say))) select([id]);
}

/** Makes `child` depend on `parent`, first asking for the path if there is a choice. */
export function connectAttributes(parent: Id, child: Id): void {
  const choices = pathChoices(schemaOf(currentModel()), newDependency(parent, child));
  if (choices.length > 1 || (choices.length > 0 && parent === child))
    show({ dialog: { kind: 'path', parent, child, choices } });
  else addArrow(parent, child, choices[0]);
}

export function connect(from: Id, to: Id): void {
  const schema = schemaOf(currentModel());
  if (schema.attributeById.has(from))
    return schema.attributeById.has(to) ? connectAttributes(from, to) : inform('Drop the arrow on another attribute.');
  const entity = schema.classById.get(schema.attributeById.get(to)?.classId ?? to);
  if (entity?.kind === 'entity') edit('Link an entity', (model) => linkEntity(model, from, entity.id));
  else if (entity?.id !== from) inform('A relationship links entities. Drop the line on one.');
}
