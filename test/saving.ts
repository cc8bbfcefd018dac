import 'fake-indexeddb/auto';
import { IDBFactory } from 'fake-indexeddb';
import { openDB } from 'idb';
import { Database } from '../src/store/saving/database.ts';
import { RescueCopies } from '../src/store/saving/rescue-copies.ts';
import { Saving } from '../src/store/saving/saving.ts';

/** A browser profile in memory, whose storage and clock a test controls. */
export class Profile {
  time = 1_000_000;
  texts = new Map();
  /** The characters that fit in localStorage. */
  room = 5_000_000;
  /** Writing to the database fails as `full`, and reading too as `unavailable`. */
  trouble = undefined;

  constructor() {
    globalThis.indexedDB = new IDBFactory();
  }

  /** A tab that has not opened any model yet. */
  tab(lastOpen = null) {
    return new Tab(this, lastOpen);
  }

  async visit(lastOpen) {
    const tab = this.tab(lastOpen);
    await tab.saving.openStored();
    await tab.saving.flush();
    return tab;
  }

  async inDatabase(act) {
    const database = await openDB('relata');
    return act(database).finally(() => database.close());
  }

  all = (store) => this.inDatabase((database) => database.getAll(store));

  write(key, text) {
    const taken = [...this.texts].reduce((sum, [other, { length }]) => sum + (other === key ? 0 : length), 0);
    if (text === null) return (this.texts.delete(key), true);
    return taken + text.length <= this.room && Boolean(this.texts.set(key, text));
  }
}

class Tab {
  told = [];
  asked = [];
  statuses = [];
  agrees = false;
  persistRequests = 0;
  timers = new Set();
  /** Replaces the next writes, and is given the real one. */
  intercept = undefined;

  constructor(profile, lastOpen) {
    Object.assign(this, { profile, lastOpen });
    const now = () => ++profile.time;
    const rescues = new RescueCopies({
      keys: () => [...profile.texts.keys()],
      read: (key) => profile.texts.get(key) ?? null,
      write: (key, text) => profile.write(key, text),
    });
    const database = new Database({
      now,
      sparedColumns: () => rescues.sparedColumns(),
      onHeld: (isHeld) => (this.isHeld = isHeld),
    });
    const call = async (name, ...args) => {
      if (profile.trouble === 'unavailable') throw new DOMException('denied', 'SecurityError');
      if (profile.trouble === 'full' && name === 'save') throw new DOMException('no room', 'QuotaExceededError');
      const real = () => database[name](...args);
      return name === 'save' && this.intercept ? this.intercept(real) : real();
    };
    const show = (id, model) => {
      Object.assign(this, { id, model });
      this.saving.changed(id, model);
    };
    this.saving = new Saving({
      storage: new Proxy({}, { get: (_, name) => call.bind(null, name) }),
      rescues,
      clock: { now, after: (_, act) => (this.timers.add(act), () => this.timers.delete(act)) },
      browser: {
        lastOpen: () => this.lastOpen,
        rememberOpen: (id) => (this.lastOpen = id),
        announce: (id) => (this.announced = id),
        askToPersist: () => this.persistRequests++,
      },
      page: {
        open: show,
        fork: show,
        edit: (_, model) => show(this.id, model),
        confirm: (question) => (this.asked.push(question), this.agrees),
        tell: (text) => this.told.push(text),
        showState: (state) => this.statuses.push((this.state = state).status),
      },
    });
  }

  async open(model, origin = 'file') {
    const isOpen = await this.saving.openNew(model, origin);
    await this.saving.flush();
    return isOpen;
  }

  /** Ends when the change is stored, or that has failed. */
  change(patch) {
    this.begin(patch);
    return this.saving.flush();
  }

  begin(patch) {
    this.model = { ...this.model, ...patch };
    this.saving.changed(this.id, this.model);
  }

  /** From here on its writes never start, as when a page unloads. */
  stall() {
    this.intercept = () => new Promise(() => {});
  }

  reload() {
    this.stall();
    this.saving.rescue();
    return this.profile.visit(this.lastOpen);
  }
}
