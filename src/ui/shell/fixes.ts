import { findRow } from '../../data/column.ts';
import { columnIn } from '../../data/table.ts';
import { isBlank } from '../../model/cells.ts';
import { addNamedObjects, startLinks } from '../../model/edits/data.ts';
import { normalise } from '../../model/edits/cpds.ts';
import { patchDependency, proposedAggregator } from '../../model/edits/dependencies.ts';
import type { Id } from '../../model/model.ts';
import { pathOf } from '../../model/paths.ts';
import type { Problem } from '../../model/problems.ts';
import { isUncertain, schemaOf } from '../../model/schema.ts';
import { unfilledRows } from '../../model/unfilled.ts';
import { currentModel, edit } from '../../store/document.ts';
import { show, switchView } from '../../store/view.ts';
import { goTo } from '../canvas/control.ts';

export interface Fix {
  readonly label: string;
  apply(id: Id): void;
}

const FIXES: Record<NonNullable<Problem['fix']>, Fix> = {
  'add-aggregator': {
    label: 'Add an aggregator',
    apply(id) {
      const schema = schemaOf(currentModel());
      const aggregator = proposedAggregator(schema.probabilistic(schema.dependencyById.get(id)!.parent));
      edit('Add an aggregator', (model, say) => patchDependency(model, id, { aggregator }, say));
      inspect(id);
    },
  },
  'allow-no-parent': {
    label: 'Allow no parent',
    apply: (id) =>
      edit('Allow no parent', (model, say) => {
        say('The table has new rows for "(none)", which are yours to fill.');
        return patchDependency(model, id, { isOptional: true }, say);
      }),
  },
  'pick-path': { label: 'Pick a path', apply: inspect },
  normalise: { label: 'Normalise', apply: (id) => edit('Normalise', (model) => normalise(model, id)) },
  'fill-table': {
    label: 'Fill it in',
    apply(id) {
      const { cpd } = schemaOf(currentModel()).chance(id);
      inspect(id);
      show({ cell: { owner: id, row: (cpd && unfilledRows(cpd)[0]) ?? 0, column: 0 } });
    },
  },
  'add-rows': { label: 'Add rows', apply: (id) => showCell(id, 0) },
  'add-named': { label: 'Add them', apply: (id) => edit('Add rows', (model) => addNamedObjects(model, id)) },
  'add-links': { label: 'Add the links', apply: addLinks },
};

/** What the buttons beside a problem do to its subject. */
export function fixesFor({ subject, fix, cell }: Problem): Fix[] {
  if (!fix) return [{ label: 'Show', apply: (id) => (cell ? showCell(id, cell.row, cell.column) : inspect(id)) }];
  const schema = schemaOf(currentModel());
  const dependency = fix === 'allow-no-parent' ? schema.dependencyById.get(subject!) : undefined;
  const holder = dependency && pathOf(schema, dependency)?.[0]?.holder;
  if (!holder || !currentModel().tables[holder] || isUncertain(schema.class(holder))) return [FIXES[fix]];
  return [{ ...FIXES['add-links'], apply: () => addLinks(holder) }, FIXES[fix]];
}

function inspect(id: Id): void {
  show({ panel: 'Inspector' });
  goTo(id);
}

function showCell(classId: Id, row: number, column?: Id): void {
  const position = schemaOf(currentModel())
    .columnsOf(classId)
    .findIndex(({ id }) => id === column);
  switchView('Data');
  show({ dataClass: classId, cell: { owner: classId, row, column: Math.max(0, position) } });
}

/** Goes to the first cell that waits for a key, or else to a new row. */
function addLinks(classId: Id): void {
  edit('Add rows', (model) => startLinks(model, classId));
  const model = currentModel();
  const table = model.tables[classId];
  const links = schemaOf(model)
    .columnsOf(classId)
    .filter(({ target }) => target);
  const firstBlank = (id: Id): number => findRow(columnIn(table, id), isBlank);
  const gap = table && links.find(({ id }) => firstBlank(id) >= 0);
  showCell(classId, gap ? firstBlank(gap.id) : (table?.rowCount ?? 0), (gap ?? links[0])?.id);
}
