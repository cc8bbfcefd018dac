import { statesOfCell } from '../../engine/tensor/strides.ts';
import { unknownState } from '../../engine/tensor/variable.ts';
import { atLine, LineError } from '../errors.ts';
import { checkNumbers, isNegative, transposed, type CellBudget, type NodeSpec } from './spec.ts';

const [BY_STAR, BY_NAME] = [1, 2];

/** Builds a table from rows placed by their labels, a default row and a whole table, as BIF and old XMLBIF allow. */
export class RowTable {
  private readonly width: number;
  private readonly values: Float64Array;
  private readonly isGiven: Uint8Array;
  private readonly positions: Map<string, number>[];
  private fallback: readonly number[] | undefined;
  private hasWhole = false;

  constructor(
    private readonly node: NodeSpec,
    private readonly parents: readonly NodeSpec[],
    private readonly line: number,
    private readonly budget: CellBudget,
  ) {
    this.width = node.states.length;
    const rows = parents.reduce((count, { states }) => count * states.length, 1);
    this.values = new Float64Array(atLine(line, () => budget.take(node.name, rows * Math.max(1, this.width))));
    this.isGiven = new Uint8Array(rows);
    this.positions = parents.map(({ states }) => new Map(states.map((state, i) => [state, i])));
  }

  /**
   * The label `*` stands for every state of its parent, and as in aGrUM the later of two such rows holds.
   * `lineOf` is called only for a fault, since counting lines costs time.
   */
  setRow(labels: readonly string[], numbers: readonly number[], lineOf: () => number): void {
    const { node, parents, width } = this;
    if (labels.length !== parents.length) {
      throw new LineError(
        lineOf(),
        `a row of ${node.name} names ${labels.length} states for ${parents.length} parents.`,
      );
    }
    let first = 0;
    let offsets = [0];
    for (let i = labels.length - 1, stride = 1; i >= 0; stride *= parents[i--].states.length) {
      const position = this.positions[i].get(labels[i]);
      if (position !== undefined) first += position * stride;
      else if (labels[i] !== '*') throw new LineError(lineOf(), unknownState(parents[i], labels[i]).message);
      else offsets = parents[i].states.flatMap((_, state) => offsets.map((offset) => offset + state * stride));
    }
    const given = offsets.length > 1 ? BY_STAR : BY_NAME;
    if (given === BY_STAR) this.budget.take(node.name, offsets.length * width);
    else if (this.isGiven[first] === BY_NAME)
      throw new LineError(lineOf(), `the row (${labels.join(', ')}) of ${node.name} is given twice.`);
    if (numbers.length !== width) {
      throw new LineError(
        lineOf(),
        `the row (${labels.join(', ')}) of ${node.name} needs ${width} numbers, but has ${numbers.length}.`,
      );
    }
    const negative = numbers.find(isNegative);
    if (negative) throw new LineError(lineOf(), `the table of ${node.name} holds a negative number, ${negative}.`);
    for (const offset of offsets) {
      this.values.set(numbers, (first + offset) * width);
      this.isGiven[first + offset] = given;
    }
  }

  setDefault(numbers: readonly number[], line: number): void {
    atLine(line, () => checkNumbers(this.node.name, numbers, this.width));
    this.fallback = numbers;
  }

  /** Rows given by their labels take precedence. */
  setWhole(numbers: readonly number[], childIsSlowest: boolean, line: number): void {
    atLine(line, () => checkNumbers(this.node.name, numbers, this.values.length));
    const ordered = childIsSlowest ? transposed(numbers, this.width) : numbers;
    for (let cell = 0; cell < ordered.length; cell++)
      if (!this.isGiven[Math.floor(cell / this.width)]) this.values[cell] = ordered[cell];
    this.hasWhole = true;
  }

  /** Hands the table to its node. A node for which no number was given stays without one. */
  finish(): void {
    const { node, parents, isGiven, fallback, line } = this;
    if (node.tableLine !== undefined) throw new LineError(line, `${node.name} has two tables.`);
    node.parents = parents.map(({ name }) => name);
    node.tableLine = line;
    if (!this.hasWhole && !fallback && !isGiven.some(Boolean)) return;
    for (let row = this.hasWhole ? -1 : isGiven.indexOf(0); row >= 0; row = isGiven.indexOf(0, row + 1)) {
      if (fallback) {
        for (let i = 0; i < this.width; i++) this.values[row * this.width + i] = fallback[i];
        continue;
      }
      const labels = statesOfCell(
        parents.map(({ states }) => states.length),
        row,
      ).map((state, i) => parents[i].states[state]);
      throw new LineError(line, `the table of ${node.name} lacks the row (${labels.join(', ')}).`);
    }
    node.table = this.values;
  }
}
