import { InputError } from '../../engine/error.ts';
import type { Model } from '../../model/model.ts';

export function withData(model: Model): Model {
  if (Object.keys(model.tables).length === 0) throw new InputError('The model has no data to export.');
  return model;
}
