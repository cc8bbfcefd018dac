import { useEffect, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { labelMatcher } from '../../model/cells.ts';
import type { ChanceAttribute, Dependency } from '../../model/model.ts';
import { formatNumber, parseProbability } from '../../model/numbers.ts';
import { oneHot, rowsWhere } from '../../model/rows.ts';
import { titleOf, type Schema } from '../../model/schema.ts';
import { complain } from '../../store/notices.ts';
import { usePreferences } from '../../store/preferences.ts';
import { show, useView } from '../../store/view.ts';
import { reorderable } from '../common/reordering.ts';
import { clamped, edgesOf, fillDown, FIRST_CELL, rangeAt, type Change } from '../sheet/range.ts';
import { Sheet, type PinnedColumn } from '../sheet/Sheet.tsx';
import { parentColumns, shownRows, widthFor, type Filters } from './headers.tsx';
import { casesColumn, sumColumn, unfilledColumn } from './row-notes.tsx';
import { applyToRows, complementRow, randomRow, uniformRow, type RowOperation } from './operations.ts';

export interface GridStyle {
  /** Each row is edited as the one state that it gives. */
  readonly isByOutcome?: boolean;
  /** The headers of rows that are not those of the table. */
  ownRows?(schema: Schema, parents: readonly Dependency[]): { columns: PinnedColumn[]; count: number };
}

interface CpdGridProps {
  readonly schema: Schema;
  readonly attribute: ChanceAttribute;
  readonly parents: readonly Dependency[];
  readonly style?: GridStyle;
  readonly values: Float64Array;
  readonly cases?: Float64Array;
  readonly isUnfilled?: (row: number) => boolean;
  /** `rows` are those that the user has just given or accepted. */
  readonly onValues: (label: string, values: Float64Array, rows: readonly number[]) => string | undefined;
  readonly onNormalise: () => void;
  readonly onMoveParent?: (from: number, to: number) => void;
  readonly onMoveState?: (from: number, to: number) => void;
  /** The start of the toolbar. */
  readonly children: ReactNode;
}

const OPERATIONS: readonly (readonly [string, string, RowOperation])[] = [
  ['Complement', 'Give the selected cells what their rows lack of 1', complementRow],
  ['Uniform', 'Make the selected rows uniform', uniformRow],
  ['Random', 'Fill the selected rows at random', randomRow],
];

export function CpdGrid({
  schema,
  attribute,
  parents,
  style: { isByOutcome, ownRows } = {},
  values,
  cases,
  isUnfilled,
  onValues,
  onNormalise,
  onMoveParent,
  onMoveState,
  children,
}: CpdGridProps): ReactElement {
  const { id, states } = attribute;
  const width = states.length;
  const [filters, setFilters] = useState<Filters>({});
  const [wanted, setRange] = useState(FIRST_CELL);
  const shades = usePreferences(({ shadesCells }) => shadesCells);
  const goal = useView(({ cell }) => (cell?.owner === id ? cell : null));
  useEffect(() => {
    if (!goal) return;
    setFilters({});
    setRange(rangeAt(goal));
    show({ cell: null });
    document.querySelector<HTMLElement>('.dock .sheet')?.focus();
  }, [goal]);

  const own = ownRows?.(schema, parents);
  const { count, rowOf } = own
    ? { count: own.count, rowOf: (row: number) => row }
    : shownRows(schema, parents, filters);
  const columnCount = isByOutcome ? 1 : width;
  const range = { active: clamped(wanted.active, count, columnCount), far: clamped(wanted.far, count, columnCount) };
  const outcomeOf = (row: number): string => states[values.indexOf(1, rowOf(row) * width) % width];
  const valueAt = (row: number, column: number): number => values[rowOf(row) * width + column];
  const textAt = (row: number, column: number): string => (isByOutcome ? outcomeOf(row) : String(valueAt(row, column)));

  const onChange = (changes: readonly Change[]): string | undefined => {
    const next = values.slice();
    const match = labelMatcher(states);
    for (const { row, column, text } of changes) {
      const value = isByOutcome ? match(text) : text.trim() === '' ? 0 : parseProbability(text);
      if (isByOutcome && value < 0) return `"${text}" is no state of ${attribute.name}.`;
      if (Number.isNaN(value))
        return `"${text}" is no probability. Give a number from 0 to 1, such as 0.25, 25% or 1/4.`;
      if (isByOutcome) next.set(oneHot(width, value), rowOf(row) * width);
      else next[rowOf(row) * width + column] = value;
    }
    return onValues(
      'Change probabilities',
      next,
      changes.map(({ row }) => rowOf(row)),
    );
  };
  const report = (refusal: string | undefined): void => void (refusal && complain(refusal));
  const { top, bottom, left, right } = edgesOf(range);
  const selectedRows = (): number[] => Array.from({ length: bottom - top + 1 }, (_, i) => rowOf(top + i));
  const operate = (label: string, operation: RowOperation): void => {
    const rows = selectedRows();
    report(
      onValues(
        label,
        applyToRows(values, width, rows, (row) => operation(row, left, right)),
        rows,
      ),
    );
  };

  const unfilled = useMemo(
    () => (isUnfilled ? rowsWhere(values.length / width, isUnfilled) : []),
    [isUnfilled, values, width],
  );
  const accept = (): void => report(onValues('Accept unfilled rows', values, unfilled));
  const notes = [
    ...(isByOutcome ? [] : [sumColumn(values, width, rowOf)]),
    ...(cases ? [casesColumn(cases, rowOf)] : []),
    ...(unfilled.length > 0 ? [unfilledColumn((row) => isUnfilled!(rowOf(row)), accept)] : []),
  ];
  const stateColumns = states.map((state, i) => ({
    header: state,
    width: widthFor([state], 84),
    headerProps: onMoveState && reorderable('states', i, onMoveState),
  }));
  return (
    <>
      <div className="toolbar">
        {children}
        <span className="grow" />
        {!isByOutcome && (
          <button className="quiet" title="Scale every row to sum to 1" onClick={onNormalise}>
            Normalise
          </button>
        )}
        {(isByOutcome ? [] : OPERATIONS).map(([label, title, operation]) => (
          <button key={label} className="quiet" title={title} onClick={() => operate(label, operation)}>
            {label}
          </button>
        ))}
        <button
          className="quiet"
          title="Copy the top row of the selection into the rows below"
          onClick={() => report(onChange(fillDown(range, textAt)))}
        >
          Fill down
        </button>
        <button
          className="quiet"
          title="Shade each cell by its value"
          aria-pressed={shades}
          onClick={() => usePreferences.setState({ shadesCells: !shades })}
        >
          Shade
        </button>
      </div>
      <Sheet
        label={`Probabilities of ${attribute.name}`}
        rowCount={count}
        before={own?.columns ?? parentColumns(schema, parents, filters, setFilters, onMoveParent)}
        columns={
          isByOutcome
            ? [{ header: titleOf(attribute), width: widthFor([...states, titleOf(attribute)], 120), choices: states }]
            : stateColumns
        }
        after={notes}
        isNumeric={!isByOutcome}
        range={range}
        onRange={setRange}
        textAt={textAt}
        lookAt={(row, column) => {
          const text = isByOutcome ? outcomeOf(row) : formatNumber(valueAt(row, column), 5);
          if (isUnfilled?.(rowOf(row))) return { text, className: 'is-made-up' };
          return { text, shade: shades && !isByOutcome ? Math.min(1, valueAt(row, column)) : 0 };
        }}
        onChange={onChange}
      />
    </>
  );
}
