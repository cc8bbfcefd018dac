import { zipSync } from 'fflate';
import { InputError, listOf } from '../../engine/error.ts';
import { stateMatcher } from '../../model/cells.ts';
import { normalisedRows, tableOf } from '../../model/cpd.ts';
import { freeName } from '../../model/create.ts';
import { mapRecord } from '../../model/edits/basics.ts';
import type { Attribute, Dependency, Model } from '../../model/model.ts';
import { pathOf } from '../../model/paths.ts';
import { isProbabilistic, isUncertain, schemaOf } from '../../model/schema.ts';
import { printAttributeRef } from '../../model/syntax.ts';
import { writeSqlite, type Sqlite } from '../data/sqlite.ts';
import { inFile } from '../errors.ts';
import { identifier } from '../networks/flat.ts';
import { decodeText, encodeText } from '../text/decode.ts';
import { attributeOf, parseXml, required, tag, writeXml, type Tag, type XmlElement } from '../text/xml.ts';
import { writeNpy } from './npy.ts';
import { structureTags } from './write.ts';

/** The databases that a data-interface file names. */
export function readDatasets(path: string, bytes: Uint8Array): string[] {
  const datasets = (element: XmlElement): XmlElement[] =>
    element.name.toLowerCase() === 'dataset' ? [element] : element.children.flatMap(datasets);
  return inFile(path, () =>
    datasets(parseXml(decodeText(bytes).text)).map((dataset) => {
      const type = attributeOf(dataset, 'type') ?? 'SQLite';
      if (type.toLowerCase() !== 'sqlite')
        throw new InputError(`A dataset is of type "${type}", and only SQLite can be read.`);
      return required(dataset, 'path');
    }),
  );
}

/** A zip of the folder that ProbReM expects: the model, a table per attribute, a data interface and a database. */
export function writeProbrem(original: Model, sqlite: Sqlite, report: string[]): Uint8Array {
  const model = withNumberedStates(original, report);
  const schema = schemaOf(model);
  report.push(...extensionsUsed(model));
  const stem = identifier(model.name, 'model');
  const files: Record<string, Uint8Array> = {};
  const xml = (root: Tag): Uint8Array => encodeText(writeXml(root));
  const distributions = model.attributes.filter(isProbabilistic).map((attribute) => {
    const taken = (candidate: string): boolean => `localdistributions/${candidate}.xml` in files;
    const path = `localdistributions/${freeName(identifier(schema.fullName(attribute.id), 'a').toLowerCase(), taken)}`;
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

  // ProbReM wants every name in a file to be unique, makes `exist` by itself, and must be told of uncertain paths.
  const names = new Set([
    model.name,
    ...model.classes.map(({ name }) => name),
    ...model.attributes.map(({ name }) => name),
  ]);
  const extraOf = (dependency: Dependency): Tag['attributes'] => {
    const name = freeName(
      dependency.name || `${schema.attribute(dependency.parent).name}_${schema.attribute(dependency.child).name}`,
      (text) => names.has(text),
    );
    names.add(name);
    const passes = (pathOf(schema, dependency) ?? []).some(
      ({ holder }) => isUncertain(schema.class(holder)) && holder !== schema.attribute(dependency.child).classId,
    );
    return { name, refun: passes };
  };
  const withoutExist = (element: Tag): Tag => {
    if (typeof element.content === 'string') return element;
    const isExist = (child: Tag): boolean =>
      element.attributes.k !== undefined && element.attributes.k !== false && child.attributes.name === 'exist';
    return { ...element, content: element.content.map((child) => child && !isExist(child) && withoutExist(child)) };
  };
  const hasData = Object.keys(model.tables).length > 0;
  const content = [...structureTags(model, extraOf).map(withoutExist), tag('LocalDistributions', {}, distributions)];
  files[`model/${stem}PRM.xml`] = xml(
    tag('PRM', { name: model.name, datainterface: hasData && `./model/${stem}DI.xml` }, content),
  );
  if (hasData) {
    const dataset = tag('Dataset', { type: 'SQLite', path: `data/${stem}.sqlite` });
    files[`model/${stem}DI.xml`] = xml(
      tag('DataInterface', { name: `${stem}DI` }, [tag('Crossvalidation', { folds: 1 }, [dataset])]),
    );
    files[`data/${stem}.sqlite`] = writeSqlite(sqlite, model);
  }
  return zipSync(files);
}

/** ProbReM's states are whole numbers, so any others become their positions, in the data too. */
function withNumberedStates(model: Model, report: string[]): Model {
  const textual = model.attributes.filter(({ states }) => states.some((state) => !/^-?\d+$/.test(state)));
  const numbered = (attribute: Attribute): Attribute => ({
    ...attribute,
    type: 'enumerated',
    ticks: undefined,
    states: attribute.states.map((_, i) => String(i)),
  });
  if (textual.length > 0) {
    const examples = textual.map(
      ({ name, states }) =>
        `${name} (${listOf(
          states.map((state, i) => `${i} = ${state}`),
          4,
        )})`,
    );
    report.push(`ProbReM's states are whole numbers, so these were numbered from 0: ${listOf(examples, 10)}.`);
  }
  const tables = mapRecord(model.tables, (table) => ({
    ...table,
    columns: mapRecord(table.columns, (cells, id) => {
      const attribute = textual.find((candidate) => candidate.id === id);
      const match = attribute && stateMatcher(attribute);
      return match ? cells.map((text) => (match(text) >= 0 ? String(match(text)) : text)) : cells;
    }),
  }));
  return {
    ...model,
    tables,
    attributes: model.attributes.map((attribute) => (textual.includes(attribute) ? numbered(attribute) : attribute)),
  };
}

function extensionsUsed(model: Model): string[] {
  const { attributes, dependencies, classes } = model;
  const conditions = dependencies.flatMap(({ constraint }) => constraint ?? []);
  const kinds = dependencies.flatMap(({ aggregator }) =>
    aggregator && !['MIN', 'MAX', 'AVG', 'MODE'].includes(aggregator.kind) ? [aggregator.kind] : [],
  );
  const names = [...classes, ...attributes.filter(({ isExist }) => !isExist)].map(({ name }) => name);
  const unreadable = [
    attributes.some(({ classId }) => !classId) && 'attributes of no class',
    kinds.length > 0 && `the aggregator ${listOf([...new Set(kinds)])}`,
    dependencies.some(({ isOptional }) => isOptional) && 'optional parents',
    conditions.some(({ left, right }) => left.role || right.role) && 'roles',
    conditions.some(({ isEqual }) => !isEqual) && 'constraints with !=',
    new Set(names).size < names.length && 'one name used in several classes',
  ].filter((text) => text !== false);
  const lost = [
    attributes.some(({ cpd }) => cpd?.kind === 'noisyMax') && 'noisy-MAX parameters (written out as tables)',
    model.findings.length + model.scenarios.length > 0 && 'findings and scenarios',
    model.fragments.length > 0 && 'fragments',
    model.notes.length > 0 && 'notes on the canvas',
  ].filter((text) => text !== false);
  return [
    ...(unreadable.length > 0
      ? [
          `ProbReM cannot hold ${listOf(unreadable)}. They were written as Relata spells them, so Relata opens the project but ProbReM will not read it as meant.`,
        ]
      : []),
    ...(lost.length > 0 ? [`ProbReM has no place for ${listOf(lost)}.`] : []),
  ];
}
