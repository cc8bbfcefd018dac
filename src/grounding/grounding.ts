import { cycleError, orderOrCycle } from '../engine/graph/dag.ts';
import { tableCpd, type Cpd } from '../engine/network/cpd.ts';
import { Network } from '../engine/network/network.ts';
import type { Variable } from '../engine/tensor/variable.ts';
import type { Work } from '../engine/work.ts';
import type { GroundCpd } from '../model/cpds/kind.ts';
import { cpdKindOf } from '../model/cpds/kinds.ts';
import { LIMITS } from '../model/limits.ts';
import type { Attribute, ChanceAttribute, Dependency, Id, Model } from '../model/model.ts';
import { ModelError, throwErrors } from '../model/problems.ts';
import { sumOf } from '../model/rows.ts';
import { isProbabilistic, isUncertain, type Schema } from '../model/schema.ts';
import { DependencyGrounder, type GrounderContext } from './dependency-grounder.ts';
import { Helpers, tooManyVariables } from './helpers.ts';
import { Join } from './join.ts';
import { groundLinks, type Links } from './links.ts';
import type { Population } from './population.ts';

/** One object's attribute. */
export interface GroundVariable extends Variable {
  readonly attribute: Id;
  readonly object: number;
}

export const isGround = (variable: Variable): variable is GroundVariable => 'attribute' in variable;

const VARIABLES_BETWEEN_PAUSES = 4096;

const joins = new WeakMap<Population, Map<Id, Join>>();

/** Joins and their indexes are built once for a population, however many groundings use it. */
export function joinOf(population: Population, dependency: Dependency): Join {
  const known = joins.get(population) ?? joins.set(population, new Map()).get(population)!;
  return known.get(dependency.id) ?? known.set(dependency.id, new Join(population, dependency)).get(dependency.id)!;
}

/** Refuses by the tables' lengths alone, before their keys are indexed. */
export function checkCellCount({ attributes, tables }: Model): void {
  const rowsOf = ({ classId }: Attribute): number => (classId && tables[classId]?.rowCount) || 0;
  if (sumOf(attributes.filter(isProbabilistic).map(rowsOf)) > LIMITS.groundVariables) throw tooManyVariables();
}

/** Unrolls a model over its objects into a Bayesian network, in which all objects of a class share one table. */
export class Grounding implements GrounderContext {
  readonly network = new Network();
  readonly helpers = new Helpers(this.network);
  readonly links: Links[] = [];
  /** The variables counted so far, helpers included. */
  reserved = 0;
  private readonly variables = new Map<Id, (GroundVariable | undefined)[]>();
  private readonly columns = new Map<Id, DependencyGrounder>();
  private readonly cpds = new Map<Id, GroundCpd>();
  private readonly groups = new Map<Variable, Links>();

  /** `schema` may hold newer numbers than the population's, but the same structure. */
  constructor(
    readonly population: Population,
    public schema: Schema = population.schema,
  ) {}

  variable(attribute: Id, object: number): GroundVariable {
    const list = this.variables.get(attribute) ?? this.variables.set(attribute, []).get(attribute)!;
    if (!list[object]) {
      const { classId, states, ticks } = this.schema.probabilistic(attribute);
      const name = this.schema.groundName(attribute, this.population.objects(classId).keys[object]);
      list[object] = { name, states, size: states.length, ticks, attribute, object };
    }
    return list[object];
  }

  variablesOf({ id, classId }: Attribute): GroundVariable[] {
    return this.population.objects(classId).keys.map((_, object) => this.variable(id, object));
  }

  groupOf(link: Variable): Links {
    return this.groups.get(link)!;
  }

  /** Throws `ModelError` if the data do not fit the dependencies. */
  *groundAll(): Work<this> {
    const attributes = this.schema.attributes.filter(isProbabilistic);
    const total = yield* this.reserveAll();
    for (const relationship of this.schema.classes.filter(isUncertain)) {
      const exists = this.variablesOf(this.schema.existOf(relationship.id)!);
      for (const links of groundLinks(this.helpers, this.population, relationship, exists)) {
        this.links.push(links);
        for (const member of links.members) this.groups.set(member, links);
      }
    }
    let done = 0;
    for (const attribute of attributes) {
      for (const variable of this.variablesOf(attribute)) {
        this.ground(variable);
        if (++done % VARIABLES_BETWEEN_PAUSES === 0) yield done / total;
      }
    }
    return this.check();
  }

