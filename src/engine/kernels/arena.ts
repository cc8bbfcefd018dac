import { formatBytes, MemoryBudgetError } from '../error.ts';
import { MAX_PRODUCT, SUM_PRODUCT, type Algebra } from '../tensor/algebra.ts';
import { KERNEL_BINARY } from './binary.generated.ts';
import { contractPlainly } from './reference.ts';

export type KernelSet = 'simd' | 'typescript';

interface SimdKernels {
  contract(loops: number, scratch: number, left: number, right: number, out: number, maximise: number): void;
  measure(table: number, cells: number): void;
}

/** After `contract` or `measure`, these cells hold the table's smallest value above zero and its largest. */
export const LOWEST = 0;
export const HIGHEST = 1;
const ONE = 2;
export const RESERVED_CELLS = 4;

/** What 32-bit WebAssembly can address. */
export const MOST_ARENA_BYTES = 2 ** 32 - 2 ** 20;
const PAGE_BYTES = 65536;

let simdModule: WebAssembly.Module | null | undefined;

function compileSimd(): WebAssembly.Module | null {
  try {
    const text = atob(KERNEL_BINARY);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new WebAssembly.Module(bytes);
  } catch {
    // No WebAssembly, no SIMD, or a policy against compiling: the TypeScript kernels give the same results.
    return null;
  }
}

/** Undefined when the system refuses the memory. */
function allocated<Memory>(allocate: () => Memory): Memory | undefined {
  try {
    return allocate();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Even one page reserves gigabytes of addresses, which a limited process does not have. */
const newMemory = (): WebAssembly.Memory | undefined => allocated(() => new WebAssembly.Memory({ initial: 1 }));

export const hasWasmMemory = (): boolean => typeof WebAssembly === 'object' && newMemory() !== undefined;

/** A plan within its budget that the system has no room for. Callers fall back as they do past the budget. */
class NoMemoryError extends MemoryBudgetError {
  constructor(bytes: number) {
    super(bytes, 0);
    this.message = `Exact inference would need ${formatBytes(bytes)} of memory, which the system refused.`;
  }
}

/** The one block of memory in which tables live, with the kernels that work on it. */
export class Arena {
  private static readonly shared: Partial<Record<KernelSet, Arena>> = {};

  cells: Float64Array = new Float64Array(0);
  program: Int32Array = new Int32Array(0);
  /** Whose tables the memory holds. An earlier owner that finds another here recomputes its own. */
  owner: object | undefined;
  /** True while a paused run still needs the memory. */
  busy = false;
  private memory: WebAssembly.Memory | undefined;
  private simd: SimdKernels | undefined;

  /** Fresh memory costs a page fault per 4 KB, more than the arithmetic done in it, so runs share one arena. */
  static claim(kernels: KernelSet, owner: object, cellCount: number): Arena {
    let arena = Arena.shared[kernels];
    if (!arena || arena.busy) arena = Arena.shared[kernels] = new Arena(kernels);
    if (arena.cells.length < cellCount) arena.grow(cellCount);
    arena.owner = owner;
    return arena;
  }

  private constructor(kernels: KernelSet) {
    if (kernels === 'simd' && simdModule === undefined) simdModule = compileSimd();
    if (kernels === 'typescript' || !simdModule) return;
    const module = simdModule;
    const memory = (this.memory = newMemory());
    const instance = memory && allocated(() => new WebAssembly.Instance(module, { env: { memory } }));
    this.simd = instance?.exports as SimdKernels | undefined;
  }

  get kernels(): KernelSet {
    return this.simd ? 'simd' : 'typescript';
  }

  /** `right` is -1 for a projection of `left` alone. */
  contract(
    loops: number,
    scratch: number,
    left: number,
    right: number,
    out: number,
    size: number,
    algebra: Algebra,
  ): void {
    if (this.simd && (algebra === SUM_PRODUCT || algebra === MAX_PRODUCT)) {
      this.simd.contract(loops, scratch, left, right < 0 ? ONE : right, out, algebra === MAX_PRODUCT ? 1 : 0);
    } else {
      contractPlainly(this, loops, left, right, out, algebra);
      this.measure(out, size);
    }
  }

  measure(table: number, size: number): void {
    const { cells } = this;
    if (this.simd) {
      if (size % 2 === 1) cells[table + size] = 0;
      return this.simd.measure(table, size);
    }
    cells[LOWEST] = Infinity;
    cells[HIGHEST] = 0;
    for (let at = table; at < table + size; at++) {
      if (cells[at] > 0 && cells[at] < cells[LOWEST]) cells[LOWEST] = cells[at];
      if (cells[at] > cells[HIGHEST]) cells[HIGHEST] = cells[at];
    }
  }

  private grow(cellCount: number): void {
    const pages = Math.ceil((cellCount * 8) / PAGE_BYTES);
    const { memory } = this;
    const hasGrown =
      memory && allocated(() => memory.grow(Math.max(0, pages - memory.buffer.byteLength / PAGE_BYTES))) !== undefined;
    const buffer = hasGrown ? memory.buffer : allocated(() => new ArrayBuffer(pages * PAGE_BYTES));
    if (!buffer) throw new NoMemoryError(cellCount * 8);
    if (!hasGrown) this.memory = this.simd = undefined;
    this.cells = new Float64Array(buffer);
    this.program = new Int32Array(buffer);
    this.cells[ONE] = 1;
  }
}
