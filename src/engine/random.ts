/** Gives numbers in [0, 1). */
export type Random = () => number;

/** Chris Doty-Humphrey's sfc32. Different streams of one seed are independent. */
export function seededRandom(seed: number, stream = 0): Random {
  const state = Int32Array.of(seed, stream, Math.floor(seed / 2 ** 32) ^ 0x9e3779b9, 1);
  const next: Random = () => {
    const b = state[1];
    const c = state[2];
    const result = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  };
  for (let i = 0; i < 20; i++) next();
  return next;
}

/** Picks among `count` weights that start at `start`, given a point below their total. Never picks a zero weight. */
export function pickWeighted(weights: ArrayLike<number>, start: number, count: number, point: number): number {
  let last = 0;
  for (let i = 0; i < count; i++) {
    const weight = weights[start + i];
    if (weight <= 0) continue;
    if ((point -= weight) < 0) return i;
    last = i;
  }
  return last;
}
