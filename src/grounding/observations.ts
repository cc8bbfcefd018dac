import { cellAt } from '../data/column.ts';
import { listOf } from '../engine/error.ts';
import { weightOf, type Observation } from '../engine/inference/observation.ts';
import { resolveFinding, type Variable } from '../engine/tensor/variable.ts';
import type { Finding, Id, ProbabilisticAttribute } from '../model/model.ts';
import { throwErrors, type Problem } from '../model/problems.ts';
import { isProbabilistic } from '../model/schema.ts';
import type { Grounding, GroundVariable } from './grounding.ts';
import type { Links } from './links.ts';
import type { Population } from './population.ts';

/** Stands for every object in the maps below. */
const EVERY = -1;
const MOST_BAD_CELLS = 1000;

type PerObject<Value> = Map<Id, Map<number, Value>>;

/**
 * What is known of each ground variable. Hiding concerns its data cell alone, and a finding lifts no intervention.
 * A finding or an intervention sets the cell aside, and one on the object goes before its like on the whole attribute.
 */
export class Observations {
  /** Findings on objects that are not there, which are passed over. */
  readonly problems: Problem[] = [];
  private readonly found: PerObject<Observation> = new Map();
  private readonly held: PerObject<number> = new Map();
  private readonly unread: PerObject<true> = new Map();

  constructor(
    private readonly population: Population,
    findings: readonly Finding[],
  ) {
    const { schema } = population;
    for (const finding of findings) {
      const attribute = schema.probabilistic(finding.attribute);
      const object = finding.object === null ? EVERY : population.objects(attribute.classId).find(finding.object);
      const name = schema.groundName(attribute.id, finding.object);
      if (finding.object !== null && object < 0) {
        this.problems.push({
          severity: 'warning',
          subject: attribute.id,
          message: `The finding on ${name} is not used: there is no such object.`,
        });
        continue;
      }
      entryOf(this.unread, attribute.id).set(object, true);
      if (finding.kind === 'do') entryOf(this.held, attribute.id).set(object, finding.state);
      const observation = observationOf({ ...attribute, name, size: attribute.states.length }, finding);
      if (observation !== null) entryOf(this.found, attribute.id).set(object, observation);
    }
  }

  at({ attribute, object }: Pick<GroundVariable, 'attribute' | 'object'>): Observation | undefined {
    // An intervention on one object overrides a finding on them all, as it does a column of data.
    if (this.held.get(attribute)?.has(object)) return this.found.get(attribute)?.get(object);
    if (lookUp(this.unread, attribute, object)) return lookUp(this.found, attribute, object);
    const state = this.population.statesOf(this.population.schema.probabilistic(attribute))[object];
    return state >= 0 ? state : undefined;
  }

  interventionAt({ attribute, object }: Pick<GroundVariable, 'attribute' | 'object'>): number | undefined {
    return lookUp(this.held, attribute, object);
  }

  /** The cells that name no state, other than those that a finding keeps from being read. */
  badCells(): Problem[] {
    const problems: Problem[] = [];
    for (const attribute of this.population.schema.attributes.filter(isProbabilistic)) {
      if (this.unread.get(attribute.id)?.has(EVERY)) continue;
      for (const object of this.population.unknownCellsOf(attribute)) {
        if (problems.length >= MOST_BAD_CELLS) return problems;
        if (!lookUp(this.unread, attribute.id, object)) problems.push(this.badCell(attribute, object));
      }
    }
    return problems;
  }

  private badCell({ id, classId, name, states, ticks }: ProbabilisticAttribute, object: number): Problem {
    const { table, rows } = this.population.objects(classId);
    const row = rows ? rows[object] : object;
    const expected = ticks
      ? `no number from ${ticks[0]} to ${ticks.at(-1)}`
      : `none of its states (${listOf(states, 8)})`;
    const message = `Table ${this.population.schema.class(classId!).name}, row ${row + 1}: ${name} is "${cellAt(table.columns[id], row).trim()}", which is ${expected}.`;
    return { severity: 'error', subject: classId!, cell: { row, column: id }, message };
  }
}

function entryOf<Value>(map: PerObject<Value>, attribute: Id): Map<number, Value> {
  return map.get(attribute) ?? map.set(attribute, new Map()).get(attribute)!;
}

function lookUp<Value>(map: PerObject<Value>, attribute: Id, object: number): Value | undefined {
  const entry = map.get(attribute);
  return entry?.get(entry.has(object) ? object : EVERY);
}

/** Null for a finding that only sets the data cell aside. */
export function observationOf(variable: Variable, finding: Finding): Observation | null {
  switch (finding.kind) {
    case 'state':
      return finding.state;
    case 'likelihood':
    case 'excluded':
      return resolveFinding(variable, { likelihood: finding.weights });
    case 'number':
      return resolveFinding(variable, { equals: finding.value });
    case 'range':
      return resolveFinding(variable, { between: [finding.low, finding.high] });
    case 'do':
    case 'ignore':
      return null;
  }
}

export interface GroundEvidence {
  /** Data cells, findings, and the link counts of uncertain relationships. */
  readonly evidence: Map<Variable, Observation>;
  readonly interventions: Map<Variable, number>;
  /** The link counts alone. */
  readonly constraints: Map<Variable, Observation>;
}

export function groundEvidence(
  grounding: Grounding,
  observations: Observations,
  variables: Iterable<GroundVariable>,
): GroundEvidence {
  const constraints = new Map<Variable, Observation>(grounding.links.map(({ count, k }) => [count, k]));
  const evidence = new Map(constraints);
  const interventions = new Map<Variable, number>();
  for (const variable of variables) {
    const observation = observations.at(variable);
    const held = observations.interventionAt(variable);
    if (observation !== undefined) evidence.set(variable, observation);
    if (held !== undefined) interventions.set(variable, held);
  }
  throwErrors(
    grounding.links.flatMap((links) => checkLinks(links, (link) => interventions.get(link) ?? evidence.get(link))),
  );
  return { evidence, interventions, constraints };
}

function checkLinks(
  { members, k, relationship, object }: Links,
  known: (link: Variable) => Observation | undefined,
): Problem[] {
  const certain = members.filter((link) => weightOf(known(link), 0) === 0).length;
  const possible = members.filter((link) => weightOf(known(link), 1) > 0).length;
  if (certain <= k && possible >= k) return [];
  const fault =
    certain > k ? `is given ${certain} links` : `has only ${possible} possible link${possible === 1 ? '' : 's'}`;
  return [{ severity: 'error', message: `In ${relationship}, ${object} ${fault}, and must have exactly ${k}.` }];
}
