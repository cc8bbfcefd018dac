import { InputError } from '../../engine/error.ts';
import { hasWasmMemory } from '../../engine/kernels/arena.ts';
import type { Sqlite } from './sqlite.ts';

let loading: Promise<Sqlite> | undefined;

/** Loads SQLite when it is first needed, in a worker, in Node or in a user's bundle. */
export async function loadSqlite(): Promise<Sqlite> {
  // Given no memory, SQLite aborts in a way that no caller can catch.
  if (!loading && !hasWasmMemory())
    throw new InputError(
      'SQLite files need WebAssembly memory, which the system refused. Raise the memory limit, or use CSV files.',
    );
  return (loading ??= start());
}

async function start(): Promise<Sqlite> {
  const [library, binary] = await Promise.all([import('sql.js/dist/sql-wasm-browser.js'), binaryOption()]);
  return library.default(binary);
}

/** The page fetches the binary. The library carries it in a module, since a user's bundler may copy no other file. */
async function binaryOption(): Promise<{ wasmBinary: ArrayBuffer } | { locateFile(): string }> {
  if (!import.meta.env.SSR) {
    const { default: url } = await import('sql.js/dist/sql-wasm-browser.wasm?url');
    return { locateFile: () => url };
  }
  const { default: url } = await import('sql.js/dist/sql-wasm-browser.wasm?url&inline');
  const text = atob(url.slice(url.indexOf(',') + 1));
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return { wasmBinary: bytes.buffer };
}
