import { cellAt, cellsOf } from '../data/column.ts';
import { tableOf, type DataTable } from '../data/table.ts';
import { InputError } from '../engine/error.ts';
import { seededRandom, type Random } from '../engine/random.ts';
import { GibbsSampler } from '../engine/sampling/gibbs.ts';
import { flatten } from '../engine/sampling/prepare.ts';
import type { Work } from '../engine/work.ts';
import { Grounding } from '../grounding/grounding.ts';
import { Population } from '../grounding/population.ts';
import { sampleTable, takesMoreLinks } from '../grounding/samples.ts';
import { joinKey } from '../model/cells.ts';
import { checkModel } from '../model/checks.ts';
import { LIMITS } from '../model/limits.ts';
import type { Id, Model, ModelClass } from '../model/model.ts';
import { throwErrors } from '../model/problems.ts';
import { isHidden, isProbabilistic, isUncertain, schemaOf, type Schema } from '../model/schema.ts';

export interface GenerationOptions {
  /** New objects per entity. With none, the present objects and links are kept and only their values drawn. */
  readonly objects?: Readonly<Record<Id, number>>;
  /** The links of each object at the first end of a many-to-many relationship. */
  readonly links: number;
  /** The share of cells left empty. */
  readonly missing: number;
  readonly seed: number;
}

/** Link constraints make a forward draw biased, so a chain runs on from it for a while. */
const SWEEPS_WITH_LINKS = 100;

/** Draws a data set from the model. Hidden attributes stay empty. */
export function* generateData(
  model: Model,
  { objects, links, missing, seed }: GenerationOptions,
): Work<Record<Id, DataTable>> {
  if (model.classes.length === 0)
    throw new InputError('Data belong to classes. Put the attributes in an entity first.');
  const random = seededRandom(seed);
  const schema = schemaOf(model);
  const population = new Population({
    ...model,
    tables: objects ? skeleton(schema, objects, links, random) : model.tables,
  });
  throwErrors([...checkModel(model), ...population.problems]);
  const grounding = yield* new Grounding(population).groundAll();
  const evidence = new Map(grounding.links.map(({ count, k }) => [count, k]));
  const flat = flatten({ network: grounding.network, evidence, groups: grounding.links });
  if (!flat) throw new InputError('The CPDs of exist leave no way to give every object its k links.');
  const sampler = new GibbsSampler(flat, random);
  if (evidence.size > 0) sampler.draw(SWEEPS_WITH_LINKS);
  const stateOf = (attribute: Id, object: number): number =>
    sampler.joint.states[flat.indexOf.get(grounding.variable(attribute, object))!];

  const tables = model.classes.map((modelClass): [Id, DataTable] => {
    const { keys, table, rows, links: targets } = population.objects(modelClass.id);
    const exist = schema.existOf(modelClass.id);
    const written = [...keys.keys()].filter(
      (object) => !exist || (stateOf(exist.id, object) === 1 && random() >= missing),
    );
    const columns = schema.columnsOf(modelClass.id).flatMap(({ id, attribute, target }) => {
      if (isHidden(attribute)) return [];
      const cell = (object: number): string => {
        if (attribute && isProbabilistic(attribute))
          return attribute !== exist && random() < missing ? '' : attribute.states[stateOf(id, object)];
        if (target) return population.objects(target.id).keys[targets.get(id)![object]] ?? '';
        const row = rows ? rows[object] : object;
        return table.columns[id] && row >= 0 ? cellAt(table.columns[id], row) : '';
      };
      return [[id, written.map(cell)] as const];
    });
    return [modelClass.id, tableOf(written.length, Object.fromEntries(columns))];
  });
  return Object.fromEntries(tables);
}

function skeleton(
  schema: Schema,
  objects: Readonly<Record<Id, number>>,
  links: number,
  random: Random,
): Record<Id, DataTable> {
  if (Object.values(objects).some((count) => count * Math.max(1, links) > LIMITS.objects)) {
    throw new InputError(`A class can have ${LIMITS.objects.toLocaleString('en')} objects at most.`);
  }
  const keysOf = (entity: Id): string[] => Array.from({ length: objects[entity] }, (_, i) => String(i + 1));
  const linkedTable = (modelClass: ModelClass): DataTable => {
    const table = sampleTable(schema, modelClass, keysOf);
    if (isUncertain(modelClass) || !takesMoreLinks(schema, modelClass)) return table;
    const [from, to] = modelClass.ends;
    const [firsts, seconds] = [cellsOf(table.columns[from.id]), cellsOf(table.columns[to.id])];
    const seen = new Set(firsts.map((first, row) => joinKey([first, seconds[row]])));
    const partners = keysOf(to.entity);
    for (const first of keysOf(from.entity)) {
      for (let added = 1, tries = 0; added < links && tries < 20 * links; tries++) {
        const second = partners[Math.floor(random() * partners.length)];
        if (seen.size === seen.add(joinKey([first, second])).size) continue;
        firsts.push(first);
        seconds.push(second);
        added++;
      }
    }
    const key = schema.keyColumn(modelClass.id);
    return tableOf(firsts.length, {
      [from.id]: firsts,
      [to.id]: seconds,
      ...(key && { [key]: firsts.map((_, row) => String(row + 1)) }),
    });
  };
  return Object.fromEntries(schema.classes.map((modelClass) => [modelClass.id, linkedTable(modelClass)]));
}
