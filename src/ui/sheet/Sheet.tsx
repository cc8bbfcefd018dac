import { useVirtualizer } from '@tanstack/react-virtual';
import {
  useEffect,
  useId,
  useRef,
  type CSSProperties,
  type HTMLAttributes,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { CellEditor } from './CellEditor.tsx';
import { edgesOf, rangeAt, type Position } from './range.ts';
import { useSheetEditing, type SheetContent } from './useSheetEditing.ts';
import './sheet.css';

export interface CellLook {
  readonly text: string;
  readonly className?: string;
  readonly title?: string;
  /** From 0 to 1. */
  readonly shade?: number;
}

export interface SheetColumn {
  readonly header: ReactNode;
  readonly width: number;
  readonly headerProps?: HTMLAttributes<HTMLElement>;
  /** Values to offer while a cell is edited. */
  readonly choices?: readonly string[];
}

/** A column that stays in place at one side and cannot be edited. */
export interface PinnedColumn extends SheetColumn {
  /** `isFirst` is true for the top row in sight, where a nested header must repeat its label. */
  look(row: number, isFirst: boolean): CellLook;
}

interface SheetProps extends Omit<SheetContent, 'columnCount'> {
  readonly label: string;
  readonly columns: readonly SheetColumn[];
  readonly before: readonly PinnedColumn[];
  readonly after?: readonly PinnedColumn[];
  readonly lookAt: (row: number, column: number) => CellLook;
}

const ROW_HEIGHT = 24;
const HEADER_HEIGHT = 28;

const widthOf = (columns: readonly SheetColumn[]): number => columns.reduce((sum, { width }) => sum + width, 0);

/** A grid that draws only the cells in sight, so its size does not matter. */
export function Sheet({ label, columns, before, after = [], lookAt, ...content }: SheetProps): ReactElement {
  const { rowCount, range, onRange, textAt } = content;
  const grid = useRef<HTMLDivElement>(null);
  const id = useId();
  const { draft, setDraft, commit, onKeyDown } = useSheetEditing(grid, { ...content, columnCount: columns.length });
  const [start, end] = [widthOf(before), widthOf(after)];
  const shared = { getScrollElement: () => grid.current, overscan: 2 };
  const rows = useVirtualizer({
    ...shared,
    count: rowCount,
    estimateSize: () => ROW_HEIGHT,
    paddingStart: HEADER_HEIGHT,
    scrollPaddingStart: HEADER_HEIGHT,
  });
  const across = useVirtualizer({
    ...shared,
    horizontal: true,
    count: columns.length,
    estimateSize: (i) => columns[i].width,
    paddingStart: start,
    scrollPaddingStart: start,
    scrollPaddingEnd: end,
  });
  const widths = columns.map(({ width }) => width).join();
  useEffect(() => across.measure(), [across, widths, start]);
  const { row: farRow, column: farColumn } = range.far;
  useEffect(() => {
    rows.scrollToIndex(farRow);
    across.scrollToIndex(farColumn);
  }, [rows, across, farRow, farColumn]);

  const { top, bottom, left, right } = edgesOf(range);
  const firstInSight = Math.ceil(((rows.scrollOffset ?? 0) - ROW_HEIGHT / 3) / ROW_HEIGHT);
  const rowStyle = { width: start + widthOf(columns) + end };
  const onPointer = (event: PointerEvent, position: Position): void => {
    if (event.buttons !== 1 || (draft && event.type !== 'pointerdown')) return;
    // Taking the focus first commits an open edit to the cell that it belongs to.
    if (event.type === 'pointerdown') grid.current!.focus();
    if (document.activeElement === grid.current)
      onRange(event.type === 'pointerdown' && !event.shiftKey ? rangeAt(position) : { ...range, far: position });
  };
  const pinned = (list: readonly PinnedColumn[], side: string, row?: number): ReactElement => (
    <div className={`sheet-pinned is-${side}`}>
      {list.map(({ width, header, headerProps, look }, i) => {
        if (row === undefined) return <HeaderCell key={i} style={{ width }} {...headerProps} children={header} />;
        const { text, className = '', title = text } = look(row, row === Math.max(0, firstInSight));
        return (
          <div
            key={i}
            role={side === 'before' ? 'rowheader' : 'gridcell'}
            className={`cell ${className}`}
            style={{ width }}
            title={title}
            children={<span>{text}</span>}
          />
        );
      })}
    </div>
  );
  const cell = (row: number, column: number, x: number): ReactElement => {
    const { text, className = '', title, shade } = lookAt(row, column);
    const isActive = row === range.active.row && column === range.active.column;
    const style = {
      left: x,
      width: columns[column].width,
      '--shade': shade && `${Math.round(shade * 42)}%`,
    } as CSSProperties;
    return (
      <div
        key={column}
        id={isActive ? id : undefined}
        role="gridcell"
        aria-colindex={before.length + column + 1}
        aria-selected={row >= top && row <= bottom && column >= left && column <= right}
        data-cell={`${row},${column}`}
        className={`cell is-free ${className} ${isActive ? 'is-active' : ''}`}
        style={style}
        title={title}
        onPointerDown={(event) => onPointer(event, { row, column })}
        onPointerEnter={(event) => onPointer(event, { row, column })}
        onDoubleClick={() => draft ?? setDraft({ text: textAt(row, column), isTyped: false })}
      >
        {isActive && draft ? (
          <CellEditor draft={draft} choices={columns[column].choices} onDraft={setDraft} onCommit={commit} />
        ) : (
          <span>{text}</span>
        )}
        {isActive && !draft && columns[column].choices && (
          <button
            className="cell-opener"
            tabIndex={-1}
            aria-label="Pick from a list"
            onClick={() => setDraft({ text: textAt(row, column), isTyped: false })}
            children="▾"
          />
        )}
      </div>
    );
  };
  const isActiveDrawn =
    rows.getVirtualIndexes().includes(range.active.row) && across.getVirtualIndexes().includes(range.active.column);
  return (
    <div
      ref={grid}
      className={`sheet ${content.isNumeric ? 'is-numeric' : ''}`}
      role="grid"
      aria-label={label}
      aria-rowcount={rowCount + 1}
      aria-colcount={before.length + columns.length + after.length}
      aria-multiselectable
      aria-activedescendant={isActiveDrawn ? id : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="rowgroup" style={{ ...rowStyle, height: HEADER_HEIGHT + rowCount * ROW_HEIGHT }}>
        <div role="row" aria-rowindex={1} className="sheet-row is-header" style={rowStyle}>
          {pinned(before, 'before')}
          {across.getVirtualItems().map(({ index, start: x }) => (
            <HeaderCell
              key={index}
              isFree
              style={{ left: x, width: columns[index].width }}
              {...columns[index].headerProps}
              children={columns[index].header}
            />
          ))}
          {pinned(after, 'after')}
        </div>
        {rows.getVirtualItems().map(({ index: row, start: y }) => (
          <div key={row} role="row" aria-rowindex={row + 2} className="sheet-row" style={{ ...rowStyle, top: y }}>
            {pinned(before, 'before', row)}
            {across.getVirtualItems().map(({ index, start: x }) => cell(row, index, x))}
            {pinned(after, 'after', row)}
          </div>
        ))}
      </div>
    </div>
  );
}

function HeaderCell({ isFree, children, ...rest }: HTMLAttributes<HTMLElement> & { isFree?: boolean }): ReactElement {
  return (
    <div role="columnheader" className={isFree ? 'cell is-free' : 'cell'} {...rest}>
      {typeof children === 'string' ? <span title={children}>{children}</span> : children}
    </div>
  );
}
