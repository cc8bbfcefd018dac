import { InputError } from '../../engine/error.ts';
import { baseName } from '../errors.ts';
import { checkFileSize } from '../file-size.ts';
import type { SourceFile } from '../project.ts';

// The layout is that of https://www.sqlite.org/fileformat2.html#the_write_ahead_log
const MAGIC = 0x377f0682;
const LOG_HEADER = 32;
const FRAME_HEADER = 24;
/** Where a database says how it is written and read: 1 with a rollback journal, 2 with a log. */
const MODE_BYTES = [18, 20] as const;

/** SQLite keeps its latest changes in this file, until it moves them into the database. */
export const logPathOf = (database: string): string => `${database}-wal`;
export const isSideFile = (path: string): boolean => /-(wal|shm)$/.test(path);

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The database as SQLite would see it: with every finished change in its log. */
export function withLog(database: SourceFile, log: Uint8Array | undefined, report: string[]): SourceFile {
  const name = baseName(database.path);
  const logName = logPathOf(name);
  if (!log) {
    if (database.bytes[MODE_BYTES[0]] === 2)
      report.push(
        `Rows may be missing: ${name} keeps its latest changes in ${logName}, which was not given. If there is such a file, open the two together.`,
      );
    return database;
  }
  const { frames, pageSize, pageCount, isWhole } = readLog(log);
  if (!isWhole)
    report.push(`Rows may be missing: ${logName} is damaged or ends in an unfinished change, which was left out.`);
  const size = frames.length > 0 ? pageCount * pageSize : database.bytes.length;
  checkFileSize(database.path, size);
  if (frames.length > 0) {
    // The largest page size does not fit its two bytes, and is written as 1.
    const stated = (database.bytes[16] << 8) | (database.bytes[17] << 16);
    if (stated !== pageSize) throw new InputError(`${logName} belongs to another database than ${name}.`);
    report.push(`The latest changes to ${name} were read from ${logName}.`);
  }
  const bytes = new Uint8Array(size);
  bytes.set(database.bytes.subarray(0, size));
  for (const at of frames) {
    const page = viewOf(log).getUint32(at);
    if (page <= pageCount) bytes.set(log.subarray(at + FRAME_HEADER).subarray(0, pageSize), (page - 1) * pageSize);
  }
  return { ...database, bytes: bytes.fill(1, ...MODE_BYTES) };
}

interface Log {
  /** Where the frames of finished changes start. Each holds one page. */
  readonly frames: readonly number[];
  readonly pageSize: number;
  /** Of the database after the last finished change. */
  readonly pageCount: number;
  readonly isWhole: boolean;
}

function readLog(log: Uint8Array): Log {
  const view = viewOf(log);
  const nothing = { frames: [], pageSize: 0, pageCount: 0, isWhole: log.length === 0 };
  if (log.length < LOG_HEADER || (view.getUint32(0) & ~1) !== MAGIC) return nothing;
  const isLittleEndian = view.getUint32(0) === MAGIC;
  let [first, second] = [0, 0];
  const addToChecksum = (start: number, length: number): void => {
    for (let at = start; at < start + length; at += 8) {
      first = (first + view.getUint32(at, isLittleEndian) + second) >>> 0;
      second = (second + view.getUint32(at + 4, isLittleEndian) + first) >>> 0;
    }
  };
  const hasChecksum = (at: number): boolean => view.getUint32(at) === first && view.getUint32(at + 4) === second;
  addToChecksum(0, 24);
  const pageSize = view.getUint32(8);
  if (!hasChecksum(24) || pageSize === 0 || pageSize % 512 !== 0) return nothing;

  const frames: number[] = [];
  let [at, finished, pageCount] = [LOG_HEADER, 0, 0];
  // A log is written over from its start, so frames with another salt are left from earlier use.
  const hasFrame = (): boolean =>
    at + FRAME_HEADER <= log.length && view.getBigUint64(at + 8) === view.getBigUint64(16);
  for (; hasFrame() && at + FRAME_HEADER + pageSize <= log.length; at += FRAME_HEADER + pageSize) {
    addToChecksum(at, 8);
    addToChecksum(at + FRAME_HEADER, pageSize);
    if (!hasChecksum(at + 16) || view.getUint32(at) === 0) break;
    frames.push(at);
    if (view.getUint32(at + 4) > 0) [finished, pageCount] = [frames.length, view.getUint32(at + 4)];
  }
  return { frames: frames.slice(0, finished), pageSize, pageCount, isWhole: finished === frames.length && !hasFrame() };
}
