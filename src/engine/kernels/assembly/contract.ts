// AssemblyScript. One kernel does all table work: out = Σ left × right, or the maximum in place of the sum.
// Each output is finished in a register and stored once, so the product over all axes never exists in memory.
// The loop nest is described in ../loops.ts; here its four groups of axes become four tables of byte offsets.

const CONTIGUOUS: i32 = 0;
const CONSTANT: i32 = 1;
const STRIDED: i32 = 2;

// An offset table's entry holds the offsets into left, right and out.
const ENTRY: usize = 12;
const AXIS: usize = 12;

let pairs: usize = 0;
let blocks: usize = 0;
let innerTerms: usize = 0;
let outerTerms: usize = 0;
let tablesEnd: usize = 0;
let blockBytes: usize = 0;
let leftStep: usize = 0;
let rightStep: usize = 0;

/** Repeats the entries in [table, end) along more axes, and gives the new end. */
function extend(table: usize, end: usize, axes: usize, count: i32): usize {
  for (let a = 0; a < count; a++, axes += AXIS) {
    const size = load<u32>(axes);
    const left = load<u32>(axes, 4) << 3;
    const right = load<u32>(axes, 8) << 3;
    const span = end - table;
    const stop = table + span * size;
    for (; end < stop; end += ENTRY) {
      store<u32>(end, load<u32>(end - span) + left);
      store<u32>(end, load<u32>(end - span, 4) + right, 4);
      store<u32>(end, load<u32>(end - span, 8) + blockBytes, 8);
    }
    blockBytes *= size;
  }
  return end;
}

function offsetTable(table: usize, axes: usize, count: i32): usize {
  store<u64>(table, 0);
  return extend(table, table + ENTRY, axes, count);
}

function buildTables(loops: usize, scratch: usize): void {
  let axes = loops + 16;
  const run = load<u32>(axes);
  leftStep = load<u32>(axes, 4) << 3;
  rightStep = load<u32>(axes, 8) << 3;
  let end = (pairs = scratch);
  for (let i: u32 = 0; i < run; i += 2, end += ENTRY) {
    // An odd run ends with a pair that overlaps the one before; both store the same value.
    const first = run > 1 && i + 1 === run ? i - 1 : i;
    store<u32>(end, first * <u32>leftStep);
    store<u32>(end, first * <u32>rightStep, 4);
    store<u32>(end, first << 3, 8);
  }
  blockBytes = run << 3;
  blocks = extend(pairs, end, axes + AXIS, load<i32>(loops) - 1);
  const bytesOfOneBlock = blockBytes;
  axes += load<i32>(loops) * AXIS;
  innerTerms = offsetTable(blocks, axes, load<i32>(loops, 4));
  axes += load<i32>(loops, 4) * AXIS;
  outerTerms = offsetTable(innerTerms, axes, load<i32>(loops, 8));
  axes += load<i32>(loops, 8) * AXIS;
  tablesEnd = offsetTable(outerTerms, axes, load<i32>(loops, 12));
  blockBytes = bytesOfOneBlock;
}

function loadPair(mode: i32, at: usize, step: usize): v128 {
  if (mode === CONTIGUOUS) return v128.load(at);
  if (mode === CONSTANT) return v128.load64_splat(at);
  return v128.load64_lane(at + step, v128.load64_zero(at), 1);
}

function term(
  maximise: bool,
  leftMode: i32,
  rightMode: i32,
  total: v128,
  a: usize,
  b: usize,
  da: usize,
  db: usize,
): v128 {
  const product = f64x2.mul(inline.always(loadPair(leftMode, a, da)), inline.always(loadPair(rightMode, b, db)));
  return maximise ? f64x2.pmax(total, product) : f64x2.add(total, product);
}

/** Turns zeros into NaN, which `pmin` passes over. */
function positive(pair: v128): v128 {
  return v128.or(pair, f64x2.eq(pair, f64x2.splat(0)));
}

