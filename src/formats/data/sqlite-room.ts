import { InputError } from '../../engine/error.ts';
import { hasWasmMemory } from '../../engine/kernels/arena.ts';

/** Call before loading SQLite, which aborts in a way that no caller can catch when it gets no memory. */
export function checkRoomForSqlite(): void {
  if (!hasWasmMemory())
    throw new InputError(
      'SQLite files need WebAssembly memory, which the system refused. Raise the memory limit, or use CSV files.',
    );
}