  /** Reserves the whole network, and gives the number of its variables without the helpers. */
  *reserveAll(): Work<number> {
    const attributes = this.schema.attributes.filter(isProbabilistic);
    const total = attributes.reduce((sum, { classId }) => sum + this.population.objects(classId).keys.length, 0);
    this.reserve(total);
    for (const dependency of this.schema.dependencies) joinOf(this.population, dependency).checkSize();
    for (const { id, ends, cardinality } of this.schema.classes.filter(isUncertain)) {
      // The chain that counts an object's links has a helper for each candidate but one.
      const owners = this.population.objects(ends[cardinality === 'n:k' ? 0 : 1].entity).keys.length;
      this.reserve(this.population.objects(id).keys.length - owners);
    }
    for (const { id, classId } of attributes) {
      const { length } = this.population.objects(classId).keys;
      for (let object = 0; object < length; object++) {
        this.reserveHelpers(id, object);
        if ((object + 1) % VARIABLES_BETWEEN_PAUSES === 0) yield 0;
      }
    }
    return total;
  }

  /** Counts variables ahead of making them, so that a network past the limit is refused before the work. */
  reserve(count: number): void {
    if ((this.reserved += count) > LIMITS.groundVariables) throw tooManyVariables();
  }

  reserveHelpers(attribute: Id, object: number): void {
    const dependencies = this.schema.dependenciesOf(attribute);
    for (const dependency of dependencies) this.reserve(this.columnOf(dependency).helpersFor(object));
    this.reserve(cpdKindOf(this.schema.probabilistic(attribute).cpd).helperCount(this.schema.shapeOf(attribute)));
  }

  /** Adds a variable with its CPD. Its parents are named, and must be added too. */
  ground(variable: GroundVariable): void {
    const attribute = this.schema.probabilistic(variable.attribute);
    const { cpd, parents } = this.groundCpdOf(attribute);
    this.helpers.owner = variable.name;
    const columns: Variable[] = [];
    for (const dependency of this.schema.dependenciesOf(attribute.id)) {
      const column = this.columnOf(dependency).variableFor(variable.object);
      // Two dependencies can reach the same variable, which a network lists only once.
      columns.push(
        columns.includes(column) ? this.helpers.rule('copy', column.size, [column], (states) => states[0]) : column,
      );
    }
    this.network.put({ variable, parents: parents(columns, this.helpers), cpd, isHelper: false });
  }

  /** Adds a variable whose state is given and whose own CPD has no bearing on the question. */
  groundAsRoot(variable: GroundVariable): void {
    const cpd = tableCpd(variable.name, new Float64Array(variable.size), variable.size);
    this.network.put({ variable, parents: [], cpd, isHelper: false });
  }

  /** The table that an attribute's objects share. Where its CPD has helpers, they come before it. */
  cpdOf(attribute: ChanceAttribute): Cpd {
    return this.groundCpdOf(attribute).cpd;
  }

  /** Takes over an attribute's new table in the whole network. It must be one table before and after, of one shape. */
  retable(attribute: ChanceAttribute): void {
    this.cpds.delete(attribute.id);
    const cpd = this.cpdOf(attribute);
    for (const variable of this.variablesOf(attribute)) this.network.put({ ...this.network.family(variable), cpd });
  }

  check(): this {
    throwErrors([...this.columns.values()].flatMap((column) => column.problems()));
    const { schema, network } = this;
    const parents = (id: Id): Id[] => schema.dependenciesOf(id).map(({ parent }) => parent);
    // Without a cycle among the attributes, only a link that gates its own ancestor can make one among the objects.
    const isSafe =
      this.links.length === 0 && 'order' in orderOrCycle({ nodes: () => schema.attributeById.keys(), parents });
    const result = isSafe ? undefined : orderOrCycle(network);
    if (!result || 'order' in result) return this;
    const members = result.cycle.filter(isGround);
    throw new ModelError([
      {
        severity: 'error',
        subject: members[0].attribute,
        message: cycleError(members.map(({ name }) => name)).message,
      },
    ]);
  }

  private columnOf(dependency: Dependency): DependencyGrounder {
    if (!this.columns.has(dependency.id))
      this.columns.set(dependency.id, new DependencyGrounder(this, dependency, joinOf(this.population, dependency)));
    return this.columns.get(dependency.id)!;
  }

  private groundCpdOf({ id, cpd }: ChanceAttribute): GroundCpd {
    if (!this.cpds.has(id)) this.cpds.set(id, cpdKindOf(cpd).ground(cpd, this.schema.shapeOf(id)));
    return this.cpds.get(id)!;
  }
}
