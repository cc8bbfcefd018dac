import { cpdKindOf } from './cpds/kinds.ts';
import type { Id, Model } from './model.ts';
import { isChance, schemaOf } from './schema.ts';

/**
 * Each dependency's strength of influence, from 0 to 1: the largest total variation distance that changing this parent
 * makes between rows of the child's CPD, averaged over the other parents' states. It does not depend on the findings.
 */
export function strengthsOf(model: Model): Map<Id, number> {
  const schema = schemaOf(model);
  return new Map(
    model.attributes.filter(isChance).flatMap(({ id, cpd }) => {
      const shape = schema.shapeOf(id);
      return cpdKindOf(cpd)
        .strengths(cpd, shape)
        .map((strength, i) => [shape.columns[i].id, strength]);
    }),
  );
}
