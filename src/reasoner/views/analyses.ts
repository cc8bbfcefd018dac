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
  type ConditionedNetwork,
} from '../conditioned-network.ts';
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

export function* explanationView(
  conditioned: ConditionedNetwork,
  over: readonly Subject[] | undefined,
): Work<ExplanationView> {
  const best = yield* explain(
    conditioned,
    over?.flatMap((subject) => variablesOf(conditioned.grounding, subject)),
  );
  const logEvidence =
    ((yield* logProbabilityOf(conditioned.view, conditioned.evidence, conditioned.options)) ?? NaN) -
    (yield* logOfConstraints(conditioned));
  const open = [...best.states].filter(([variable]) => !isKnown(conditioned, variable));
  const listed = open.slice(0, 200).map(([{ name, states }, state]) => ({ name, state: states[state] }));
  return {
    states: perObject(conditioned, (variable) => best.states.get(variable) ?? NaN),
    listed,
    count: open.length,
    logProbability: best.logProbability - logEvidence,
  };
}

export function* jointView(conditioned: ConditionedNetwork, pair: readonly [Subject, Subject]): Work<Float64Array> {
  const [first, second] = pair.map((subject) => oneVariable(conditioned.grounding, subject));
  if (first === second) throw new InputError('Pick two different variables.');
  return (yield* joint(conditioned, [first, second])).values;
}

export interface InformationView {
  readonly bits: PerObject<Float64Array>;
  readonly ranking: readonly { readonly subject: Subject; readonly bits: number }[];
}

export function* informationView(conditioned: ConditionedNetwork, target: Subject): Work<InformationView> {
  const bits = yield* information(conditioned, oneVariable(conditioned.grounding, target));
  const ranked = [...bits].sort(([, a], [, b]) => b - a).slice(0, MOST_RANKED);
  return {
    bits: perObject(conditioned, (variable) => bits.get(variable) ?? NaN),
    ranking: ranked.map(([variable, value]) => ({ subject: subjectOf(conditioned.grounding, variable), bits: value })),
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

export function* sensitivityView(
  conditioned: ConditionedNetwork,
  target: Subject,
  state: number,
): Work<SensitivityView> {
  const { schema } = conditioned.grounding;
  const { posterior, tables } = yield* sensitivity(conditioned, oneVariable(conditioned.grounding, target), state);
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

export function structureView(conditioned: ConditionedNetwork, target: Subject): StructureView {
  const { blanket, connected } = neighbourhoodOf(conditioned, oneVariable(conditioned.grounding, target));
  return {
    blanket: perObject(conditioned, (variable) => Number(blanket.has(variable))),
    separated: perObject(conditioned, (variable) =>
      Number(!connected.has(variable) && !isKnown(conditioned, variable)),
    ),
  };
}
