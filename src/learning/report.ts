import { listOf } from '../engine/error.ts';
import { listKinds } from '../model/cpd.ts';
import type { Fitted } from '../model/cpds/kind.ts';
import { cpdKindOf } from '../model/cpds/kinds.ts';
import { describeRow } from '../model/cpds/shape.ts';
import type { Attribute, Id } from '../model/model.ts';
import { formatCount } from '../model/numbers.ts';
import { isChance, type Schema } from '../model/schema.ts';
import { FEW_CASES, hasNoCases } from '../model/unfilled.ts';
import type { Expecter } from './expectation.ts';
import type { Search } from './restarts.ts';
import { isTelling, SAME_ROWS, type Unknown } from './starts.ts';

type FittedTables = Readonly<Record<Id, Fitted>>;

const MOST_ROWS_NAMED = 3;

const names = (schema: Schema, attributes: readonly { id: Id }[]): string =>
  listOf(
    attributes.map(({ id }) => schema.fullName(id)),
    6,
  );

/** A sentence about some attributes, or nothing if there are none. */
function about(schema: Schema, attributes: readonly { id: Id }[], say: (names: string) => string): string[] {
  return attributes.length > 0 ? [say(names(schema, attributes))] : [];
}

export function thinRows(schema: Schema, tables: FittedTables): string[] {
  return Object.entries(tables).flatMap(([id, table]) => {
    const cases = table.cases.map((count) => (hasNoCases(count) ? 0 : Math.round(10 * count) / 10));
    const thin = [...cases.keys()].filter((row) => cases[row] < FEW_CASES).sort((a, b) => cases[a] - cases[b]);
    if (thin.length === 0) return [];
    const amount = (row: number): string => `${cases[row] || 'no'} case${cases[row] === 1 ? '' : 's'}`;
    if (cases.length === 1) return [`${schema.fullName(id)} rests on ${amount(0)}.`];
    const none = thin.filter((row) => cases[row] === 0).length;
    const counts = [
      ...(none > 0 ? [`${formatCount(none)} with no case`] : []),
      ...(thin.length > none ? [`${formatCount(thin.length - none)} with fewer than ${FEW_CASES} cases`] : []),
    ];
    const rows = thin
      .slice(0, MOST_ROWS_NAMED)
      .map((row) => `${describeRow(schema.shapeOf(id), row)} (${amount(row)})`);
    if (thin.length > rows.length) rows.push(`and ${formatCount(thin.length - rows.length)} more`);
    return [`${schema.fullName(id)} has ${formatCount(cases.length)} rows, ${listOf(counts)}: ${rows.join('; ')}.`];
  });
}

/** What was left alone, and what became of the given zeros. */
export function tableWarnings(
  schema: Schema,
  unknowns: readonly Unknown[],
  tables: FittedTables,
  prior: number,
): string[] {
  const uninformed = unknowns.filter(({ id }) => !tables[id]);
  const skipped = schema.attributes
    .filter(isChance)
    .filter(({ cpd, isLocked }) => !isLocked && !cpdKindOf(cpd).learner);
  const filled = unknowns.filter(({ id, given }) => tables[id]?.values.some((p, cell) => p > 0 && given[cell] === 0));
  return [
    ...about(schema, uninformed, (them) => `No data bear on ${them}, so nothing changed there.`),
    ...about(schema, skipped, (them) => `The ${listKinds(skipped)} CPDs are not learnt: ${them}.`),
    ...about(schema, filled, (them) =>
      prior > 0
        ? `The prior filled the zeros of ${them}. A prior of 0 keeps those that the data allow.`
        : `The data contradict zeros of ${them}, so those were not kept.`,
    ),
  ];
}

/** How far EM's result can be trusted. `unseen` are the attributes with effects and no filled cell. */
export function searchWarnings(
  schema: Schema,
  tables: FittedTables,
  method: Expecter['method'],
  { best, isFromGiven }: Search,
  unknowns: readonly Unknown[],
  unseen: readonly Attribute[],
): string[] {
  const children = (id: Id): Id[] => schema.dependentsOf(id).map(({ child }) => child);
  const fitted = unseen.filter(({ id }) => children(id).some((child) => tables[child]));
  const idle = fitted.filter(({ id }) =>
    children(id).every((child) => tables[child] && !dependsOn(schema, child, id, tables[child].values)),
  );
  const isNamed = ({ id }: Attribute): boolean =>
    children(id).some((child) => {
      const unknown = unknowns.find((candidate) => candidate.id === child);
      return !unknown || (isFromGiven && isTelling(unknown));
    });
  const unnamed = fitted.filter((attribute) => !idle.includes(attribute) && !isNamed(attribute));
  const warnings = [
    ...about(schema, idle, (them) => `EM found no use for ${them}: every state has the same effects.`),
    ...about(
      schema,
      unnamed,
      (them) => `No cell of ${them} is filled, so EM chose what each state stands for. Check their names.`,
    ),
  ];
  if (method === 'sampled-em')
    warnings.push(
      'The gaps are too entangled for exact EM, so they were filled by sampling. The numbers are estimates.',
    );
  else if (!best.isSettled)
    warnings.push(
      `EM had not settled after ${best.logLikelihoods.length} steps: a number still moved by ${best.change.toPrecision(2)}.`,
    );
  return warnings;
}

/** Whether some row of the child's table changes with this parent alone. */
function dependsOn(schema: Schema, child: Id, parent: Id, values: Float64Array): boolean {
  const sizes = schema.columnSizes(child);
  let stride = values.length;
  return schema.dependenciesOf(child).some((dependency, i) => {
    stride /= sizes[i];
    const atFirstState = (cell: number): number => cell - (Math.floor(cell / stride) % sizes[i]) * stride;
    return (
      dependency.parent === parent && values.some((p, cell) => Math.abs(p - values[atFirstState(cell)]) > SAME_ROWS)
    );
  });
}
