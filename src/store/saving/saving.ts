import { emptyModel, newId } from '../../model/create.ts';
import type { Id, Model } from '../../model/model.ts';
import { NEWER, readStored, recover, type Found, type Recovered } from './reading.ts';
import type { Held } from './rescue-copies.ts';
import { columnsIn, isSlowToStore } from './shared-columns.ts';
import { troubleOf, type Draft } from './storage.ts';
import type { SavingState, Surroundings } from './surroundings.ts';

export interface Listed {
  readonly id: Id;
  readonly name: string;
  readonly time: number;
  /** Its newest changes are in a rescue copy alone. */
  readonly isUnsaved: boolean;
}

/** A model open in this tab, and how far storage has kept up with it. */
type Tracked = { -readonly [Key in keyof Draft]: Draft[Key] } & {
  isSaved: boolean;
  storedColumns: ReadonlySet<string>;
  rescued?: Held;
};

/** Storing a large change stalls the page for a moment, so it waits for a pause in the editing. */
const PAUSE_MILLISECONDS = 800;

const untracked = (model: Model, isUntouched = false): Found => ({
  id: newId(),
  model,
  base: 0,
  storedColumns: new Set(),
  isUntouched,
});

/** Keeps the open model stored, and opens stored ones. */
export class Saving {
  private readonly around: Surroundings;
  private current: Tracked | undefined;
  private state: SavingState = { status: 'saved' };
  private writing: Promise<void> = Promise.resolve();
  private cancelPause: (() => void) | undefined;
  private hasAskedToPersist = false;

  constructor(around: Surroundings) {
    this.around = around;
  }

  /** Whether the open model is an example or an empty one that nobody has changed. */
  get isUntouched(): boolean {
    return this.current?.isUntouched ?? true;
  }

  /** To be told of every change to the open model. */
  changed(id: Id, model: Model): void {
    // What is drawn while the first model is still on its way is work too.
    const tracked = (this.current ??= this.track({ ...untracked(emptyModel()), id }, false));
    if (tracked.id !== id || tracked.model === model) return;
    // It stays touched after an Undo, or leaving it would delete the versions in between.
    Object.assign(tracked, { model, revision: tracked.revision + 1, isSaved: false, isUntouched: false });
    this.schedule();
  }

  /** Ends when the open model is stored, or that has failed. */
  flush(): Promise<void> {
    const tracked = this.current;
    this.cancelPause?.();
    return (this.writing = this.writing.then(() => tracked && this.store(tracked)));
  }

  /** For when the page may end at any moment. False if work would be lost with it. */
  rescue(): boolean {
    const tracked = this.current;
    if (!tracked || tracked.isSaved) return true;
    void this.flush();
    return this.keepCopy(tracked);
  }

  /** An `example` is not kept unless it is changed. False if the user stays with a model that cannot be stored. */
  openNew(model: Model, origin: 'example' | 'file'): Promise<boolean> {
    return this.switchTo(untracked(model, origin === 'example'), false);
  }

  /** Opens a stored model: without an id, this tab's or else the one changed last. False if none was opened. */
  async openStored(wanted?: Id): Promise<boolean> {
    const { storage, browser, page } = this.around;
    await this.flush();
    const recovered = await this.recoverAll();
    const listed = await this.list();
    // The user has begun something while storage kept the page waiting.
    if (!wanted && this.current) return true;
    const id = wanted ?? (listed.find((model) => model.id === browser.lastOpen()) ?? listed.at(0))?.id;
    if (!id) return false;
    // The stored version is older than a copy that could not be stored, and would hide it.
    const { unstored, storedAs, isOutOfReach, remark } = recovered.findLast(({ of }) => of === id) ?? {};
    if (remark && !storedAs) page.tell(remark);
    if (isOutOfReach) return false;
    const found = unstored ?? (await readStored(storage, wanted ?? storedAs ?? id, page.tell).catch(() => undefined));
    return found !== undefined && this.switchTo(found, !unstored);
  }

  /** As an edit, so the version that it replaces is not lost either. */
  async restore(id: Id, time: number): Promise<void> {
    const { storage, page } = this.around;
    const { model, lacking } = await storage.version(id, time, columnsIn(this.current?.model));
    if (model === 'newer') return page.tell(NEWER);
    if (model === 'damaged' || lacking.length > 0) return page.tell('That version is damaged, and cannot be restored.');
    if (this.current?.id === id || (await this.openStored(id))) page.edit('Restore an earlier version', model);
  }

  /** The model changed last comes first. */
  async list(): Promise<Listed[]> {
    const stored = await this.around.storage.summaries().catch(() => []);
    const listed = stored.map(({ id, name, savedAt }) => ({ id, name, time: savedAt, isUnsaved: false }));
    const copies = this.around.rescues.all().filter(({ outline }) => outline);
    const rescued = copies.map(({ id, name, time }) => ({ id, name, time, isUnsaved: true }));
    const all = [...rescued, ...listed].sort((a, b) => b.time - a.time);
    return all.filter(({ id }, i) => all.findIndex((other) => other.id === id) === i);
  }

  /** Newest first. */
  async earlierVersions(id: Id): Promise<number[]> {
    const isUnsaved = this.around.rescues.all().some((copy) => copy.id === id);
    return (await this.around.storage.times(id)).reverse().slice(isUnsaved ? 0 : 1);
  }

