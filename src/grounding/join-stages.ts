/** One side of a condition: an instance, and a code for each of its objects. Equal values share a code; -1 is no value. */
export interface Side {
  readonly instance: number;
  readonly codes: Int32Array;
}

export interface Test {
  readonly sides: readonly [Side, Side];
  readonly isEqual: boolean;
}

/** Binds one more instance: through an index if an equality allows, else by trying all its objects. */
export interface Stage {
  readonly instance: number;
  readonly count: number;
  readonly probe?: { readonly by: Side; readonly starts: Int32Array; readonly objects: Int32Array };
  readonly tests: readonly Test[];
}

/** The objects with code c are objects[starts[c]] up to objects[starts[c + 1]]. */
export function indexByCode(codes: Int32Array): { starts: Int32Array; objects: Int32Array } {
  const starts = new Int32Array(codes.reduce((most, code) => Math.max(most, code), -1) + 2);
  for (const code of codes) if (code >= 0) starts[code + 1]++;
  for (let code = 1; code < starts.length; code++) starts[code] += starts[code - 1];
  const next = starts.slice();
  const objects = new Int32Array(codes.length);
  codes.forEach((code, object) => code >= 0 && (objects[next[code]++] = object));
  return { starts, objects };
}

/**
 * The rows that walks from all objects of the first stage are sure to visit, from the indexes alone. The count stops
 * at a stage with tests, since only the walk tells how many rows pass them.
 */
export function rowsSureToBeVisited(stages: readonly Stage[]): number {
  let rows = 0;
  for (let depth = 1; depth < stages.length && stages[depth - 1].tests.length === 0; depth++)
    rows += bindingCount(stages.slice(0, depth + 1));
  return rows;
}

/** The probes form a forest, so each object's number of matches is summed from the leaves to the roots. */
function bindingCount(stages: readonly Stage[]): number {
  const matches = new Map(stages.map(({ instance, count }) => [instance, new Float64Array(count).fill(1)]));
  let total = 1;
  for (const { instance, probe } of stages.toReversed()) {
    const own = matches.get(instance)!;
    if (!probe) {
      total *= own.reduce((sum, count) => sum + count, 0);
      continue;
    }
    const { by, starts, objects } = probe;
    const byCode = new Float64Array(starts.length - 1);
    for (let code = 0; code < byCode.length; code++)
      for (let i = starts[code]; i < starts[code + 1]; i++) byCode[code] += own[objects[i]];
    const above = matches.get(by.instance)!;
    by.codes.forEach((code, object) => (above[object] *= byCode[code] ?? 0));
  }
  return total;
}
