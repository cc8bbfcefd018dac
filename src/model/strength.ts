import { effectRows, normalisedRows } from './cpd.ts';
import type { Id, Model } from './model.ts';
import { isChance, schemaOf } from './schema.ts';

/**
 * Each dependency's strength of influence, from 0 to 1: the largest total variation distance that changing this parent
 * makes between rows of the child's CPD, averaged over the other parents' states. It does not depend on the findings.
 */
export function strengthsOf(model: Model): Map<Id, number> {
  const schema = schemaOf(model);
  const strengths = new Map<Id, number>();
  for (const { id, cpd, states } of model.attributes.filter(isChance)) {
    const width = states.length;
    const table = cpd?.kind === 'table' ? normalisedRows(cpd.values, width) : undefined;
    const sizes = schema.columnSizes(id);
    schema.dependenciesOf(id).forEach((dependency, position) => {
      if (!table)
        return void strengths.set(
          dependency.id,
          cpd?.kind === 'noisyMax' ? widestGap(effectRows(cpd, dependency.id)) : 0,
        );
      const stride = sizes.slice(position + 1).reduce((product, size) => product * size, width);
      const contexts = table.length / width / sizes[position];
      let total = 0;
      for (let block = 0; block < table.length; block += stride * sizes[position]) {
        for (let start = block; start < block + stride; start += width) {
          total += widestGap(
            Array.from({ length: sizes[position] }, (_, state) =>
              table.subarray(start + state * stride, start + state * stride + width),
            ),
          );
        }
      }
      strengths.set(dependency.id, total / contexts);
    });
  }
  return strengths;
}

function widestGap(rows: readonly Float64Array[]): number {
  let widest = 0;
  for (let i = 1; i < rows.length; i++) {
    for (let j = 0; j < i && widest < 1; j++) {
      let gap = 0;
      for (let state = 0; state < rows[i].length; state++) gap += Math.abs(rows[i][state] - rows[j][state]) / 2;
      widest = Math.max(widest, gap);
    }
  }
  return widest;
}
