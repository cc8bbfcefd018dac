import { ListFilter } from 'lucide-react';
import type { Dependency, Id } from '../../model/model.ts';
import { titleOf, type Schema } from '../../model/schema.ts';
import { printAggregator } from '../../model/syntax.ts';
import { reorderable } from '../common/reordering.ts';
import type { PinnedColumn } from '../sheet/Sheet.tsx';

/** For a dependency, the one state of its column whose rows are shown. */
export type Filters = Readonly<Record<Id, number | undefined>>;

export const widthFor = (texts: readonly string[], least: number, extra = 20): number =>
  Math.min(190, Math.max(least, Math.ceil(extra + 7.2 * texts.reduce((most, text) => Math.max(most, text.length), 0))));

function parentTitle(schema: Schema, { parent, parentRole, aggregator, name, child }: Dependency): string {
  const attribute = schema.probabilistic(parent);
  const hasTwin = schema.dependenciesOf(child).filter((other) => other.parent === parent).length > 1;
  const title = `${titleOf(attribute)}${hasTwin && (name || parentRole) ? ` (${name || parentRole})` : ''}`;
  return aggregator ? `${printAggregator(aggregator, attribute, String)} ${title}` : title;
}

/** The rows that pass the filters, without listing them: a table can have hundreds of thousands. */
export function shownRows(
  schema: Schema,
  parents: readonly Dependency[],
  filters: Filters,
): {
  count: number;
  stateOf(row: number, parent: number): number;
  rowOf(row: number): number;
  runOf(parent: number): number;
} {
  const sizes = parents.map((dependency) => schema.columnStates(dependency).length);
  const fixed = parents.map(({ id }, i) => ((filters[id] ?? Infinity) < sizes[i] ? filters[id] : undefined));
  const runOf = (parent: number): number =>
    sizes.reduce((run, size, i) => (i > parent && fixed[i] === undefined ? run * size : run), 1);
  const stateOf = (row: number, parent: number): number =>
    fixed[parent] ?? Math.floor(row / runOf(parent)) % sizes[parent];
  return {
    count: runOf(-1),
    stateOf,
    runOf,
    rowOf: (row) => sizes.reduce((index, size, parent) => index * size + stateOf(row, parent), 0),
  };
}

/** Nested headers: each parent's state is written once for the run of rows that it holds for. */
export function parentColumns(
  schema: Schema,
  parents: readonly Dependency[],
  filters: Filters,
  onFilter: (filters: Filters) => void,
  onMove?: (from: number, to: number) => void,
): PinnedColumn[] {
  const { stateOf, runOf } = shownRows(schema, parents, filters);
  return parents.map((dependency, position) => {
    const states = schema.columnStates(dependency);
    const title = parentTitle(schema, dependency);
    const run = runOf(position);
    const header = (
      <>
        <span title={`${title}. Drag to reorder the parents.`}>{title}</span>
        <label className={`cell-filter ${filters[dependency.id] === undefined ? '' : 'is-on'}`}>
          <ListFilter />
          <select
            aria-label={`Filter by ${title}`}
            value={filters[dependency.id] ?? ''}
            onChange={({ target }) =>
              onFilter({ ...filters, [dependency.id]: target.value === '' ? undefined : Number(target.value) })
            }
          >
            <option value="">All states</option>
            {states.map((state, i) => (
              <option key={i} value={i}>
                {state}
              </option>
            ))}
          </select>
        </label>
      </>
    );
    return {
      header,
      // Many parents must leave room for the numbers.
      width: Math.min(Math.max(widthFor([title], 72, 40), widthFor(states, 72)), Math.max(64, 600 / parents.length)),
      headerProps: onMove && reorderable('parents', position, onMove),
      look: (row, isFirst) => ({
        text: states[stateOf(row, position)],
        className: `${row % run === 0 || isFirst ? '' : 'is-repeat'} ${row % run < run - 1 ? 'is-run' : ''}`,
      }),
    };
  });
}

/** A noisy-MAX has a row for each state of each parent, and one for the leak. */
export function causeColumns(
  schema: Schema,
  parents: readonly Dependency[],
): { columns: PinnedColumn[]; count: number } {
  const causes = parents.flatMap((dependency) =>
    schema
      .columnStates(dependency)
      .map((state, i, all) => ({ title: parentTitle(schema, dependency), state, i, isLast: i === all.length - 1 })),
  );
  causes.push({ title: 'Leak', state: 'other causes', i: 0, isLast: true });
  const columns: PinnedColumn[] = [
    {
      header: 'Cause',
      width: widthFor(
        causes.map(({ title }) => title),
        90,
      ),
      look: (row, isFirst) => ({
        text: causes[row].title,
        className: `${causes[row].i === 0 || isFirst ? '' : 'is-repeat'} ${causes[row].isLast ? '' : 'is-run'}`,
      }),
    },
    {
      header: 'Alone, when',
      width: widthFor(
        causes.map(({ state }) => state),
        100,
      ),
      look: (row) => ({ text: causes[row].state }),
    },
  ];
  return { columns, count: causes.length };
}
