import { cellsOf } from '../../data/column.ts';
import { listOf } from '../../engine/error.ts';
import { newId } from '../../model/create.ts';
import { filterRecord } from '../../model/edits/basics.ts';
import { modelToJson } from '../../model/json.ts';
import type { Id, Model } from '../../model/model.ts';
import { schemaOf } from '../../model/schema.ts';
import { readRecord } from './records.ts';
import type { Held, RescueCopies, RescueCopy } from './rescue-copies.ts';
import { columnIdsIn, columnsIn, filledIn } from './shared-columns.ts';
import { continues, holds, type Draft, type ModelStorage, type Version } from './storage.ts';

/** Tells the user. Damaged records are offered as a download. */
export type Tell = (text: string, damaged?: readonly unknown[]) => void;

export const NEWER =
  'That model was saved by a newer Relata, and has been left as it is. Reload the page to get the newer one.';

/** A model to open, and what is known of it in storage. */
export interface Found {
  readonly id: Id;
  readonly model: Model;
  /** What a later save must name as its base. */
  readonly base: number;
  readonly storedColumns: ReadonlySet<string>;
  readonly isUntouched: boolean;
  /** The only place where this model is kept, if the database would not take it. */
  readonly rescued?: Held;
}

const namesOf = (model: Model, classIds: readonly Id[]): string =>
  listOf(classIds.map((id) => schemaOf(model).classById.get(id)?.name ?? id));
const when = (time: number): string => new Date(time).toLocaleString();

/** The newest version that is whole, or else the newest that lacks only tables. */
export async function readStored(storage: ModelStorage, id: Id, tell: Tell): Promise<Found | undefined> {
  const summary = await storage.summary(id);
  const damaged: unknown[] = [];
  let best: (Version & { model: Model; time: number }) | undefined;
  for (const time of (await storage.times(id)).reverse()) {
    const { model, ...version } = await storage.version(id, time);
    // An older version in its place would be saved over the newer work.
    if (model === 'newer') return void tell(NEWER);
    const isWhole = model !== 'damaged' && version.lacking.length === 0;
    // Versions share their columns, so one damaged column must not take the whole model with it.
    if (model !== 'damaged' && (isWhole || !best)) best = { ...version, model, time };
    if (isWhole) break;
    damaged.push(version.record);
    await storage.setAside(id, time, version.record).catch(() => {});
  }
  if (damaged.length > 0) {
    const outcome = !best
      ? 'No earlier version could be read.'
      : best.lacking.length > 0
        ? `It is open without the data of ${namesOf(best.model, best.lacking)}.`
        : `The last good version, of ${when(best.time)}, is open.`;
    tell(`The stored model was damaged. ${outcome} The damaged record is kept.`, damaged);
  }
  const { savedAt: base = 0, isUntouched = false } = summary ?? {};
  return best && { id, model: best.model, base, storedColumns: best.storedColumns, isUntouched };
}

export interface Recovered {
  /** The model that the copy was made of. */
  readonly of: Id;
  /** Where its work is, unless the database would not take it. */
  readonly storedAs?: Id;
  /** The work, if it is unstored and is that model's newest. */
  readonly unstored?: Found;
  /** Its work cannot be opened here, and an older version must not stand in for it. */
  readonly isOutOfReach?: boolean;
  /** What the user must know of it. */
  readonly remark?: string;
}

/** Moves a rescue copy's work into the database. The copy is removed only once that has succeeded. */
export async function recover(
  copy: RescueCopy,
  storage: ModelStorage,
  rescues: RescueCopies,
  tell: Tell,
): Promise<Recovered> {
  const { id, held } = copy;
  const done = (storedAs: Id = id): Recovered => (rescues.remove(held), { of: id, storedAs });
  // Null if the database cannot be read.
  const summary = await storage.summary(id).catch(() => null);
  if (holds(summary ?? undefined, copy)) return done();
  if (copy.outline === null) {
    tell(`The changes to "${copy.name}" up to ${when(copy.time)} were too large to be kept when its page closed.`);
    return done();
  }
  const columns = await storage.columns(columnIdsIn(copy.outline)).catch(() => new Map());
  const { model: filled, lacking } = filledIn(copy.outline, columns);
  const read = readRecord({ version: copy.version, model: filled });
  if (read === 'newer') return { of: id, isOutOfReach: true, remark: NEWER };
  if (read === 'damaged') {
    tell(`A rescue copy of "${copy.name}" was damaged, and is kept.`, [held.text]);
    return storage.setAside(id, copy.time, held.text).then(
      () => done(),
      () => ({ of: id }),
    );
  }
  // The tables may well be stored, and going on without them would lose them.
  if (summary === null && lacking.length > 0 && copy.base > 0) {
    const remark = `"${copy.name}" is kept, but cannot be opened until the browser's storage works again.`;
    return { of: id, isOutOfReach: true, remark };
  }

  const newest = summary ? await storage.version(id, summary.savedAt, columns).catch(() => undefined) : undefined;
  const stored = typeof newest?.model === 'object' ? newest.model : undefined;
  const model = withTablesOf(stored, read, lacking);
  const remark =
    lacking.length > 0
      ? `The newest data of ${namesOf(model, lacking)} in "${model.name}" were too large to be kept when its page closed. Everything else is there. Load or enter those data again.`
      : undefined;
  // A copy that lacks tables counts for less than its revision, so that its writer can still store them.
  const revision = copy.revision - (lacking.length > 0 ? 0.5 : 0);
  const draft: Draft = { id, model, base: copy.base, writer: copy.writer, revision, isUntouched: false };
  try {
    if ((await storage.save(draft)) !== 'conflict' || (stored && isSameContent(stored, model)))
      return { ...done(), remark };
    // Another tab has saved since, and neither's work may replace the other's.
    const apart = { ...draft, id: newId(), base: 0, model: { ...model, name: `${model.name} (recovered)` } };
    await storage.save(apart);
    tell(`"${model.name}" was changed in two tabs. The changes of one are kept as "${apart.model.name}".`);
    return { ...done(apart.id), remark };
  } catch {
    const isNext = continues(summary ?? undefined, draft);
    if (!isNext && copy.time < summary!.savedAt) return { of: id };
    const storedColumns = new Set([...columns.keys(), ...(newest?.storedColumns ?? [])]);
    const inline = new Set([...columnsIn(read).keys()].filter((column) => !storedColumns.has(column)));
    const base = isNext && summary ? summary.savedAt : copy.base;
    const unstored = { id, model, base, storedColumns, isUntouched: false, rescued: { ...held, inline } };
    return { of: id, unstored, remark };
  }
}

/** The tables of these classes as they were last stored, which is more than none. */
function withTablesOf(stored: Model | undefined, model: Model, classIds: readonly Id[]): Model {
  const older = filterRecord(stored?.tables ?? {}, (id) => classIds.includes(id));
  return { ...model, tables: { ...model.tables, ...older } };
}

/** For copies of format version 1, which have no stamp to show that the closing page's last write went through. */
function isSameContent(one: Model, other: Model): boolean {
  const restOf = (model: Model): string => modelToJson({ ...model, tables: {} });
  const textOf = (model: Model): string => JSON.stringify([...columnsIn(model).values()].map(cellsOf));
  return restOf(one) === restOf(other) && textOf(one) === textOf(other);
}
