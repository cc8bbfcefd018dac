import { boundsOf, canvasBoxes, CARD, CONTAINER, type Box } from '../../diagram/geometry.ts';
import type { Attribute, Model } from '../../model/model.ts';
import { formatPercent } from '../../model/numbers.ts';
import { pathOfArrowhead, pathOfCurve, pointOn, routesOf, type Route } from '../../diagram/routes.ts';
import { isUncertain, statesOf, titleOf } from '../../model/schema.ts';
import { tag, writeXml, type Tag } from '../text/xml.ts';

export interface PictureSource {
  barsOf(card: Attribute): { probabilities?: ArrayLike<number>; isObserved: boolean };
  /** What a class's header says after its name, such as whose posteriors are shown. */
  captionOf(classId: string): string;
}

const COLOURS = {
  text: '#1b2230',
  faint: '#5a6475',
  line: '#7b8698',
  border: '#c3cad6',
  container: '#f1f3f7',
  track: '#e9edf3',
  posterior: '#3b78dd',
  evidence: '#d98a00',
  note: '#fff8dc',
};
const MARGIN = 56;
/** There is no way to measure text here, so it is cut by an average letter's width. */
const LETTER_WIDTH = 6.4;

function text(x: number, y: number, content: string, room: number, attributes: Tag['attributes'] = {}): Tag {
  const letters = [...content];
  const most = Math.floor(room / LETTER_WIDTH);
  return tag(
    'text',
    { x, y, fill: COLOURS.text, ...attributes },
    letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : content,
  );
}

const rectangle = ({ x, y, width, height }: Box, attributes: Tag['attributes']): Tag =>
  tag('rect', { x, y, width, height, ...attributes });

function card(attribute: Attribute, box: Box, source: PictureSource): Tag {
  const { probabilities, isObserved } = source.barsOf(attribute);
  const states = statesOf(attribute);
  const rows = states.slice(0, Math.floor((box.height - CARD.header) / CARD.row)).flatMap((state, i) => {
    const y = box.y + CARD.header + i * CARD.row;
    const track = { x: box.x + 70, y: y + 4, width: 54, height: 10 };
    const p = probabilities?.[i];
    const bar =
      p === undefined
        ? []
        : [
            rectangle(
              { ...track, width: track.width * p },
              { fill: isObserved ? COLOURS.evidence : COLOURS.posterior },
            ),
            text(box.x + box.width - 6, y + 13, formatPercent(p), 60, { 'text-anchor': 'end', 'font-size': 11 }),
          ];
    return [text(box.x + 8, y + 13, state, 66, { 'font-size': 11 }), rectangle(track, { fill: COLOURS.track }), ...bar];
  });
  const more =
    states.length > CARD.mostRows &&
    box.height > CARD.header &&
    text(box.x + 8, box.y + box.height + 11, `and ${states.length - CARD.mostRows} more states`, box.width, {
      'font-size': 10,
      fill: COLOURS.faint,
    });
  const frame = rectangle(box, { rx: 6, fill: '#fff', stroke: isObserved ? COLOURS.evidence : COLOURS.border });
  return tag('g', {}, [
    tag('title', {}, titleOf(attribute)),
    frame,
    text(box.x + 8, box.y + 17, titleOf(attribute), box.width - 12, { 'font-weight': 600 }),
    ...rows,
    more,
  ]);
}

function route({ curve, label, isArrow, isDashed }: Route): Tag {
  const { x, y } = pointOn(curve, 0.5);
  const width = label.length * LETTER_WIDTH + 10;
  return tag('g', {}, [
    tag('path', {
      d: pathOfCurve(curve),
      fill: 'none',
      stroke: isArrow ? COLOURS.line : COLOURS.border,
      'stroke-width': isArrow ? 1.4 : 2,
      'stroke-dasharray': isDashed && '6 5',
    }),
    isArrow && tag('path', { d: pathOfArrowhead(curve), fill: COLOURS.line }),
    label &&
      rectangle({ x: x - width / 2, y: y - 8, width, height: 16 }, { rx: 8, fill: '#fff', stroke: COLOURS.border }),
    label && text(x, y + 3.5, label, width, { 'text-anchor': 'middle', 'font-size': 10 }),
  ]);
}

function wrapped(content: string, box: Box): Tag[] {
  const most = Math.floor((box.width - 16) / LETTER_WIDTH);
  const lines = content.match(new RegExp(`\\S.{0,${most - 1}}(?=\\s|$)|\\S{${most}}`, 'g')) ?? [];
  return lines
    .slice(0, Math.floor((box.height - 8) / 15))
    .map((line, i) => text(box.x + 8, box.y + 18 + 15 * i, line, box.width));
}

/** The canvas as a picture that stands alone, in light colours and with no script or link in it. */
export function writeSvg(model: Model, source: PictureSource): { svg: string; width: number; height: number } {
  const boxes = canvasBoxes(model);
  const bounds = boundsOf(boxes.values());
  const frame = {
    x: bounds.x - MARGIN,
    y: bounds.y - MARGIN,
    width: bounds.width + 2 * MARGIN,
    height: bounds.height + 2 * MARGIN,
  };
  const containers = model.classes.map((modelClass) => {
    const box = boxes.get(modelClass.id)!;
    const title = [
      `${modelClass.kind === 'relationship' ? '◇ ' : ''}${titleOf(modelClass)}`,
      source.captionOf(modelClass.id),
    ]
      .filter(Boolean)
      .join(' · ');
    return tag('g', {}, [
      rectangle(box, {
        rx: modelClass.kind === 'entity' ? 8 : 18,
        fill: COLOURS.container,
        stroke: COLOURS.border,
        'stroke-dasharray': isUncertain(modelClass) && '6 5',
      }),
      text(box.x + 14, box.y + CONTAINER.header - 13, title, box.width - 28, { 'font-weight': 600 }),
    ]);
  });
  const notes = model.notes.map(({ id, text: content }) =>
    tag('g', {}, [
      rectangle(boxes.get(id)!, { rx: 4, fill: COLOURS.note, stroke: COLOURS.border }),
      ...wrapped(content, boxes.get(id)!),
    ]),
  );
  const cards = model.attributes
    .filter(({ classId }) => !classId || !model.layout[classId]?.isCollapsed)
    .map((attribute) => card(attribute, boxes.get(attribute.id)!, source));
  const { x, y, width, height } = frame;
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `${x} ${y} ${width} ${height}`,
    'font-family': 'Inter, system-ui, sans-serif',
    'font-size': 12,
  };
  const content = [
    tag('title', {}, model.name),
    rectangle(frame, { fill: '#fff' }),
    ...containers,
    ...notes,
    ...routesOf(model, boxes).map(route),
    ...cards,
  ];
  return { svg: writeXml(tag('svg', root, content)), width, height };
}