function nest(maximise: bool, leftMode: i32, rightMode: i32, left: usize, right: usize, out: usize): void {
  const start = f64x2.splat(maximise ? -Infinity : 0);
  const da = leftStep;
  const db = rightStep;
  const firstTerm = innerTerms;
  const lastTerm = outerTerms;
  let high = f64x2.splat(0);
  let low = f64x2.splat(Infinity);
  for (let block = blocks; block < firstTerm; block += ENTRY, out += blockBytes) {
    const a = left + load<u32>(block);
    const b = right + load<u32>(block, 4);
    let pair = pairs;
    // Four independent totals hide the latency of an addition.
    for (; pair + 4 * ENTRY <= blocks; pair += 4 * ENTRY) {
      let t0 = start;
      let t1 = start;
      let t2 = start;
      let t3 = start;
      const a0 = load<u32>(pair, 0);
      const b0 = load<u32>(pair, 4);
      const a1 = load<u32>(pair, 12);
      const b1 = load<u32>(pair, 16);
      const a2 = load<u32>(pair, 24);
      const b2 = load<u32>(pair, 28);
      const a3 = load<u32>(pair, 36);
      const b3 = load<u32>(pair, 40);
      let outer = lastTerm;
      do {
        const aOuter = a + load<u32>(outer);
        const bOuter = b + load<u32>(outer, 4);
        let inner = firstTerm;
        do {
          const x = aOuter + load<u32>(inner);
          const y = bOuter + load<u32>(inner, 4);
          t0 = inline.always(term(maximise, leftMode, rightMode, t0, x + a0, y + b0, da, db));
          t1 = inline.always(term(maximise, leftMode, rightMode, t1, x + a1, y + b1, da, db));
          t2 = inline.always(term(maximise, leftMode, rightMode, t2, x + a2, y + b2, da, db));
          t3 = inline.always(term(maximise, leftMode, rightMode, t3, x + a3, y + b3, da, db));
        } while ((inner += ENTRY) < lastTerm);
      } while ((outer += ENTRY) < tablesEnd);
      v128.store(out + load<u32>(pair, 8), t0);
      v128.store(out + load<u32>(pair, 20), t1);
      v128.store(out + load<u32>(pair, 32), t2);
      v128.store(out + load<u32>(pair, 44), t3);
      high = f64x2.pmax(high, f64x2.pmax(f64x2.pmax(t0, t1), f64x2.pmax(t2, t3)));
      low = f64x2.pmin(f64x2.pmin(low, inline.always(positive(t0))), inline.always(positive(t1)));
      low = f64x2.pmin(f64x2.pmin(low, inline.always(positive(t2))), inline.always(positive(t3)));
    }
    for (; pair < blocks; pair += ENTRY) {
      let total = start;
      for (let outer = lastTerm; outer < tablesEnd; outer += ENTRY) {
        const x = a + load<u32>(pair) + load<u32>(outer);
        const y = b + load<u32>(pair, 4) + load<u32>(outer, 4);
        for (let inner = firstTerm; inner < lastTerm; inner += ENTRY) {
          total = inline.always(
            term(maximise, leftMode, rightMode, total, x + load<u32>(inner), y + load<u32>(inner, 4), da, db),
          );
        }
      }
      v128.store(out + load<u32>(pair, 8), total);
      high = f64x2.pmax(high, total);
      low = f64x2.pmin(low, inline.always(positive(total)));
    }
  }
  inline.always(storeRange(low, high));
}

/** The first two cells of memory receive the smallest value above zero and the largest value. */
function storeRange(low: v128, high: v128): void {
  store<f64>(0, min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1)));
  store<f64>(8, max(f64x2.extract_lane(high, 0), f64x2.extract_lane(high, 1)));
}

function modeOf(step: usize): i32 {
  return step === 8 ? CONTIGUOUS : step === 0 ? CONSTANT : STRIDED;
}

/** Positions count cells. The modes are constants in each inlined copy, so its inner loop has no branch. */
export function contract(loops: usize, scratch: usize, left: usize, right: usize, out: usize, maximise: bool): void {
  buildTables(loops << 2, scratch << 3);
  left <<= 3;
  right <<= 3;
  out <<= 3;
  if (maximise) return inline.always(nest(true, STRIDED, STRIDED, left, right, out));
  const modes = modeOf(leftStep) * 3 + modeOf(rightStep);
  if (modes === 0) inline.always(nest(false, CONTIGUOUS, CONTIGUOUS, left, right, out));
  else if (modes === 1) inline.always(nest(false, CONTIGUOUS, CONSTANT, left, right, out));
  else if (modes === 2) inline.always(nest(false, CONTIGUOUS, STRIDED, left, right, out));
  else if (modes === 3) inline.always(nest(false, CONSTANT, CONTIGUOUS, left, right, out));
  else if (modes === 6) inline.always(nest(false, STRIDED, CONTIGUOUS, left, right, out));
  else if (modes === 7) inline.always(nest(false, STRIDED, CONSTANT, left, right, out));
  else inline.always(nest(false, STRIDED, STRIDED, left, right, out));
}

/** The table has been padded to an even length. */
export function measure(table: usize, cells: usize): void {
  let high = f64x2.splat(0);
  let low = f64x2.splat(Infinity);
  for (let at = table << 3, end = (table + cells) << 3; at < end; at += 16) {
    const pair = v128.load(at);
    high = f64x2.pmax(high, pair);
    low = f64x2.pmin(low, inline.always(positive(pair)));
  }
  inline.always(storeRange(low, high));
}
