import { cellAt, columnOf, distinctTexts, integersOf, type Column } from '../data/column.ts';
import { columnIn, NO_ROWS } from '../data/table.ts';
import { InputError } from '../engine/error.ts';
import { isBlank, matchingForm } from '../model/cells.ts';
import { LIMITS } from '../model/limits.ts';
import { KEY, type ColumnRef, type Condition, type Dependency, type Id, type Instance } from '../model/model.ts';
import { classesOf, constraintOfPath, pathOf, sameInstance } from '../model/paths.ts';
import { indexByCode, rowsSureToBeVisited, type Side, type Stage, type Test } from './join-stages.ts';
import type { Population } from './population.ts';

/** The join that a dependency describes, which can be entered from a child or from a parent. */
export class Join {
  readonly instances: Instance[] = [];
  /** -1 for an attribute of no class. */
  readonly child: number;
  readonly parent: number;
  private readonly tests: Test[];
  private readonly plans = new Map<number, Stage[]>();
  private readonly binding: number[];
  /** For each starting instance, the rows visited so far. An object's walk counts once, however many edits repeat it. */
  private readonly tallies = new Map<number, { steps: number; isCounted: Uint8Array }>();
  private steps = 0;

  constructor(
    private readonly population: Population,
    private readonly dependency: Dependency,
  ) {
    const { schema } = population;
    const classes = classesOf(schema, dependency);
    const chain =
      classes && !dependency.constraint ? constraintOfPath(classes[0], pathOf(schema, dependency)!).constraint : [];
    const numberOf = (attribute: Id, role: string): number => {
      const { classId } = schema.attribute(attribute);
      return classId ? this.numberOf({ classId, role }) : -1;
    };
    this.child = numberOf(dependency.child, '');
    this.parent = numberOf(dependency.parent, dependency.constraint ? dependency.parentRole : '');
    this.tests = (dependency.constraint ?? chain).map((condition) => this.compile(condition));
    this.binding = this.instances.map(() => 0);
  }

  /** Refuses a pass over all child objects before it starts, if the indexes show that it would pass the limit. */
  checkSize(): void {
    const stages = this.stagesFrom(this.child);
    if (rowsSureToBeVisited(stages) > LIMITS.joinSteps) throw this.tooLarge();
  }

  /** Visits each way to give every instance an object, with `start` held at `object`. The binding is reused. */
  forEachMatch(start: number, object: number, visit: (binding: readonly number[]) => void): void {
    const stages = this.stagesFrom(start);
    if (!this.tallies.has(start))
      this.tallies.set(start, { steps: 0, isCounted: new Uint8Array(start < 0 ? 1 : stages[0].count) });
    const tally = this.tallies.get(start)!;
    this.steps = tally.isCounted[object] ? 0 : tally.steps;
    if (start >= 0) this.binding[start] = object;
    if (start < 0) this.descend(stages, 0, visit);
    else if (this.passes(stages[0].tests)) this.descend(stages, 1, visit);
    if (!tally.isCounted[object]) tally.steps = this.steps;
    tally.isCounted[object] = 1;
  }

  /** The distinct objects of instance `wanted` that match, in the order of their table. */
  matches(start: number, object: number, wanted: number): number[] {
    const found: number[] = [];
    let isSorted = true;
    this.forEachMatch(start, object, (binding) => {
      const match = wanted < 0 ? 0 : binding[wanted];
      isSorted &&= found.length === 0 || found[found.length - 1] < match;
      found.push(match);
    });
    return isSorted ? found : [...new Set(found)].sort((a, b) => a - b);
  }

  /** The instances in the order in which a walk from the child meets them. */
  outwards(): number[] {
    return this.stagesFrom(this.child).map(({ instance }) => instance);
  }

  private tooLarge(): InputError {
    const name = this.population.schema.dependencyName(this.dependency);
    return new InputError(`The constraint of ${name} joins more than ${LIMITS.joinSteps.toLocaleString('en')} rows.`);
  }

  private stagesFrom(start: number): Stage[] {
    return this.plans.get(start) ?? this.plans.set(start, this.plan(start)).get(start)!;
  }

