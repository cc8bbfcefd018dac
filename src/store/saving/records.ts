import { isWholeModel } from '../../model/integrity.ts';
import { fromVersion1 } from '../../model/migrations.ts';
import type { Model } from '../../model/model.ts';

/** Raising it takes a migration below and a fixture in e2e/fixtures, which a test checks. */
export const STORED_VERSION = 2;

export interface StoredRecord {
  readonly version: number;
  readonly model: unknown;
}

/** Entry i turns a model of version i + 1 into one of version i + 2. */
const MIGRATIONS: readonly ((model: unknown) => unknown)[] = [fromVersion1];

export function readRecord(record: unknown): Model | 'damaged' | 'newer' {
  const { version, model } = (record ?? {}) as Partial<StoredRecord>;
  if (typeof version !== 'number' || !(version >= 1)) return 'damaged';
  if (version > STORED_VERSION) return 'newer';
  try {
    const migrated = MIGRATIONS.slice(version - 1).reduce((older, migrate) => migrate(older), model);
    return isWholeModel(migrated) ? migrated : 'damaged';
  } catch {
    // A migration met a part that is missing.
    return 'damaged';
  }
}

const SPACING_MILLISECONDS = 60_000;
const MOST_VERSIONS = 40;

/** Which saved times to drop: all but the last two, one a minute, and the last before each pause. */
export function outdatedVersions(times: readonly number[]): number[] {
  const kept: number[] = [];
  times.forEach((time, i) => {
    const isSpaced =
      time - (kept.at(-1) ?? -Infinity) >= SPACING_MILLISECONDS || times[i + 1] - time >= SPACING_MILLISECONDS;
    if (isSpaced || i >= times.length - 2) kept.push(time);
  });
  return times.filter((time) => !kept.slice(-MOST_VERSIONS).includes(time));
}
