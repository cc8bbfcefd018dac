import { zipSync } from 'fflate';
import { tableOf } from '../../model/cpd.ts';
import { freeName } from '../../model/create.ts';
import { KEY, type ColumnRef, type Dependency, type Model } from '../../model/model.ts';
import { classesOf, constraintOfPath, pathOf } from '../../model/paths.ts';
import { normalisedRows } from '../../model/rows.ts';
import { isProbabilistic, isUncertain, schemaOf, type Schema } from '../../model/schema.ts';
import { printAttributeRef, printConstraint } from '../../model/syntax.ts';
import { writeSqlite, type Sqlite } from '../data/sqlite.ts';
import { encodeText } from '../text/decode.ts';
import { tag, writeXml, type Tag } from '../text/xml.ts';
import { writeNpy } from './npy.ts';
import { fitToProbrem } from './probrem-fit.ts';
import { beyondProbrem } from './probrem-report.ts';
import { structureTags } from './write.ts';

/** A zip of the folder that ProbReM expects: the model, a table per attribute, a data interface and a database. */
export function writeProbrem(original: Model, sqlite: Sqlite, report: string[]): Uint8Array {
  const model = fitToProbrem(original, report);
  const schema = schemaOf(model);
  report.push(...beyondProbrem(model));
  const files: Record<string, Uint8Array> = {};
  const xml = (root: Tag): Uint8Array => encodeText(writeXml(root));
  const distributions = model.attributes.filter(isProbabilistic).map((attribute) => {
    const taken = (candidate: string): boolean => `localdistributions/${candidate}.xml` in files;
    const path = `localdistributions/${freeName(schema.fullName(attribute.id).replace('.', '_').toLowerCase(), taken)}`;
    const name = printAttributeRef(schema, attribute.id);
    files[`${path}.npy`] = writeNpy(
      normalisedRows(tableOf(schema, attribute), attribute.states.length),
      attribute.states.length,
    );
    files[`${path}.xml`] = xml(
      tag('LocalDistribution', { attribute: name }, [tag('TabularCPD', { file: `./${path}.npy` })]),
    );
    return tag('LocalDistribution', { attribute: name, file: `./${path}.xml` });
  });

  const { name } = model;
  const hasData = Object.keys(model.tables).length > 0;
  const structure = structureTags(model, (dependency) => joinOf(schema, dependency)).map(withProbremRelationships);
  files[`model/${name}PRM.xml`] = xml(
    tag('PRM', { name, datainterface: hasData && `./model/${name}DI.xml` }, [
      ...structure,
      tag('LocalDistributions', {}, distributions),
    ]),
  );
  if (hasData) {
    const dataset = tag('Dataset', { type: 'SQLite', path: `data/${name}.sqlite` });
    files[`model/${name}DI.xml`] = xml(
      tag('DataInterface', { name: `${name}DI` }, [tag('Crossvalidation', { folds: 1 }, [dataset])]),
    );
    files[`data/${name}.sqlite`] = writeSqlite(sqlite, model);
  }
  return zipSync(files);
}

/** ProbReM needs a path's conditions in their order, with each key under its own name, and `refun` on an uncertain path. */
function joinOf(schema: Schema, dependency: Dependency): Tag['attributes'] {
  const [path, classes] = [pathOf(schema, dependency), classesOf(schema, dependency)];
  const hasRoles = dependency.constraint?.some(({ left, right }) => left.role || right.role);
  const conditions =
    path && classes && !hasRoles ? constraintOfPath(classes[0], path).constraint : dependency.constraint;
  const column = ({ classId, role, column: id }: ColumnRef): string => {
    const name = schema.columnsOf(classId).find((known) => (id === KEY ? known.isKey : known.id === id))?.name;
    return `${schema.class(classId).name}${role && `:${role}`}.${name ?? KEY}`;
  };
  const constraint = hasRoles
    ? printConstraint(schema, conditions!)
    : conditions?.map(({ left, right, isEqual }) => `${column(left)}${isEqual ? '=' : '!='}${column(right)}`).join(',');
  const refun = path?.some(({ holder }) => isUncertain(schema.class(holder)) && !classes!.includes(holder));
  return { constraint: constraint || undefined, refun };
}

/** To ProbReM any `type` means an uncertain relationship, and it makes `exist` by itself. It passes over `cardinality`. */
function withProbremRelationships(element: Tag): Tag {
  if (typeof element.content === 'string') return element;
  const children = element.content.filter((child): child is Tag => Boolean(child));
  if (element.name !== 'Relationship') return { ...element, content: children.map(withProbremRelationships) };
  const { type, ...rest } = element.attributes;
  return rest.k
    ? { ...element, content: children.filter(({ attributes }) => attributes.name !== 'exist') }
    : { ...element, attributes: { ...rest, cardinality: type !== 'm:n' && type } };
}
