/** Packs or unpacks bytes. Undefined, and stopped at once, if the result passes `mostBytes`. */
export async function pipeBytes(
  bytes: Uint8Array,
  transform: CompressionStream | DecompressionStream,
  mostBytes: number,
): Promise<Uint8Array | undefined> {
  const reader = new Blob([bytes as Uint8Array<ArrayBuffer>]).stream().pipeThrough(transform).getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    chunks.push(part.value);
    if ((size += part.value.length) <= mostBytes) continue;
    await reader.cancel();
    return undefined;
  }
  return joinBytes(chunks);
}

export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((size, { length }) => size + length, 0));
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}
