import { InputError } from '../../engine/error.ts';
import type { Work } from '../../engine/work.ts';
import { describeRow } from '../../model/cpd.ts';
import type { Id, Subject } from '../../model/model.ts';
import { explain, joint } from '../analyses/explanation.ts';
import { information } from '../analyses/information.ts';
import { sensitivity } from '../analyses/sensitivity.ts';
import { neighbourhoodOf } from '../analyses/structure.ts';
import {
  isKnown,
  logOfConstraints,
  logProbabilityOf,
  oneVariable,
  subjectOf,
  variablesOf,
  type Situation,
} from '../situation.ts';
import { perObject, type PerObject } from './beliefs.ts';

// The analyses, cut down to what the page shows of them.

const MOST_RANKED = 30;

export interface ExplanationView {
  /** NaN for a variable that was not asked about. */
  readonly states: PerObject<Float64Array>;
  readonly listed: readonly { readonly name: string; readonly state: string }[];
  readonly count: number;
  /** Of the states given the evidence. */
  readonly logProbability: number;
}

export function* explanationView(situation: Situation, over: readonly Subject[] | undefined): Work<ExplanationView> {
  const best = yield* explain(
    situation,
    over?.flatMap((subject) => variablesOf(situation.grounding, subject)),
  );
  const logEvidence =
    ((yield* logProbabilityOf(situation.view, situation.evidence, situation.options)) ?? NaN) -
    (yield* logOfConstraints(situation));
  const open = [...best.states].filter(([variable]) => !isKnown(situation, variable));
  const listed = open.slice(0, 200).map(([{ name, states }, state]) => ({ name, state: states[state] }));
  return {
    states: perObject(situation, (variable) => best.states.get(variable) ?? NaN),
    listed,
    count: open.length,
    logProbability: best.logProbability - logEvidence,
  };
}

export function* jointView(situation: Situation, pair: readonly [Subject, Subject]): Work<Float64Array> {
  const [first, second] = pair.map((subject) => oneVariable(situation.grounding, subject));
  if (first === second) throw new InputError('Pick two different variables.');
  return (yield* joint(situation, [first, second])).values;
}

export interface InformationView {
  readonly bits: PerObject<Float64Array>;
  readonly ranking: readonly { readonly subject: Subject; readonly bits: number }[];
}

export function* informationView(situation: Situation, target: Subject): Work<InformationView> {
  const bits = yield* information(situation, oneVariable(situation.grounding, target));
  const ranked = [...bits].sort(([, a], [, b]) => b - a).slice(0, MOST_RANKED);
  return {
    bits: perObject(situation, (variable) => bits.get(variable) ?? NaN),
    ranking: ranked.map(([variable, value]) => ({ subject: subjectOf(situation.grounding, variable), bits: value })),
  };
}

export interface SensitivityView {
  readonly posterior: number;
  readonly ranking: readonly {
    attribute: Id;
    row: number;
    state: number;
    given: string;
    value: number;
    derivative: number;
  }[];
}

export function* sensitivityView(situation: Situation, target: Subject, state: number): Work<SensitivityView> {
  const { schema } = situation.grounding;
  const { posterior, tables } = yield* sensitivity(situation, oneVariable(situation.grounding, target), state);
  const cells = [...tables].flatMap(([attribute, { values, derivatives }]) => {
    const width = schema.attribute(attribute).states.length;
    // The two numbers of a binary row are one parameter.
    const moving = [...derivatives.keys()].filter(
      (cell) => Math.abs(derivatives[cell]) > 1e-12 && (width !== 2 || cell % 2 === 1),
    );
    return moving.map((cell) => ({
      attribute,
      row: Math.floor(cell / width),
      state: cell % width,
      value: values[cell],
      derivative: derivatives[cell],
    }));
  });
  const ranked = cells.sort((a, b) => Math.abs(b.derivative) - Math.abs(a.derivative)).slice(0, MOST_RANKED / 2);
  return {
    posterior,
    ranking: ranked.map((cell) => ({ ...cell, given: describeRow(schema, cell.attribute, cell.row) })),
  };
}

/** Each has a 1 for the variables that it holds. Those whose state is given are never called d-separated. */
export interface StructureView {
  readonly blanket: PerObject<Float64Array>;
  readonly separated: PerObject<Float64Array>;
}

export function structureView(situation: Situation, target: Subject): StructureView {
  const { blanket, connected } = neighbourhoodOf(situation, oneVariable(situation.grounding, target));
  return {
    blanket: perObject(situation, (variable) => Number(blanket.has(variable))),
    separated: perObject(situation, (variable) => Number(!connected.has(variable) && !isKnown(situation, variable))),
  };
}
