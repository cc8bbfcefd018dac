export interface Position {
  readonly row: number;
  readonly column: number;
}

/** The active cell, and the corner opposite it. */
export interface Range {
  readonly active: Position;
  readonly far: Position;
}

export interface Change extends Position {
  readonly text: string;
}

export const rangeAt = (position: Position): Range => ({ active: position, far: position });
export const FIRST_CELL = rangeAt({ row: 0, column: 0 });

export function edgesOf({ active, far }: Range): { top: number; bottom: number; left: number; right: number } {
  return {
    top: Math.min(active.row, far.row),
    bottom: Math.max(active.row, far.row),
    left: Math.min(active.column, far.column),
    right: Math.max(active.column, far.column),
  };
}

export function mapRange<Item>(range: Range, make: (row: number, column: number) => Item): Item[][] {
  const { top, bottom, left, right } = edgesOf(range);
  return Array.from({ length: bottom - top + 1 }, (_, down) =>
    Array.from({ length: right - left + 1 }, (__, across) => make(top + down, left + across)),
  );
}

export function clamped({ row, column }: Position, rows: number, columns: number): Position {
  return { row: Math.max(0, Math.min(rows - 1, row)), column: Math.max(0, Math.min(columns - 1, column)) };
}

/** The range's top row copied into the rows below it; for a single row, the one above copied into it. */
export function fillDown(range: Range, textAt: (row: number, column: number) => string): Change[] {
  const { top, bottom } = edgesOf(range);
  const source = top === bottom ? Math.max(0, top - 1) : top;
  return mapRange(range, (row, column) => ({ row, column, text: textAt(source, column) })).flat();
}

/** A block goes in at the range's corner, and is repeated if it divides the range evenly, as in a spreadsheet. */
export function pasted(range: Range, block: readonly (readonly string[])[]): Change[] {
  const { top, bottom, left, right } = edgesOf(range);
  const width = block.reduce((most, row) => Math.max(most, row.length), 0);
  const repeats = (bottom - top + 1) % block.length === 0 && (right - left + 1) % width === 0;
  const far = repeats ? { row: bottom, column: right } : { row: top + block.length - 1, column: left + width - 1 };
  const target = { active: { row: top, column: left }, far };
  return mapRange(target, (row, column) => ({
    row,
    column,
    text: block[(row - top) % block.length][(column - left) % width] ?? '',
  })).flat();
}

const PAGE = 10;

/** Where a key leads from a cell. The result may lie outside the sheet. */
export function positionAfter(key: string, hasModifier: boolean, { row, column }: Position): Position | undefined {
  const step = hasModifier ? Infinity : 1;
  const moves: Record<string, readonly [number, number]> = {
    ArrowUp: [-step, 0],
    ArrowDown: [step, 0],
    ArrowLeft: [0, -step],
    ArrowRight: [0, step],
    PageUp: [-PAGE, 0],
    PageDown: [PAGE, 0],
    Home: [hasModifier ? -Infinity : 0, -Infinity],
    End: [hasModifier ? Infinity : 0, Infinity],
  };
  return Object.hasOwn(moves, key) ? { row: row + moves[key][0], column: column + moves[key][1] } : undefined;
}
