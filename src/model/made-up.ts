import { listOf } from '../engine/error.ts';
import { missingData, sampleClasses } from './missing-data.ts';
import type { Model } from './model.ts';
import { isChance, schemaOf } from './schema.ts';
import { unfilledRows } from './unfilled.ts';

// What to tell of an export, whose format has no mark for what is made up.

export function madeUpRows(model: Model): string[] {
  const names = model.attributes
    .filter((attribute) => isChance(attribute) && (!attribute.cpd || unfilledRows(attribute.cpd).length > 0))
    .map(({ id }) => schemaOf(model).fullName(id));
  return names.length > 0
    ? [`Rows of ${listOf(names, 10)} are unfilled. Made-up numbers stand in, and this file cannot mark them.`]
    : [];
}

export function madeUpObjects(model: Model): string[] {
  const names = [...sampleClasses(model)].map((id) => schemaOf(model).class(id).name);
  return [
    ...(names.length > 0 ? [`The objects of ${listOf(names, 10)} are samples, and this file cannot mark them.`] : []),
    ...missingData(model).map(({ message }) => message),
  ];
}
