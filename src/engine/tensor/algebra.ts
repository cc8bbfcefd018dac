export type Operator = (a: number, b: number) => number;

/** How tables are combined cell by cell, and how cells are merged when a variable is projected out. */
export interface Algebra {
  readonly combine: Operator;
  readonly project: Operator;
}

export const add: Operator = (a, b) => a + b;
export const multiply: Operator = (a, b) => a * b;

function logAdd(a: number, b: number): number {
  const high = a > b ? a : b;
  const low = a > b ? b : a;
  return low === -Infinity ? high : high + Math.log1p(Math.exp(low - high));
}

export const SUM_PRODUCT: Algebra = { combine: multiply, project: add };
export const MAX_PRODUCT: Algebra = { combine: multiply, project: Math.max };
export const LOG_SUM_PRODUCT: Algebra = { combine: add, project: logAdd };
export const LOG_MAX_PRODUCT: Algebra = { combine: add, project: Math.max };
