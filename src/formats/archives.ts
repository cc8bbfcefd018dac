import { Gunzip, unzipSync, ZipPassThrough } from 'fflate';
import { formatBytes, InputError } from '../engine/error.ts';
import { LIMITS } from '../model/limits.ts';
import type { SourceFile } from './project.ts';
import { joinBytes } from './streams.ts';

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;
export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9;

export const damaged = (): InputError => new InputError('The archive is damaged or cut short.');
const tooLarge = (): InputError =>
  new InputError(`It unpacks to more than the limit of ${formatBytes(LIMITS.unpackedBytes)}.`);
const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** fflate checks no checksum when it unpacks, and computes one only for a file that it packs. */
function crc32(bytes: Uint8Array): number {
  const entry = new ZipPassThrough('');
  entry.ondata = () => {};
  entry.push(bytes, true);
  return entry.crc >>> 0;
}

/** Deflate shrinks nothing by more than this, so a file that states more is damaged rather than large. */
const GREATEST_RATIO = 1100;
const GZIP_STEP = 2 ** 12;
const GZIP_TRAILER = 8;

/** Reads every member, which a browser's own decoder does not. Counts as it goes, since only the last size is stated. */
export function gunzip(bytes: Uint8Array): Uint8Array {
  const view = viewOf(bytes);
  const stated = view.getUint32(bytes.length - 4, true);
  if (stated > LIMITS.unpackedBytes) throw stated / bytes.length > GREATEST_RATIO ? damaged() : tooLarge();
  const chunks: Uint8Array[] = [];
  const members: { end: number; unpackedEnd: number }[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    if ((size += chunk.length) > LIMITS.unpackedBytes) throw tooLarge();
    chunks.push(chunk);
  });
  stream.onmember = (end) => void members.push({ end, unpackedEnd: size });
  try {
    for (let at = 0; at < bytes.length; at += GZIP_STEP) stream.push(bytes.subarray(at, at + GZIP_STEP));
  } catch (error) {
    // Zeros that pad the file's end stop the stream as damage does. The checksums tell the two apart.
    if (error instanceof InputError) throw error;
  }
  const whole = joinBytes(chunks);
  let start = 0;
  const check = (unpackedEnd: number, possibleEnds: readonly number[]): void => {
    const [checksum, length] = [crc32(whole.subarray(start, unpackedEnd)), unpackedEnd - start];
    const fits = (end: number): boolean =>
      end <= bytes.length &&
      view.getUint32(end - GZIP_TRAILER, true) === checksum &&
      view.getUint32(end - 4, true) === length;
    if (!possibleEnds.some(fits)) throw damaged();
    start = unpackedEnd;
  };
  for (const { end, unpackedEnd } of members) check(unpackedEnd, [end]);
  const unpadded = Math.max(GZIP_TRAILER, bytes.findLastIndex((byte) => byte !== 0) + 1);
  check(
    size,
    Array.from({ length: GZIP_TRAILER + 2 }, (_, zeros) => unpadded + zeros),
  );
  return whole;
}

/** The names in a zip archive. Nothing is unpacked, and the stated sizes also bound what `unzip` writes. */
export function listZip(bytes: Uint8Array): string[] {
  const names: string[] = [];
  let size = 0;
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      if ((size += originalSize) > LIMITS.unpackedBytes) throw tooLarge();
      if (names.push(name) > LIMITS.filesInArchive)
        throw new InputError(`It holds more than ${LIMITS.filesInArchive} files.`);
      return false;
    },
  });
  return names;
}

export function unzip(bytes: Uint8Array, names: readonly string[]): SourceFile[] {
  const view = viewOf(bytes);
  const checksums = new Map<string, number>();
  let at = directoryStart(view);
  for (const name of names) {
    if (view.getUint16(at + 8, true) & 1)
      throw new InputError('The archive is locked with a password. Unpack it, and open the files in it.');
    if (![0, 8].includes(view.getUint16(at + 10, true)))
      throw new InputError(
        'The archive is packed by a method other than Deflate. Unpack it, and open the files in it.',
      );
    checksums.set(name, view.getUint32(at + 16, true));
    at += [28, 30, 32].reduce((length, field) => length + view.getUint16(at + field, true), 46);
  }
  const files = Object.entries(unzipSync(bytes, { filter: ({ name }) => !name.endsWith('/') }));
  if (files.length === 0) throw new InputError('The archive is empty.');
  return files.map(([name, content]) => {
    if (crc32(content) !== checksums.get(name))
      throw new InputError(`The archive is damaged: ${name} fails its checksum.`);
    return { path: name.replaceAll('\\', '/'), bytes: content };
  });
}

const DIRECTORY_END = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;

function directoryStart(view: DataView): number {
  let end = view.byteLength - 22;
  while (view.getUint32(end, true) !== DIRECTORY_END) end--;
  const isZip64 = end >= 20 && view.getUint32(end - 20, true) === ZIP64_LOCATOR;
  return view.getUint32(isZip64 ? view.getUint32(end - 12, true) + 48 : end + 16, true);
}
