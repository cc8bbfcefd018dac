export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { milliseconds: performance.now() - start, result };
}

/** The median time of as many runs as fit in a second, and of three at least. */
export function medianTime(work) {
  const times = [];
  for (const start = performance.now(); times.length < 3 || performance.now() - start < 1000;) {
    const before = performance.now();
    work(times.length);
    times.push(performance.now() - before);
  }
  return median(times);
}

export const figure = (value) =>
  value === undefined
    ? '–'
    : value >= 1000
      ? Math.round(value).toLocaleString('en')
      : String(Number(value.toPrecision(3)));

export function printTable(header, rows) {
  console.log([header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n') + '\n');
}