  private descend(stages: readonly Stage[], depth: number, visit: (binding: readonly number[]) => void): void {
    const { binding } = this;
    if (depth === stages.length) return visit(binding);
    const { instance, count, probe, tests } = stages[depth];
    const code = probe ? probe.by.codes[binding[probe.by.instance]] : 0;
    if (probe && (code < 0 || code + 1 >= probe.starts.length)) return;
    const start = probe ? probe.starts[code] : 0;
    const end = probe ? probe.starts[code + 1] : count;
    if ((this.steps += end - start) > LIMITS.joinSteps) {
      // A later question about a few objects may well fit.
      this.tallies.clear();
      throw this.tooLarge();
    }
    for (let i = start; i < end; i++) {
      binding[instance] = probe ? probe.objects[i] : i;
      if (this.passes(tests)) this.descend(stages, depth + 1, visit);
    }
  }

  private passes(tests: readonly Test[]): boolean {
    for (const { sides, isEqual } of tests) {
      const a = sides[0].codes[this.binding[sides[0].instance]];
      const b = sides[1].codes[this.binding[sides[1].instance]];
      if (a < 0 || b < 0 || (a === b) !== isEqual) return false;
    }
    return true;
  }

  private plan(start: number): Stage[] {
    const bound = new Set<number>();
    const pending = new Set(this.tests);
    const stages: Stage[] = [];
    while (bound.size < this.instances.length) {
      const via = [...pending].find(
        ({ sides, isEqual }) => isEqual && bound.has(sides[0].instance) !== bound.has(sides[1].instance),
      );
      const [by, into] = via ? (bound.has(via.sides[0].instance) ? via.sides : via.sides.toReversed()) : [];
      const instance =
        into?.instance ?? (start >= 0 && !bound.has(start) ? start : this.instances.findIndex((_, i) => !bound.has(i)));
      bound.add(instance);
      if (via) pending.delete(via);
      const tests = [...pending].filter(({ sides }) => sides.every((side) => bound.has(side.instance)));
      for (const test of tests) pending.delete(test);
      const count = this.population.objects(this.instances[instance].classId).keys.length;
      stages.push({ instance, count, tests, probe: by && into && { by, ...indexByCode(into.codes) } });
    }
    return stages;
  }

  private numberOf({ classId, role }: Instance): number {
    const found = this.instances.findIndex((instance) => sameInstance(instance, { classId, role }));
    return found >= 0 ? found : this.instances.push({ classId, role }) - 1;
  }

  private compile({ left, right, isEqual }: Condition): Test {
    const [a, b] = [this.asObjects(left), this.asObjects(right)];
    const codes = a && b && a.classId === b.classId ? [a.objects, b.objects] : this.codesByText([left, right]);
    const side = (ref: ColumnRef, i: number): Side => ({ instance: this.numberOf(ref), codes: codes[i] });
    return { sides: [side(left, 0), side(right, 1)], isEqual };
  }

  private codesByText(refs: readonly ColumnRef[]): Int32Array[] {
    const columns = refs.map((ref) => this.asTexts(ref));
    const spellings = columns.map((column) => distinctTexts(column));
    const formOf = matchingForm(spellings);
    // A mark for a missing value can be a key, as NA is Namibia's.
    const keys = new Set(spellings.flatMap((texts, i) => (this.asObjects(refs[i]) ? texts.filter(isBlank) : [])));
    const dictionary = new Map<string, number>();
    const codeOf = (text: string): number => {
      if (text === '' || (isBlank(text) && !keys.has(text.trim()))) return -1;
      const form = formOf(text);
      return dictionary.get(form) ?? dictionary.set(form, dictionary.size).size - 1;
    };
    return columns.map((column) => integersOf(column, codeOf));
  }

  /** A column's cells as objects of a class, if it is a key or refers to one. */
  private asObjects({ classId, column }: ColumnRef): { classId: Id; objects: Int32Array } | undefined {
    const { keys, links } = this.population.objects(classId);
    if (column === KEY || column === this.population.schema.keyColumn(classId))
      return { classId, objects: Int32Array.from(keys.keys()) };
    const target = this.population.schema.columnsOf(classId).find(({ id }) => id === column)?.target;
    return target && { classId: target.id, objects: links.get(column) ?? new Int32Array(0) };
  }

  /** A cell for each object. A foreign key is spelt as the key that it names. */
  private asTexts(ref: ColumnRef): Column {
    const linked = this.asObjects(ref);
    if (linked) {
      const { keys } = this.population.objects(linked.classId);
      return columnOf(Array.from(linked.objects, (object) => keys[object] ?? ''));
    }
    const { keys, table, rows } = this.population.objects(ref.classId);
    const column = columnIn(keys.length > 0 ? table : NO_ROWS, ref.column);
    return rows ? columnOf(Array.from(rows, (row) => (row < 0 ? '' : cellAt(column, row)))) : column;
  }
}
