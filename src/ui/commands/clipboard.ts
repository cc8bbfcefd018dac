import { excerptOf, insert } from '../../diagram/copying.ts';
import { withNewIds } from '../../model/edits/new-ids.ts';
import { remove } from '../../model/edits/structure.ts';
import { boxesIn, type Point } from '../../diagram/geometry.ts';
import { modelFromJson, modelToJson } from '../../model/json.ts';
import type { Model } from '../../model/model.ts';
import { currentModel, edit } from '../../store/document.ts';
import { readLocal, writeLocal } from '../../store/local.ts';
import { inform } from '../../store/notices.ts';
import { show, useView } from '../../store/view.ts';
import { canvas } from '../canvas/control.ts';
import { middleOfCanvas, selectedClass } from '../canvas/drawing.ts';

const MARK = 'relata:';
/** A menu cannot read the system's clipboard without a prompt, so the last copy is kept here too, for every tab. */
const LAST_COPY = 'relata-clipboard';

export function deleteSelection(): void {
  edit('Delete', (model, say) => remove(model, useView.getState().selection, say));
}

/** `clipboard` comes with a keyboard shortcut's event, and not from a menu. */
export function copySelection(clipboard?: DataTransfer): void {
  const text = MARK + modelToJson(excerptOf(currentModel(), useView.getState().selection));
  if (!writeLocal('localStorage', LAST_COPY, text)) writeLocal('localStorage', LAST_COPY, null);
  if (clipboard) clipboard.setData('text/plain', text);
  else void navigator.clipboard?.writeText(text).catch(() => {});
}

function add(label: string, excerpt: Model, at?: Point): void {
  const part = withNewIds(excerpt);
  const selection = [...boxesIn(part, null).keys()];
  if (selection.length === 0 || !edit(label, (model) => insert(model, part, selectedClass(), at))) return;
  show({ selection });
  requestAnimationFrame(() => canvas.current?.reveal(selection[0]));
}

export function paste(text: string = readLocal('localStorage', LAST_COPY) ?? ''): void {
  const excerpt = text.startsWith(MARK) ? modelFromJson(text.slice(MARK.length)) : undefined;
  if (excerpt) add('Paste', excerpt, middleOfCanvas());
  else inform('The clipboard holds nothing that was copied from a Relata canvas.');
}

export function duplicateSelection(): void {
  const excerpt = excerptOf(currentModel(), useView.getState().selection);
  const [first] = boxesIn(excerpt, null).values();
  add('Duplicate', excerpt, first && { x: first.x + 24, y: first.y + 48 });
}
