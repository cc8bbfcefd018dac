import { EyeOff, Plus } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactElement } from 'react';
import { cellAt } from '../../data/column.ts';
import { NO_ROWS } from '../../data/table.ts';
import { stateMatcher, UNKNOWN, UNOBSERVED } from '../../model/cells.ts';
import { addRow, removeRows, setCells, withoutSampleFindings } from '../../model/edits/data.ts';
import { findingOn, retract, setFinding } from '../../model/edits/findings.ts';
import type { Model, ModelClass, Subject } from '../../model/model.ts';
import { formatPercent } from '../../model/numbers.ts';
import { isChance, isExist, isProbabilistic, isUncertain, schemaOf, statesOf } from '../../model/schema.ts';
import { predictor } from '../../reasoner/views/predictions.ts';
import { useAnswer } from '../../store/answer.ts';
import { edit, tryEdit } from '../../store/document.ts';
import { show, useView } from '../../store/view.ts';
import { widthFor } from '../cpd-grid/headers.tsx';
import { clamped, edgesOf, FIRST_CELL, rangeAt, type Change } from '../sheet/range.ts';
import { Sheet, type CellLook } from '../sheet/Sheet.tsx';

const focusSheet = (): void => document.querySelector<HTMLElement>('.data-view .sheet')?.focus();

