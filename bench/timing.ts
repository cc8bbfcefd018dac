export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
export const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export async function timed<Result>(work: () => Result): Promise<{ milliseconds: number; result: Awaited<Result> }> {
  const start = performance.now();
  const result = await work();
  return { milliseconds: performance.now() - start, result };
}

/** The median time of as many runs as fit in a second, and of three at least. */
export function medianTime(work: (run: number) => unknown): number {
  const times: number[] = [];
  for (const start = performance.now(); times.length < 3 || performance.now() - start < 1000;) {
    const before = performance.now();
    work(times.length);
    times.push(performance.now() - before);
  }
  return median(times);
}

export const figure = (value: number | undefined): string =>
  value === undefined
    ? '–'
    : value >= 1000
      ? Math.round(value).toLocaleString('en')
      : String(Number(value.toPrecision(3)));

export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  console.log([header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n') + '\n');
}
