import { hasParentStates, ownStates } from './aggregators/kinds.ts';
import { isChance, isColumn, isExist, isHidden, isProbabilistic, statesOf } from './attributes/kinds.ts';
import type { Shape } from './cpds/shape.ts';
import {
  KEY,
  type Attribute,
  type ChanceAttribute,
  type ColumnAttribute,
  type Dependency,
  type Described,
  type End,
  type Id,
  type Model,
  type ModelClass,
  type ProbabilisticAttribute,
} from './model.ts';

export { hasParentStates, isChance, isColumn, isExist, isHidden, isProbabilistic, statesOf };

export const NO_PARENT = '(none)';

export interface DataColumn {
  readonly id: Id;
  readonly name: string;
  readonly attribute?: ChanceAttribute | ColumnAttribute;
  /** The entity whose keys it holds. */
  readonly target?: ModelClass;
  readonly isKey: boolean;
}

type Structure = Pick<Model, 'classes' | 'attributes' | 'dependencies'>;

export const isUncertain = ({ cardinality }: ModelClass): boolean => cardinality === 'n:k' || cardinality === 'k:n';
export const titleOf = ({ name, label }: Described): string => label || name;

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

const byId = <Item extends { id: Id }>(items: readonly Item[]): Map<Id, Item> =>
  new Map(items.map((item) => [item.id, item]));

/** Look-ups over a model's classes, attributes and dependencies. */
export class Schema {
  readonly classById: ReadonlyMap<Id, ModelClass>;
  readonly attributeById: ReadonlyMap<Id, Attribute>;
  readonly dependencyById: ReadonlyMap<Id, Dependency>;
  private readonly attributesByClass: ReadonlyMap<Id | null, Attribute[]>;
  private readonly dependenciesByChild: ReadonlyMap<Id, Dependency[]>;
  private readonly dependenciesByParent: ReadonlyMap<Id, Dependency[]>;
  private readonly shapes = new Map<Id, Shape>();

  constructor(
    readonly classes: readonly ModelClass[],
    readonly attributes: readonly Attribute[],
    readonly dependencies: readonly Dependency[],
  ) {
    this.classById = byId(classes);
    this.attributeById = byId(attributes);
    this.dependencyById = byId(dependencies);
    this.attributesByClass = groupBy(attributes, ({ classId }) => classId);
    this.dependenciesByChild = groupBy(dependencies, ({ child }) => child);
    this.dependenciesByParent = groupBy(dependencies, ({ parent }) => parent);
  }

  class(id: Id): ModelClass {
    return this.classById.get(id)!;
  }

  attribute(id: Id): Attribute {
    return this.attributeById.get(id)!;
  }

  /** For an id that can only be of such an attribute: a parent's, or a finding's. */
  probabilistic(id: Id): ProbabilisticAttribute {
    return this.narrowed(id, isProbabilistic);
  }

  chance(id: Id): ChanceAttribute {
    return this.narrowed(id, isChance);
  }

  plainColumn(id: Id): ColumnAttribute {
    return this.narrowed(id, isColumn);
  }

  private narrowed<Kind extends Attribute>(id: Id, test: (attribute: Attribute) => attribute is Kind): Kind {
    const attribute = this.attribute(id);
    if (test(attribute)) return attribute;
    throw new Error(`${attribute.name} is of the wrong kind: ${attribute.kind}.`);
  }

  attributesOf(classId: Id | null): readonly Attribute[] {
    return this.attributesByClass.get(classId) ?? [];
  }

  dependenciesOf(child: Id): readonly Dependency[] {
    return this.dependenciesByChild.get(child) ?? [];
  }

  dependentsOf(parent: Id): readonly Dependency[] {
    return this.dependenciesByParent.get(parent) ?? [];
  }

  existOf(classId: Id): ChanceAttribute | undefined {
    return this.attributesOf(classId).filter(isChance).find(isExist);
  }

  /** `Student.rank`, or the bare name for an attribute of no class. */
  fullName(id: Id): string {
    const { classId, name } = this.attribute(id);
    return classId ? `${this.class(classId).name}.${name}` : name;
  }

