import type { Work } from '../../engine/work.ts';
import { freeName, newClass } from '../../model/create.ts';
import { sameFindings, saveScenario } from '../../model/edits/findings.ts';
import { boundsOf, boxesIn, CONTAINER, hasLayout } from '../../diagram/geometry.ts';
import type { Model } from '../../model/model.ts';
import { schemaOf } from '../../model/schema.ts';
import { tableFor } from './class-tables.ts';
import { nameMatcher, type TableSource } from './raw-table.ts';

/**
 * A plain network has no class to hold data. Given a table of cases with its variables as columns, this puts the
 * variables in an entity whose objects are the cases. Undefined if the table names none of them.
 */
export function* withCases(model: Model, source: TableSource, report: string[]): Work<Model | undefined> {
  const names = model.attributes.map(({ name }) => name);
  const raw = yield* source.read(names);
  const match = nameMatcher(names);
  if (!raw.header.some((title) => match(title) >= 0)) return undefined;
  const entity = newClass('entity', source.name.trim() || 'Case');
  const { x, y } = boundsOf(boxesIn(model, null).values());
  const corner = { x: x - CONTAINER.padding, y: y - CONTAINER.header - CONTAINER.padding };
  const inside = model.attributes.map(
    ({ id }) =>
      [id, { ...model.layout[id], x: model.layout[id]?.x - corner.x, y: model.layout[id]?.y - corner.y }] as const,
  );
  const layout = hasLayout(model) ? { ...model.layout, ...Object.fromEntries(inside), [entity.id]: corner } : {};
  const wrapped = {
    ...withFindingsSaved(model, report),
    classes: [entity],
    attributes: model.attributes.map((attribute) => ({ ...attribute, classId: entity.id })),
    findings: [],
    layout,
  };
  report.push(`Each row of ${entity.name} is taken as one case: an object that has all the variables.`);
  return { ...wrapped, tables: { [entity.id]: tableFor(schemaOf(wrapped), entity, raw, report) } };
}

/** Left on, a finding would hold for every case and override its cell. */
function withFindingsSaved(model: Model, report: string[]): Model {
  if (model.findings.length === 0) return model;
  const saved = model.scenarios.find(({ findings }) => sameFindings(findings, model.findings));
  const isTaken = (name: string): boolean => model.scenarios.some((scenario) => scenario.name === name);
  const name = saved?.name ?? freeName('Before the cases', isTaken, ' ');
  report.push(
    `The findings were switched off, since they would override the cells of every case. They are kept as the scenario "${name}".`,
  );
  return saved ? model : saveScenario(model, name);
}
