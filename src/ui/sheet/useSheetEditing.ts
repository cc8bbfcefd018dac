import { useEffect, useRef, useState, type KeyboardEvent, type RefObject } from 'react';
import { readTabbed, writeTabbed } from '../../formats/data/csv.ts';
import { complain } from '../../store/notices.ts';
import type { Draft } from './CellEditor.tsx';
import {
  clamped,
  edgesOf,
  fillDown,
  mapRange,
  pasted,
  positionAfter,
  rangeAt,
  type Change,
  type Position,
  type Range,
} from './range.ts';

export interface SheetContent {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly range: Range;
  readonly onRange: (range: Range) => void;
  /** The cell in full, as it is edited and copied. */
  readonly textAt: (row: number, column: number) => string;
  /** Gives the reason if the changes are refused. Then none of them is made. */
  readonly onChange: (changes: readonly Change[]) => string | undefined;
  /** Whether the last row is an empty one that adds a row when it is filled, and a paste may add more. */
  readonly grows?: boolean;
  readonly isNumeric?: boolean;
}

export interface SheetEditing {
  readonly draft: Draft | undefined;
  setDraft(draft: Draft | undefined): void;
  commit(text: string, event?: KeyboardEvent): void;
  onKeyDown(event: KeyboardEvent): void;
}

/** A spreadsheet reads pasted numbers by the user's locale. */
const DECIMAL_MARK = (0.5).toLocaleString().includes(',') ? ',' : '.';

/** The keys and the clipboard of a spreadsheet. */
export function useSheetEditing(grid: RefObject<HTMLElement | null>, content: SheetContent): SheetEditing {
  const { rowCount, columnCount, range, onRange, textAt, onChange } = content;
  const [draft, setShownDraft] = useState<Draft>();
  // Ending an edit moves the focus, whose blur event must find it already over.
  const isEditing = useRef(false);
  const setDraft = (next: Draft | undefined): void => {
    const wasEditing = isEditing.current;
    isEditing.current = next !== undefined;
    setShownDraft(next);
    if (wasEditing && !next && grid.current?.contains(document.activeElement)) grid.current.focus();
  };
  const apply = (changes: readonly Change[]): void => {
    const refusal = onChange(changes);
    if (refusal) complain(refusal);
  };

  /** False if the key leads nowhere in the sheet. */
  const move = ({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent, rows = rowCount): boolean => {
    const { row, column } = range.active;
    const step = shiftKey ? -1 : 1;
    const next = row * columnCount + column + step;
    const onward: Record<string, Position | undefined> = {
      Enter: { row: row + step, column },
      Tab:
        next >= 0 && next < rows * columnCount
          ? { row: Math.floor(next / columnCount), column: next % columnCount }
          : undefined,
    };
    const stretches = shiftKey && !(key in onward);
    const target = onward[key] ?? positionAfter(key, ctrlKey || metaKey, stretches ? range.far : range.active);
    if (target)
      onRange(
        stretches ? { ...range, far: clamped(target, rows, columnCount) } : rangeAt(clamped(target, rows, columnCount)),
      );
    return target !== undefined;
  };

  const commit = (text: string, event?: KeyboardEvent): void => {
    if (!isEditing.current) return;
    const error =
      text === textAt(range.active.row, range.active.column) && !draft?.isTyped
        ? undefined
        : onChange([{ ...range.active, text }]);
    if (error && event) return setDraft({ text, isTyped: false, error });
    if (error) complain(error);
    setDraft(undefined);
    if (event) move(event, rowCount + Number(content.grows === true));
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== grid.current || rowCount === 0) return;
    const { key, altKey } = event;
    const hasModifier = (event.ctrlKey || event.metaKey) && !altKey;
    if (key === 'F2' || (altKey && key === 'ArrowDown'))
      setDraft({ text: textAt(range.active.row, range.active.column), isTyped: false });
    else if (key === 'Delete' || key === 'Backspace')
      apply(mapRange(range, (row, column) => ({ row, column, text: '' })).flat());
    else if (key === 'Escape') grid.current!.blur();
    else if (hasModifier && key === 'a')
      onRange({ active: { row: 0, column: 0 }, far: { row: rowCount - 1, column: columnCount - 1 } });
    else if (hasModifier && key === 'd') apply(fillDown(range, textAt));
    else if (key.length === 1 && !hasModifier) setDraft({ text: key, isTyped: true });
    else if (!move(event)) return;
    event.preventDefault();
  };

  // Clipboard events go to the document unless the focus is in a text field.
  useEffect(() => {
    const onClipboard = (event: ClipboardEvent): void => {
      if (document.activeElement !== grid.current) return;
      event.preventDefault();
      if (event.type === 'paste') return pasteInto(content, event.clipboardData!.getData('text/plain'));
      if (rowCount === 0) return;
      event.clipboardData!.setData(
        'text/plain',
        writeTabbed(
          mapRange(range, (row, column) =>
            content.isNumeric ? textAt(row, column).replace('.', DECIMAL_MARK) : textAt(row, column),
          ),
        ),
      );
      if (event.type === 'cut') apply(mapRange(range, (row, column) => ({ row, column, text: '' })).flat());
    };
    const listening = new AbortController();
    for (const type of ['cut', 'copy', 'paste'] as const) document.addEventListener(type, onClipboard, listening);
    return () => listening.abort();
  });
  return { draft, setDraft, commit, onKeyDown };
}

function pasteInto({ range, rowCount, columnCount, grows, onChange, onRange }: SheetContent, text: string): void {
  const block = readTabbed(text);
  if (block.length === 0) return;
  const changes = pasted(range, block);
  const far = changes.at(-1)!;
  const fits = far.column < columnCount && (grows || far.row < rowCount);
  const refusal = fits
    ? onChange(changes)
    : `The pasted block of ${block.length} by ${block[0].length} cells does not fit here. Nothing was changed.`;
  if (refusal) return complain(refusal);
  onRange({ active: { row: edgesOf(range).top, column: edgesOf(range).left }, far });
}