  /** `Student[1].rank`; with no object, the attribute's name. */
  groundName(id: Id, object: string | null): string {
    const { classId, name } = this.attribute(id);
    return classId && object !== null ? `${this.class(classId).name}[${object}].${name}` : this.fullName(id);
  }

  dependencyName({ name, parent, child }: Dependency): string {
    return name || `${this.fullName(parent)} → ${this.fullName(child)}`;
  }

  keyAttribute(classId: Id): ColumnAttribute | undefined {
    return this.attributesOf(classId)
      .filter(isColumn)
      .find(({ isKey }) => isKey);
  }

  /** Where a table keeps the class's key; undefined for a relationship whose key is its ends. */
  keyColumn(classId: Id): Id | undefined {
    return this.keyAttribute(classId)?.id ?? (this.class(classId).kind === 'entity' ? KEY : undefined);
  }

  keyName(classId: Id): string {
    return this.keyAttribute(classId)?.name ?? `${this.class(classId).name.toLowerCase()}_id`;
  }

  endName(end: End): string {
    return end.column || this.keyName(end.entity);
  }

  /** The columns of a class's table: its key, its ends, then its attributes. */
  columnsOf(classId: Id): DataColumn[] {
    const key = this.keyColumn(classId);
    const columns: DataColumn[] = [];
    if (key) columns.push({ id: key, name: this.keyName(classId), attribute: this.keyAttribute(classId), isKey: true });
    for (const end of this.class(classId).ends) {
      columns.push({ id: end.id, name: this.endName(end), target: this.class(end.entity), isKey: false });
    }
    for (const attribute of this.attributesOf(classId)) {
      if (attribute.id === key) continue;
      columns.push({
        id: attribute.id,
        name: attribute.name,
        attribute,
        target: isColumn(attribute) ? this.referenced(attribute) : undefined,
        isKey: false,
      });
    }
    return columns;
  }

  /** The entity that a plain column points at: as declared, or as a constraint equates it to a key. */
  referenced({ id, references, isKey }: ColumnAttribute): ModelClass | undefined {
    if (isKey) return undefined;
    if (references) return this.class(references);
    for (const { left, right, isEqual } of this.dependencies.flatMap(({ constraint }) => constraint ?? [])) {
      const other = left.column === id ? right : right.column === id ? left : undefined;
      if (isEqual && other?.column === KEY && this.class(other.classId).kind === 'entity')
        return this.class(other.classId);
    }
    return undefined;
  }

  /** The states by which a dependency indexes its child's CPD. */
  columnStates({ parent, aggregator, isOptional }: Dependency): readonly string[] {
    const { states } = this.probabilistic(parent);
    return ownStates(aggregator) ?? (isOptional ? [...states, NO_PARENT] : states);
  }

  shapeOf(id: Id): Shape {
    if (!this.shapes.has(id)) {
      const attribute = this.attribute(id);
      const columns = this.dependenciesOf(id).map((dependency) => ({
        id: dependency.id,
        name: this.attribute(dependency.parent).name,
        states: this.columnStates(dependency),
      }));
      const names = { name: attribute.name, fullName: this.fullName(id) };
      this.shapes.set(id, {
        ...names,
        states: statesOf(attribute),
        columns,
        sizes: this.columnSizes(id),
        rowCount: this.rowCount(id),
      });
    }
    return this.shapes.get(id)!;
  }

  columnSizes(child: Id): number[] {
    return this.dependenciesOf(child).map((dependency) => this.columnStates(dependency).length);
  }

  rowCount(child: Id): number {
    return this.columnSizes(child).reduce((rows, size) => rows * size, 1);
  }
}

const schemas = new WeakMap<readonly Attribute[], Schema>();

export function schemaOf({ classes, attributes, dependencies }: Structure): Schema {
  let schema = schemas.get(attributes);
  if (schema?.classes !== classes || schema.dependencies !== dependencies) {
    schemas.set(attributes, (schema = new Schema(classes, attributes, dependencies)));
  }
  return schema;
}