  async remove(id: Id): Promise<void> {
    const { storage, rescues, browser } = this.around;
    for (const copy of rescues.all()) if (copy.id === id) rescues.remove(copy.held);
    await storage.remove(id);
    browser.announce(id);
    // That may have made the room that was missing.
    await this.flush();
  }

  /** Follows what another tab did to a model, unless this tab has changes of its own. */
  async heard(id: Id): Promise<void> {
    const { storage, page } = this.around;
    const tracked = this.current;
    if (tracked?.id !== id || !tracked.isSaved) return;
    const summary = await storage.summary(id);
    if (!summary) {
      // Else the page would show as saved what is stored nowhere.
      Object.assign(tracked, { isSaved: false, storedColumns: new Set() });
      page.tell('Another tab deleted this model. Since it is open here, it is saved again.');
      return this.schedule();
    }
    const { savedAt, isUntouched } = summary;
    const { model, lacking, storedColumns } = await storage.version(id, savedAt, columnsIn(tracked.model));
    // A change made here meanwhile would be lost. Saving it will find the conflict.
    if (tracked !== this.current || !tracked.isSaved || savedAt <= tracked.base) return;
    if (typeof model === 'string' || lacking.length > 0) return;
    Object.assign(tracked, { model, base: savedAt, storedColumns, isUntouched });
    page.edit("Another tab's change", model);
  }

  /** Stores the work in every rescue copy but this tab's own, as far as the database takes it. */
  async recoverAll(): Promise<Recovered[]> {
    const { storage, rescues, browser, page } = this.around;
    const recovered: Recovered[] = [];
    for (const copy of rescues.all().filter(({ held }) => held.key !== this.current?.rescued?.key)) {
      const outcome = await recover(copy, storage, rescues, page.tell);
      if (outcome.storedAs) browser.announce(outcome.storedAs);
      if (outcome.storedAs && outcome.remark) page.tell(outcome.remark);
      recovered.push(outcome);
    }
    return recovered;
  }

  private track(found: Found, isSaved: boolean): Tracked {
    this.around.browser.rememberOpen(found.id);
    return { ...found, writer: newId(), revision: 0, isSaved };
  }

  private async switchTo(found: Found, isSaved: boolean): Promise<boolean> {
    const { storage, page } = this.around;
    await this.flush();
    const before = this.current;
    if (before && !before.isSaved && before.revision > 0) {
      const cost = this.keepCopy(before) ? 'with only a rescue copy of its changes' : 'and lose its changes';
      if (!page.confirm(`"${before.model.name}" could not be saved in this browser. Leave it ${cost}?`)) return false;
    }
    if (before?.isUntouched && before.id !== found.id) void storage.remove(before.id, true).catch(() => {});
    this.current = this.track(found, isSaved);
    this.show({ status: found.rescued ? 'unsaved' : 'saved' });
    page.open(found.id, found.model);
    this.schedule();
    return true;
  }

  private schedule(): void {
    const tracked = this.current;
    if (!tracked || tracked.isSaved) return;
    if (this.state.status === 'saved') this.show({ status: 'saving' });
    this.cancelPause?.();
    if (!isSlowToStore(tracked.model, tracked.storedColumns)) return void this.flush();
    this.cancelPause = this.around.clock.after(PAUSE_MILLISECONDS, () => void this.flush());
  }

  private async store(tracked: Tracked): Promise<void> {
    const { storage, rescues, browser } = this.around;
    if (tracked.isSaved) return;
    try {
      while (!tracked.isSaved) {
        const { model } = tracked;
        const savedAt = await storage.save({ ...tracked });
        if (savedAt === 'conflict') this.fork(tracked);
        else {
          const storedColumns = new Set(columnsIn(model).keys());
          // A change made during the write is not in it.
          Object.assign(tracked, { base: savedAt, storedColumns, isSaved: tracked.model === model });
        }
      }
    } catch (error) {
      // At once, since a page that crashes gets no word that it is closing.
      this.keepCopy(tracked);
      if (tracked === this.current) this.show({ status: 'unsaved', trouble: troubleOf(error) });
      return;
    }
    // Only here is all the work in the copy known to be stored.
    if (tracked.rescued) rescues.remove(tracked.rescued);
    tracked.rescued = undefined;
    browser.announce(tracked.id);
    if (tracked === this.current) this.show({ status: 'saved' });
    // The browser may evict storage that is not persistent. Some ask the user, so it waits until there is work.
    if (!tracked.isUntouched && !this.hasAskedToPersist) browser.askToPersist();
    this.hasAskedToPersist ||= !tracked.isUntouched;
  }

  /** False if some work did not fit in the copy. */
  private keepCopy(tracked: Tracked): boolean {
    if (tracked.isUntouched) return true;
    const { rescues, clock } = this.around;
    const { held, isWhole } = rescues.keep(tracked, clock.now(), tracked.storedColumns, tracked.rescued);
    tracked.rescued = held;
    return isWhole;
  }

  /** Writing over another tab's changes would lose them, and not writing would lose ours. */
  private fork(tracked: Tracked): void {
    const { browser, page } = this.around;
    Object.assign(tracked, { id: newId(), base: 0, model: { ...tracked.model, name: `${tracked.model.name} (copy)` } });
    if (tracked !== this.current) return;
    browser.rememberOpen(tracked.id);
    page.fork(tracked.id, tracked.model);
    page.tell('Another tab changed this model at the same time. Both are kept: this tab goes on with a copy.');
  }

  private show(state: SavingState): void {
    this.around.page.showState((this.state = state));
  }
}
