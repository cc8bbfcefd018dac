import { Gunzip, unzipSync } from 'fflate';
import { formatBytes, InputError } from '../engine/error.ts';
import { LIMITS } from '../model/limits.ts';
import { inFile } from './errors.ts';
import { checkFileSize } from './file-size.ts';
import type { SourceFile } from './project.ts';

const tooLarge = (): InputError =>
  new InputError(`It unpacks to more than the limit of ${formatBytes(LIMITS.unpackedBytes)}.`);

/** Opens gzip files and zip archives, one level deep, and leaves out the files that systems hide in folders. */
export function unpack(files: readonly SourceFile[]): SourceFile[] {
  const opened = files.flatMap(({ path, bytes }) => {
    checkFileSize(path, bytes.length);
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    if (!isGzip && !(bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9)) return [{ path, bytes }];
    return inFile(path, () => {
      try {
        return isGzip ? [{ path: path.replace(/\.gz$/i, ''), bytes: gunzip(bytes) }] : unzip(bytes);
      } catch (error) {
        throw error instanceof InputError
          ? error
          : new InputError(`The archive is damaged (${(error as Error).message}).`);
      }
    });
  });
  return opened.length === 1
    ? opened
    : opened.filter(({ path }) => !/(^|\/)(\.[^./]|__MACOSX\/|Thumbs\.db$)/.test(path));
}

const GZIP_SLICE = 2 ** 14;

/** In slices, since the size that a gzip file states for itself may be a lie. */
function gunzip(bytes: Uint8Array): Uint8Array {
  const stated =
    bytes.length >= 18 ? new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, true) : 0;
  if (stated > LIMITS.unpackedBytes && stated / bytes.length < 1100) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  let members = 1;
  const stream = new Gunzip((chunk) => {
    if ((size += chunk.length) > LIMITS.unpackedBytes) throw tooLarge();
    chunks.push(chunk);
  });
  stream.onmember = () => void members++;
  for (let at = 0; at < bytes.length; at += GZIP_SLICE)
    stream.push(bytes.subarray(at, at + GZIP_SLICE), at + GZIP_SLICE >= bytes.length);
  if (members === 1 && size !== stated) throw new Error('it is not as long as it says');
  const whole = new Uint8Array(size);
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}

function unzip(bytes: Uint8Array): SourceFile[] {
  let [size, count] = [0, 0];
  // A first pass unpacks nothing and adds up the stated sizes, which also bound what the second one writes.
  unzipSync(bytes, {
    filter({ originalSize }) {
      if ((size += originalSize) > LIMITS.unpackedBytes) throw tooLarge();
      if (++count > LIMITS.filesInArchive) throw new InputError(`It holds more than ${LIMITS.filesInArchive} files.`);
      return false;
    },
  });
  return Object.entries(unzipSync(bytes, { filter: ({ name }) => !name.endsWith('/') })).map(([path, content]) => ({
    path: path.replaceAll('\\', '/'),
    bytes: content,
  }));
}
