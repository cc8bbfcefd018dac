import { quoteDot } from '../../engine/elimination/clique-graph.ts';
import type { Attribute, Model } from '../../model/model.ts';
import { isProbabilistic, isUncertain, schemaOf, titleOf } from '../../model/schema.ts';
import { printAggregator } from '../../model/syntax.ts';

/** The class diagram for Graphviz: a cluster per class, and an arrow per dependency. */
export function writeDot(model: Model): string {
  const schema = schemaOf(model);
  const idOf = (id: string): string => quoteDot(schema.fullName(id));
  const nodes = (attributes: readonly Attribute[], indent: string): string[] =>
    attributes
      .filter(isProbabilistic)
      .map((attribute) => `${indent}${idOf(attribute.id)} [label=${quoteDot(titleOf(attribute))}];`);
  const clusters = model.classes.flatMap((modelClass, number) => {
    const ends = modelClass.ends.map(({ entity }) => schema.class(entity).name).join(', ');
    const style = isUncertain(modelClass) ? 'dashed' : modelClass.kind === 'entity' ? 'solid' : 'rounded';
    const members = nodes(schema.attributesOf(modelClass.id), '    ');
    // Graphviz does not draw an empty cluster.
    const content = members.length > 0 ? members : [`    "empty class ${number}" [style=invis];`];
    return [
      `  subgraph cluster_${number} {`,
      `    label=${quoteDot(titleOf(modelClass) + (ends && ` (${ends})`))}; style=${style};`,
      ...content,
      '  }',
    ];
  });
  const arrows = model.dependencies.map(({ parent, child, aggregator }) => {
    const label = aggregator
      ? ` [label=${quoteDot(printAggregator(aggregator, schema.probabilistic(parent), String))}]`
      : '';
    return `  ${idOf(parent)} -> ${idOf(child)}${label};`;
  });
  return [
    `digraph ${quoteDot(model.name)} {`,
    ...nodes(schema.attributesOf(null), '  '),
    ...clusters,
    ...arrows,
    '}',
    '',
  ].join('\n');
}