export function DataTable({ model, modelClass }: { model: Model; modelClass: ModelClass }): ReactElement {
  const { id, name } = modelClass;
  const schema = schemaOf(model);
  const { beliefs, isCurrent, objects, problems } = useAnswer();
  const [wanted, setRange] = useState(FIRST_CELL);
  const goal = useView(({ cell }) => (cell?.owner === id ? cell : null));
  useEffect(() => {
    if (!goal) return;
    setRange(rangeAt(goal));
    show({ cell: null });
    focusSheet();
  }, [goal]);

  const samples = model.tables[id] ? undefined : objects[id]?.samples;
  const table = model.tables[id] ?? samples ?? NO_ROWS;
  const columns = useMemo(() => schema.columnsOf(id), [schema, id]);
  const matchers = useMemo(
    () =>
      columns.map(({ attribute }) => (attribute && isProbabilistic(attribute) ? stateMatcher(attribute) : undefined)),
    [columns],
  );
  const known = objects[id];
  const predict = useMemo(
    () => (beliefs && isCurrent && known ? predictor(beliefs, known) : undefined),
    [beliefs, isCurrent, known],
  );
  const faults = useMemo(
    () =>
      new Map(
        problems.flatMap(({ subject, cell, message }) =>
          subject === id && cell ? [[`${cell.row} ${cell.column}`, message]] : [],
        ),
      ),
    [problems, id],
  );
  // An empty row at the end takes new objects.
  const rowCount = table.rowCount + 1;
  const range = {
    active: clamped(wanted.active, rowCount, columns.length),
    far: clamped(wanted.far, rowCount, columns.length),
  };

  const textAt = (row: number, column: number): string => {
    const { id, attribute } = columns[column];
    if (row >= table.rowCount) return '';
    return table.columns[id] ? cellAt(table.columns[id], row) : isExist(attribute) ? '1' : '';
  };
  const subjectAt = (row: number, column: number): Subject => ({
    attribute: columns[column].id,
    object: known?.keys[known.rows ? known.rows.indexOf(row) : row] ?? '',
  });
  const lookAt = (row: number, column: number): CellLook => {
    if (row === table.rowCount) return { text: '' };
    const text = textAt(row, column);
    const state = matchers[column]?.(text);
    const fault = faults.get(`${row} ${columns[column].id}`);
    if (fault || state === UNKNOWN) return { text, className: 'is-bad', title: fault ?? 'This is none of the states.' };
    if (state === undefined) return { text, className: samples ? 'is-made-up' : '' };
    if (state !== UNOBSERVED) {
      const finding = model.findings.length > 0 && findingOn(model.findings, subjectAt(row, column));
      return finding
        ? {
            text,
            className: 'is-ignored',
            title: finding.kind === 'ignore' ? 'Ignored' : 'A finding overrides this cell',
          }
        : { text };
    }
    const guess = predict?.(columns[column].id, row);
    if (!guess) return { text, className: 'is-faint' };
    return {
      text: `${statesOf(columns[column].attribute)[guess.state]} ${formatPercent(guess.probability)}`,
      className: samples ? 'is-made-up' : 'is-guess',
      title: 'This cell is empty. Shown is its most probable value.',
    };
  };
  const onChange = (changes: readonly Change[]): string | undefined => {
    // What is typed over samples starts the real table, which takes nothing from them.
    const real = model.tables[id]?.rowCount ?? 0;
    const written = new Set(changes.filter(({ text }) => text.trim() !== '').map(({ row }) => row));
    const kept = changes.filter(({ row }) => row < real || written.has(row));
    if (kept.length === 0) return undefined;
    const first = samples ? kept[0].row : 0;
    // The selection follows its row to the top, once the key that ended the edit has moved it.
    if (first > 0) queueMicrotask(() => setRange(({ active }) => rangeAt({ ...active, row: active.row - first })));
    const cells = kept.map(({ row, column, text }) => ({
      row: row - first,
      column: columns[column].id,
      text: text.trim(),
    }));
    return tryEdit('Change data', (current, say) => withoutSampleFindings(current, setCells(current, id, cells), say));
  };

  const { top } = edgesOf(range);
  const bottom = Math.max(top, Math.min(edgesOf(range).bottom, table.rowCount - 1));
  const { row: activeRow, column: activeColumn } = range.active;
  const canIgnore = activeRow < table.rowCount && matchers[activeColumn] !== undefined;
  const ignoring = (label: string, subject: Subject): ReactElement => {
    const isIgnored =
      canIgnore &&
      model.findings.some(
        (other) => other.kind === 'ignore' && other.attribute === subject.attribute && other.object === subject.object,
      );
    const toggle = (): boolean =>
      edit(label, (current) =>
        isIgnored ? retract(current, { ...subject, kind: 'ignore' }) : setFinding(current, subject, { kind: 'ignore' }),
      );
    return (
      <button
        className="quiet"
        disabled={!canIgnore}
        aria-pressed={isIgnored}
        title="See what the model would predict without it"
        onClick={toggle}
      >
        <EyeOff /> {label}
      </button>
    );
  };
  const add = (): void => {
    if (edit('Add a row', (current, say) => withoutSampleFindings(current, addRow(current, id), say)))
      setRange(rangeAt({ row: model.tables[id]?.rowCount ?? 0, column: 0 }));
    focusSheet();
  };
  if (columns.length === 0) return <p className="empty">Link {name} to its entities first.</p>;
  return (
    <>
      <div className="toolbar">
        <button className="quiet" onClick={add}>
          <Plus /> Add a row
        </button>
        <button
          className="quiet"
          disabled={top >= (model.tables[id]?.rowCount ?? 0)}
          onClick={() => edit('Delete rows', (current) => removeRows(current, id, top, bottom - top + 1))}
        >
          Delete {top === bottom ? 'the row' : `${bottom - top + 1} rows`}
        </button>
        {ignoring('Ignore the cell', subjectAt(activeRow, activeColumn))}
        {ignoring('Ignore the column', { attribute: columns[activeColumn].id, object: null })}
        <span className="grow" />
        <span className="hint clip">
          {samples
            ? 'Samples, until you type or paste.'
            : isUncertain(modelClass)
              ? 'Pairs with no row are unknown.'
              : 'Grey cells are predictions.'}
        </span>
      </div>
      <Sheet
        label={`Data of ${name}`}
        rowCount={rowCount}
        before={[
          {
            header: 'Row',
            width: widthFor([samples ? 'sample' : String(table.rowCount)], 48, 24),
            look: (row) => ({
              text: row === table.rowCount ? 'new' : samples ? 'sample' : String(row + 1),
              className: 'is-faint',
            }),
          },
        ]}
        columns={columns.map((column) => ({
          header: column.name,
          width: widthFor([column.name, ...statesOf(column.attribute).map((state) => `${state} 100.0%`)], 110, 34),
          choices: column.target
            ? model.tables[column.target.id] && objects[column.target.id]?.keys
            : isChance(column.attribute) && !column.attribute.ticks
              ? column.attribute.states
              : undefined,
        }))}
        grows
        {...{ range, textAt, lookAt, onChange }}
        onRange={setRange}
      />
    </>
  );
}
