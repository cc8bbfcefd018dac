import { InputError } from '../../engine/error.ts';
import { unknownState } from '../../engine/tensor/variable.ts';
import { checkNumbers, type CellBudget, type NodeSpec } from './spec.ts';

// The kinds of node that both of GeNIe's formats have.

export function setOutcomes(node: NodeSpec, outcomes: readonly string[], budget: CellBudget): void {
  const table = new Float64Array(budget.take(node.name, outcomes.length * node.states.length));
  outcomes.forEach((outcome, row) => {
    if (!node.states.includes(outcome)) throw unknownState(node, outcome);
    table[row * node.states.length + node.states.indexOf(outcome)] = 1;
  });
  Object.assign(node, { table, isDeterministic: true });
}

/** `strengths` lists each parent's states in the order in which their rows of parameters follow. The leak is last. */
export function setNoisyMax(
  node: NodeSpec,
  parents: readonly NodeSpec[],
  parameters: readonly number[],
  strengths: readonly number[] = parents.flatMap(({ states }) => [...states.keys()]),
): void {
  const width = node.states.length;
  checkNumbers(node.name, parameters, parents.reduce((rows, { states }) => rows + states.length, 1) * width);
  let first = 0;
  const effects = parents.map(({ name, states }) => {
    const order = strengths.slice(first, first + states.length);
    const rows = states.map((_, state) => first + order.indexOf(state));
    if (rows.includes(first - 1))
      throw new InputError(`the strengths of ${node.name} do not list every state of ${name}.`);
    first += states.length;
    return rows.flatMap((row) => parameters.slice(row * width, (row + 1) * width));
  });
  node.noisyMax = { effects, leak: parameters.slice(-width) };
}
