import { GradientPlan } from '../../engine/inference/gradient.ts';
import { weightOf } from '../../engine/inference/observation.ts';
import { asStep, type Work } from '../../engine/work.ts';
import type { GroundVariable } from '../../grounding/grounding.ts';
import { isOneTable, listKinds, parametricAttributes } from '../../model/cpd.ts';
import { describeRow } from '../../model/cpds/shape.ts';
import type { Id, Subject } from '../../model/model.ts';
import { isProbabilistic, type Schema } from '../../model/schema.ts';
import type { ConditionedNetwork } from '../conditioned-network.ts';
import { explainConflict } from '../conflict.ts';
import { exactly } from '../inquiry.ts';
import { isEntries } from '../shapes.ts';
import { oneVariable } from '../subjects.ts';
import { defineAnalysis, MOST_RANKED } from './analysis.ts';

export interface Sensitivity {
  readonly schema: Schema;
  readonly posterior: number;
  /** By attribute, laid out as its table: each number, and the posterior's derivative by it. Noisy-MAX has no entry. */
  readonly tables: ReadonlyMap<Id, { readonly values: Float64Array; readonly derivatives: Float64Array }>;
}

interface Parameter {
  readonly attribute: Id;
  readonly row: number;
  readonly state: number;
  readonly value: number;
  readonly derivative: number;
}

/** How one posterior moves with each number of the CPDs. */
export const sensitivity = defineAnalysis(
  {
    run: ({ target, state }: { target: Subject; state: number }, inquiry) =>
      exactly(inquiry, (conditioned) => derivativesOf(conditioned, oneVariable(conditioned.grounding, target), state)),

    view(result) {
      const { schema, posterior } = result;
      // The two numbers of a binary row are one parameter.
      const moving = parametersOf(result).filter(
        ({ attribute, state, derivative }) =>
          Math.abs(derivative) > 1e-12 && (state === 1 || schema.probabilistic(attribute).states.length !== 2),
      );
      const ranked = steepest(moving, MOST_RANKED.inPage / 2);
      return {
        posterior,
        ranking: ranked.map((cell) => ({ ...cell, given: describeRow(schema.shapeOf(cell.attribute), cell.row) })),
      };
    },
  },
  {
    key: 'sensitivity',
    shape: {
      expected: 'an object with a variable and a state',
      fits: (value): value is { readonly variable: string; readonly state: string | number } =>
        isEntries(value) && typeof value.variable === 'string' && 'state' in value,
    },
    request: ({ variable, state }, names) => ({ target: names.subject(variable), state: names.state(variable, state) }),
    answer(result, _, warn) {
      const { schema } = result;
      const skipped = parametricAttributes(schema);
      if (skipped.length > 0)
        warn(
          `Sensitivity leaves out the ${listKinds(skipped)} parameters of ${skipped.map(({ name }) => name).join(', ')}.`,
        );
      return parametersOf(result).map(({ attribute, row, state, derivative }) => ({
        attribute: schema.fullName(attribute),
        row,
        state: schema.probabilistic(attribute).states[state],
        derivative,
      }));
    },
    print: (cells) => ({
      title: 'Largest derivatives',
      rows: steepest(cells, MOST_RANKED.inTerminal).map(
        ({ attribute, row, state, derivative }) =>
          `${derivative.toFixed(6).padStart(10)}  ${attribute}, row ${row}, ${state}`,
      ),
    }),
  },
);

function parametersOf({ schema, tables }: Sensitivity): Parameter[] {
  return [...tables].flatMap(([attribute, { values, derivatives }]) => {
    const width = schema.probabilistic(attribute).states.length;
    return Array.from(derivatives, (derivative, cell) => ({
      attribute,
      row: Math.floor(cell / width),
      state: cell % width,
      value: values[cell],
      derivative,
    }));
  });
}

function steepest<Cell extends { derivative: number }>(cells: readonly Cell[], count: number): Cell[] {
  return cells.toSorted((a, b) => Math.abs(b.derivative) - Math.abs(a.derivative)).slice(0, count);
}

/**
 * How P(target = state) moves with every CPD number, from two propagations. The second doubles the weight of that
 * state, which turns the evidence's probability Z into Z(1 + p) and, unlike observing it, also works when p is 0.
 */
export function* derivativesOf(
  conditioned: ConditionedNetwork,
  target: GroundVariable,
  state: number,
): Work<Sensitivity> {
  const { view, evidence, options, grounding } = conditioned;
  const plan = new GradientPlan(view, evidence, new Set([target]), options);
  const plain = yield* asStep(plan.gradient(), 0, 2);
  if (plain.logEvidence === -Infinity) throw yield* explainConflict(conditioned);
  plan.observe(
    target,
    Float64Array.from(target.states, (_, i) => weightOf(evidence.get(target), i) * (i === state ? 2 : 1)),
  );
  const doubled = yield* asStep(plan.gradient(), 1, 2);
  const posterior = Math.expm1(doubled.logEvidence - plain.logEvidence);

  const tables = new Map<Id, { values: Float64Array; derivatives: Float64Array }>();
  for (const attribute of grounding.schema.attributes.filter(isProbabilistic)) {
    if (!isOneTable(grounding.schema, attribute)) continue;
    const cpd = grounding.cpdOf(attribute);
    const values = cpd.table!;
    const [before, after] = [plain.byCpd.get(cpd), doubled.byCpd.get(cpd)];
    const free = values.map((_, cell) => (before && after ? (1 + posterior) * (after[cell] - before[cell]) : 0));
    tables.set(attribute.id, { values, derivatives: keepingRowSums(values, free, attribute.states.length) });
  }
  return { schema: grounding.schema, posterior, tables };
}

/** The rest of a row gives way in proportion, or evenly where it is all zeros. */
function keepingRowSums(values: Float64Array, free: Float64Array, width: number): Float64Array {
  return free.map((own, cell) => {
    const start = cell - (cell % width);
    let [rest, weighted, plain] = [0, 0, 0];
    for (let other = start; other < start + width; other++) {
      if (other === cell) continue;
      rest += values[other];
      weighted += values[other] * free[other];
      plain += free[other];
    }
    return width === 1 ? 0 : own - (rest > 0 ? weighted / rest : plain / (width - 1));
  });
}
