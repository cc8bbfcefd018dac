import type { Prediction } from '../../formats/data/export.ts';
import type { Id } from '../../model/model.ts';
import type { Beliefs, ClassObjects } from './beliefs.ts';
import { posteriorOf } from './revision.ts';

/** Gives the most probable state of a table's cell, if that cell is empty. */
export function predictor(
  beliefs: Beliefs,
  { keys, rows }: ClassObjects,
): (attribute: Id, row: number) => Prediction | undefined {
  const objectOfRow =
    rows && new Map([...rows.entries()].flatMap(([object, row]) => (row < 0 ? [] : [[row, object] as const])));
  return (attribute, row) => {
    const object = objectOfRow ? objectOfRow.get(row) : row;
    const known = beliefs.attributes[attribute];
    if (!known || object === undefined || object >= keys.length || known.data[object] >= 0) return undefined;
    const posterior = posteriorOf(known, object);
    if (!posterior) return undefined;
    const probability = posterior.reduce((most, p) => Math.max(most, p));
    return { state: posterior.indexOf(probability), probability };
  };
}
