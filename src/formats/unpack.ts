import { unzipSync } from 'fflate';
import { formatBytes, InputError } from '../engine/error.ts';
import { LIMITS } from '../model/limits.ts';
import { inFile } from './errors.ts';
import { checkFileSize } from './file-size.ts';
import type { SourceFile } from './project.ts';
import { pipeBytes } from './streams.ts';

const tooLarge = (): InputError =>
  new InputError(`It unpacks to more than the limit of ${formatBytes(LIMITS.unpackedBytes)}.`);

/** Opens gzip files and zip archives, one level deep, and leaves out the files that systems hide in folders. */
export async function unpack(files: readonly SourceFile[]): Promise<SourceFile[]> {
  const opened = (await Promise.all(files.map(unpackOne))).flat();
  return opened.length === 1
    ? opened
    : opened.filter(({ path }) => !/(^|\/)(\.[^./]|__MACOSX\/|Thumbs\.db$)/.test(path));
}

async function unpackOne({ path, bytes }: SourceFile): Promise<SourceFile[]> {
  checkFileSize(path, bytes.length);
  try {
    if (bytes[0] === 0x1f && bytes[1] === 0x8b)
      return [{ path: path.replace(/\.gz$/i, ''), bytes: await gunzip(bytes) }];
    return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9 ? unzip(bytes) : [{ path, bytes }];
  } catch (error) {
    return inFile(path, () => {
      throw error instanceof InputError ? error : new InputError('The archive is damaged or cut short.');
    });
  }
}

/** Deflate shrinks nothing by more than this, so a file that states more is damaged rather than large. */
const GREATEST_RATIO = 1100;
/** Gzip files that were joined state the size of the last one only. */
const UNSTATED_BYTES = 2 ** 24;

/** Counts as it goes, since the size that a gzip file states for itself may be a lie. */
async function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  const stated = new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, true);
  if (stated / bytes.length > GREATEST_RATIO) throw new RangeError();
  if (stated > LIMITS.unpackedBytes) throw tooLarge();
  const whole = await pipeBytes(bytes, new DecompressionStream('gzip'), Math.max(stated, UNSTATED_BYTES));
  if (!whole) throw new InputError('It unpacks to much more than it states, so it is damaged or too large.');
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
