import { InputError } from '../engine/error.ts';
import { stateOfNumber, unknownState } from '../engine/tensor/variable.ts';
import type { Population } from '../grounding/population.ts';
import { parseCellNumber, stateMatcher } from '../model/cells.ts';
import type { Attribute, Claim, Finding, ProbabilisticAttribute, Subject } from '../model/model.ts';
import { isProbabilistic } from '../model/schema.ts';
import { isEntries, type Entries } from './shapes.ts';

/** The part of a query that states what is known. */
export interface StatedFindings {
  readonly evidence?: Entries;
  readonly hide?: readonly string[];
  readonly do?: Entries;
}

/** Turns the names in a query into the model's ids. */
export class Names {
  private readonly attributes: Map<string, Attribute>;

  constructor(readonly population: Population) {
    const { schema } = population;
    this.attributes = new Map(
      schema.attributes.filter(isProbabilistic).map((attribute) => [schema.fullName(attribute.id), attribute]),
    );
  }

  subject(name: string): Subject {
    const whole = this.attributes.get(name);
    if (whole) return { attribute: whole.id, object: null };
    for (const { id, classId, name: own } of this.attributes.values()) {
      const [head, tail] = [classId && `${this.population.schema.class(classId).name}[`, `].${own}`];
      if (!head || !name.startsWith(head) || !name.endsWith(tail)) continue;
      const { keys, find } = this.population.objects(classId);
      const key = name.slice(head.length, -tail.length);
      if (find(key) < 0)
        throw new InputError(`There is no variable "${name}": ${head.slice(0, -1)} has no object "${key}".`);
      return { attribute: id, object: keys[find(key)] };
    }
    const near = [...this.attributes.keys()].filter((known) => known.toLowerCase().endsWith(name.toLowerCase()));
    throw new InputError(
      `There is no variable "${name}".${near.length > 0 ? ` Did you mean ${near.slice(0, 3).join(' or ')}?` : ''}`,
    );
  }

  subjects(names: readonly string[]): Subject[] {
    return names.map((name) => this.subject(name));
  }

  state(name: string, given: unknown): number {
    const attribute = this.attributeOf(name);
    const isText = typeof given === 'string' || typeof given === 'number' || typeof given === 'boolean';
    const state =
      typeof given === 'number' && attribute.ticks
        ? stateOfNumber(attribute, given)
        : isText
          ? stateMatcher(attribute)(String(given))
          : -1;
    if (state < 0) throw unknownState({ name, states: attribute.states }, isText ? String(given) : textOf(given));
    return state;
  }

  /** The query's findings after the model's own, which they override. Hiding concerns the data alone. */
  findings(query: StatedFindings, saved: readonly Finding[]): Finding[] {
    const hidden = (query.hide ?? []).map((name): Finding => ({ ...this.subject(name), kind: 'ignore' }));
    const stated = [
      ...Object.entries(query.evidence ?? {}).map(([name, given]): Finding => ({
        ...this.subject(name),
        ...this.claim(name, given),
      })),
      ...Object.entries(query.do ?? {}).map(([name, given]): Finding => ({
        ...this.subject(name),
        kind: 'do',
        state: this.state(name, given),
      })),
    ];
    const isOverridden = ({ attribute, object }: Finding): boolean =>
      stated.some((other) => other.attribute === attribute && (other.object === null || other.object === object));
    return [...hidden, ...saved.filter((finding) => !isOverridden(finding)), ...stated];
  }

  private attributeOf(name: string): ProbabilisticAttribute {
    return this.population.schema.probabilistic(this.subject(name).attribute);
  }

  private claim(name: string, given: unknown): Claim {
    if (!isEntries(given)) return { kind: 'state', state: this.state(name, given) };
    const { states } = this.attributeOf(name);
    if (Array.isArray(given.between)) {
      const [low, high] = [boundOf(given.between[0], -Infinity), boundOf(given.between[1], Infinity)];
      if (given.between.length !== 2 || Number.isNaN(low) || Number.isNaN(high))
        throw new InputError(`The range of ${name} must be two numbers, with null for an open end.`);
      return { kind: 'range', low, high };
    }
    const weights = states.map(() => 0);
    for (const [state, weight] of Object.entries(given)) {
      if (typeof weight !== 'number' || !(weight >= 0 && weight < Infinity))
        throw new InputError(`The likelihood of ${name} = ${state} must be a number of 0 or more.`);
      weights[this.state(name, state)] = weight;
    }
    return { kind: 'likelihood', weights };
  }
}

/** JSON has no infinity, so a bound may be null or text. */
function boundOf(value: unknown, open: number): number {
  if (value === null) return open;
  return typeof value === 'string' ? parseCellNumber(value) : typeof value === 'number' ? value : NaN;
}

/** A program can pass values that JSON cannot spell. */
function textOf(value: unknown): string {
  try {
    return JSON.stringify(value) ?? typeof value;
  } catch {
    return typeof value;
  }
}
