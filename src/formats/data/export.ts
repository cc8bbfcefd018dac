import { cellsOf } from '../../data/column.ts';
import { columnIn } from '../../data/table.ts';
import { editableRows } from '../../model/cpd.ts';
import { cpdKindOf } from '../../model/cpds/kinds.ts';
import type { Id, Model } from '../../model/model.ts';
import { isExist, isHidden, isProbabilistic, schemaOf } from '../../model/schema.ts';
import { writeCsv } from './csv.ts';

export interface Prediction {
  readonly state: number;
  readonly probability: number;
}

/** With `predict`, an empty cell gets its most probable value, and a further column holds that value's probability. */
export function tableCsv(
  model: Model,
  classId: Id,
  predict?: (attribute: Id, row: number) => Prediction | undefined,
): string {
  const table = model.tables[classId];
  const columns = schemaOf(model)
    .columnsOf(classId)
    .flatMap(({ id, name, attribute }): (readonly (string | number)[])[] => {
      if (!(id in table.columns) && (isExist(attribute) || (isHidden(attribute) && !predict))) return [];
      const cells = cellsOf(columnIn(table, id));
      if (!predict || !attribute || !isProbabilistic(attribute)) return [[name, ...cells]];
      const predictions = cells.map((_, row) => predict(id, row));
      return [
        [name, ...predictions.map((prediction, row) => (prediction ? attribute.states[prediction.state] : cells[row]))],
        [`${name} (probability if predicted)`, ...predictions.map((prediction) => prediction?.probability ?? '')],
      ];
    });
  return writeCsv(Array.from({ length: table.rowCount + 1 }, (_, row) => columns.map((cells) => cells[row])));
}

/** A line for each number in each CPD; where it has parameters, for each of those. */
export function cpdsCsv(model: Model): string {
  const schema = schemaOf(model);
  const lines = model.attributes.filter(isProbabilistic).flatMap((attribute) => {
    const { id, states, cpd } = attribute;
    const labels = schema
      .dependenciesOf(id)
      .map((dependency) =>
        schema.columnStates(dependency).map((state) => `${schema.fullName(dependency.parent)} = ${state}`),
      );
    const { layout } = cpdKindOf(cpd);
    return Array.from(editableRows(schema, attribute), (p, cell) => [
      schema.fullName(id),
      layout.name(labels, Math.floor(cell / states.length)),
      states[cell % states.length],
      p,
    ]);
  });
  return writeCsv([['attribute', 'given', 'state', 'probability'], ...lines]);
}

/** Each attribute's numbers run object after object. */
export function posteriorsCsv(
  model: Model,
  beliefs: Readonly<Record<Id, { probabilities: Float64Array; standardErrors?: Float64Array }>>,
  objects: Readonly<Record<Id, { keys: readonly string[] }>>,
): string {
  const schema = schemaOf(model);
  const lines = model.attributes.filter(isProbabilistic).flatMap(({ id, classId, states }) => {
    const { probabilities, standardErrors } = beliefs[id];
    return Array.from(probabilities, (p, cell) => {
      const name = schema.groundName(id, classId ? objects[classId].keys[Math.floor(cell / states.length)] : null);
      return [name, states[cell % states.length], p, ...(standardErrors ? [standardErrors[cell]] : [])];
    });
  });
  return writeCsv([['variable', 'state', 'probability', 'standard error'].slice(0, lines[0]?.length), ...lines]);
}
