/** A problem with what the caller supplied. Its message is written for the person who must fix it. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Raised before any work starts, when a plan needs more memory than it may use. */
export class MemoryBudgetError extends InputError {
  override name = 'MemoryBudgetError';

  /** `bytes` is Infinity when planning gave up because no machine could hold the tables. */
  constructor(
    readonly bytes: number,
    readonly budget: number,
  ) {
    const needed = Number.isFinite(bytes) ? formatBytes(bytes) : 'terabytes';
    super(`Exact inference would need ${needed} of memory, and the budget is ${formatBytes(budget)}.`);
  }
}

export class ImpossibleEvidenceError extends InputError {
  override name = 'ImpossibleEvidenceError';

  /** `conflict` names findings that cannot hold together, none of which can be left out. */
  constructor(
    readonly conflict: readonly string[],
    findings: readonly string[] = conflict,
  ) {
    const verdict = findings.length === 1 ? 'has probability zero' : 'cannot hold together';
    super(`The evidence is impossible${findings.length ? `: ${listOf(findings)} ${verdict}` : ''}.`);
  }
}

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'KB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toPrecision(3))} ${units[power]}`;
}

/** "a, b and c", cut short so that a message stays readable. */
export function listOf(items: readonly string[], most = 20): string {
  if (items.length > most) return `${items.slice(0, most).join(', ')} and ${items.length - most} more`;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}
