import { readFileSync } from 'node:fs';
import { openDB } from 'idb';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { open } from '../../../test/files.ts';
import { Profile } from '../../../test/saving.ts';
import { cellsOf, columnOf } from '../../data/column.ts';
import { writePrm } from '../../formats/prm/write.ts';
import { emptyModel } from '../../model/create.ts';
import { modelToJson, parseModelJson } from '../../model/json.ts';
import { readRecord, STORED_VERSION } from './records.ts';

const { model: shops } = await open({ 'shops.csv': 'id,size\n1,big\n2,small\n' });
const [classId] = Object.keys(shops.tables);
const [key, size] = Object.keys(shops.tables[classId].columns);
const withSizes = (...cells) => ({
  tables: { [classId]: { rowCount: 2, columns: { ...shops.tables[classId].columns, [size]: columnOf(cells) } } },
});
const sizesIn = (model) => cellsOf(model.tables[classId].columns[size]);
const keys = columnOf(Array.from({ length: 50_000 }, (_, row) => String(row)));
const LARGE = { tables: { [classId]: { rowCount: 50_000, columns: { [key]: keys } } } };

let profile, tab;
beforeEach(async () => {
  profile = new Profile();
  tab = profile.tab();
  await tab.open(shops);
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

const names = async () => (await tab.saving.list()).map(({ name }) => name);
const putVersion = (record, time) =>
  profile.inDatabase(async (database) => {
    await database.put('versions', record, [tab.id, time]);
    await database.put('models', { id: tab.id, name: 'shops', savedAt: time, isUntouched: false });
  });

describe('saved and saving', () => {
  test('a change is saving, then saved, and is there after a reload', async () => {
    tab.begin({ name: 'new' });
    expect(tab.state).toEqual({ status: 'saving' });
    await tab.saving.flush();
    expect(tab.state).toEqual({ status: 'saved' });
    const next = await tab.reload();
    expect([next.model, next.state, profile.texts.size]).toEqual([tab.model, { status: 'saved' }, 0]);
  });

  test('a change made during a write is stored before the model counts as saved', async () => {
    tab.intercept = (write) => ((tab.intercept = undefined), tab.begin({ name: 'second' }), write());
    tab.statuses = [];
    await tab.change({ name: 'first' });
    expect([await names(), tab.statuses]).toEqual([['second'], ['saving', 'saved']]);
  });

  test('a large table waits for a pause, and a later click on its model does not', async () => {
    tab.begin(LARGE);
    expect([tab.timers.size, (await profile.all('columns')).length]).toEqual([1, 2]);
    for (const act of tab.timers) act();
    await vi.waitFor(() => expect(tab.state.status).toBe('saved'));
    tab.begin({ name: 'click' });
    expect(tab.timers.size).toBe(0);
    await vi.waitFor(async () => expect(await names()).toEqual(['click']));
  });

  test('the newest version opens though the clock was set back', async () => {
    profile.time = 0;
    await tab.change({ name: 'later' });
    expect((await tab.reload()).model.name).toBe('later');
  });

  test('an example is not kept unless it was changed, even if that was undone', async () => {
    await tab.open(emptyModel('looked at'), 'example');
    tab = await tab.reload();
    expect(tab.saving.isUntouched).toBe(true);
    const tried = emptyModel('tried');
    await tab.open(tried, 'example');
    await tab.change({ note: 'an idea' });
    tab.saving.changed(tab.id, tried);
    await tab.open(emptyModel('next'));
    expect(await names()).toEqual(['next', 'tried', 'shops']);
  });

  test('persistence is asked for once, when there is work to keep', async () => {
    const visitor = profile.tab();
    await visitor.open(emptyModel(), 'example');
    expect(visitor.persistRequests).toBe(0);
    for (const name of ['one', 'two']) await visitor.change({ name });
    expect(visitor.persistRequests).toBe(1);
  });

  test('what is drawn before any model has opened is kept, and stays open', async () => {
    const early = Object.assign(profile.tab(), { id: 'early', model: emptyModel() });
    early.begin({ name: 'eager' });
    await early.saving.openStored();
    expect([early.model.name, await names()]).toEqual(['eager', ['eager', 'shops']]);
  });
});

describe('storage that is full', () => {
  beforeEach(async () => {
    profile.trouble = 'full';
    await tab.change({ name: 'newest', ...withSizes('small', 'small') });
  });

  test('the newest work opens as unsaved however often the page is reloaded, until it is stored', async () => {
    const work = tab.model;
    for (let reloads = 0; reloads < 3; reloads++) {
      tab = await tab.reload();
      expect([tab.model, tab.state, profile.texts.size]).toEqual([work, { status: 'unsaved', trouble: 'full' }, 1]);
      expect(tab.statuses.slice(0, 2)).toEqual(['unsaved', 'unsaved']);
    }
    profile.trouble = undefined;
    await tab.saving.flush();
    expect([tab.state, profile.texts.size]).toEqual([{ status: 'saved' }, 0]);
    expect([(await profile.visit()).model, await names()]).toEqual([work, ['newest']]);
  });

  test('the work survives a crash, and is stored at the next start that has room', async () => {
    profile.trouble = undefined;
    const next = await profile.visit();
    expect([next.model, next.state.status, profile.texts.size]).toEqual([tab.model, 'saved', 0]);
  });

  test('leaving the model is asked about, and it stays among the models', async () => {
    const { id, model } = tab;
    expect(await tab.open(emptyModel(), 'example')).toBe(false);
    tab.agrees = true;
    expect(await tab.open(emptyModel(), 'example')).toBe(true);
    expect(tab.asked[1]).toContain('only a rescue copy');
    expect(await tab.saving.list()).toMatchObject([{ id, name: 'newest', isUnsaved: true }]);
    await tab.saving.openStored(id);
    expect([tab.model, tab.state.status]).toEqual([model, 'unsaved']);
  });

  test('deleting another model tries again', async () => {
    profile.trouble = undefined;
    await tab.saving.remove('another');
    expect(tab.state.status).toBe('saved');
  });

  test('stored data take no room in the rescue copy, however large', async () => {
    profile.trouble = undefined;
    await tab.change(LARGE);
    Object.assign(profile, { trouble: 'full', room: 5000 });
    await tab.change({ name: 'clicked' });
    expect(tab.saving.rescue()).toBe(true);
    expect(modelToJson((await tab.reload()).model)).toBe(modelToJson(tab.model));
  });

  test('unstored data that are too large hold up the closing, and all else is rescued', async () => {
    profile.room = 5000;
    await tab.change({ name: 'large', ...LARGE });
    expect(tab.saving.rescue()).toBe(false);
    const next = await tab.reload();
    expect([next.model.name, sizesIn(next.model), next.state.status]).toEqual(['large', ['big', 'small'], 'unsaved']);
    expect(next.told).toEqual([expect.stringContaining('data of shops in "large" were too large')]);
  });

  test('a copy with data is not replaced by one without', async () => {
    profile.room = [...profile.texts.values()][0].length + 20;
    await tab.change({ note: 'x'.repeat(100) });
    expect(tab.saving.rescue()).toBe(false);
    expect(sizesIn((await tab.reload()).model)).toEqual(['small', 'small']);
  });

  test('if nothing fits, the next start says that changes are missing', async () => {
    profile.texts.clear();
    profile.room = 300;
    expect(tab.saving.rescue()).toBe(false);
    const next = await tab.reload();
    expect([next.model.name, next.told]).toEqual(['shops', [expect.stringContaining('changes to "newest"')]]);
  });

  test('a write that fails halfway leaves nothing behind', async () => {
    profile.trouble = undefined;
    const { put } = IDBObjectStore.prototype;
    vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (...args) {
      if (this.name === 'versions') throw new DOMException('no room', 'QuotaExceededError');
      return put.apply(this, args);
    });
    await tab.saving.flush();
    expect([tab.state.trouble, (await profile.all('columns')).length]).toEqual(['full', 2]);
  });
});

describe('storage that is unavailable', () => {
  test('work goes on in its rescue copy', async () => {
    profile.trouble = 'unavailable';
    await tab.open({ ...shops, name: 'afloat' });
    const next = await tab.reload();
    expect([next.model, next.state]).toEqual([tab.model, { status: 'unsaved', trouble: 'unavailable' }]);
  });

  test('a copy whose tables are out of reach waits for them', async () => {
    profile.trouble = 'unavailable';
    await tab.change({ name: 'waiting' });
    const next = await tab.reload();
    expect([next.model, next.told]).toEqual([undefined, [expect.stringContaining('"waiting" is kept')]]);
    profile.trouble = undefined;
    expect((await profile.visit()).model).toEqual(tab.model);
  });

  test('with no storage at all, closing and leaving are both asked about', async () => {
    Object.assign(profile, { trouble: 'unavailable', room: 0 });
    await tab.change({ name: 'precious' });
    expect([tab.saving.rescue(), await tab.open(emptyModel())]).toEqual([false, false]);
    expect(tab.asked).toEqual([expect.stringContaining('lose its changes')]);
  });
});

describe('closing in mid-write', () => {
  test('a write that never started is made at the next start', async () => {
    tab.stall();
    tab.begin({ name: 'last', ...withSizes('', 'big') });
    const next = await tab.reload();
    expect([next.model, next.state.status, profile.texts.size]).toEqual([tab.model, 'saved', 0]);
  });

  /** The write goes through, and the page is gone before it hears so. */
  const writtenUnheard = (patch) =>
    new Promise((resolve) => {
      tab.intercept = (write) => write().then(() => new Promise(() => resolve()));
      void tab.change(patch);
    });

  test('a write that went through is not replaced by a copy that lacks its data', async () => {
    profile.room = 5000;
    await writtenUnheard(LARGE);
    const next = await tab.reload();
    expect([next.model.tables[classId].rowCount, next.told, profile.texts.size]).toEqual([50_000, [], 0]);
  });

  test("the page's own earlier write is no conflict", async () => {
    await writtenUnheard({ name: 'earlier' });
    tab.begin({ name: 'last' });
    await tab.reload();
    expect(await names()).toEqual(['last']);
  });
});

describe('two tabs on one model', () => {
  let other;
  beforeEach(async () => void (other = await profile.visit()));

  test('one follows the other, without reading or writing its columns again', async () => {
    const { columns } = tab.model.tables[classId];
    await other.change({ name: 'theirs' });
    await tab.saving.heard(other.announced);
    expect([tab.model.name, tab.state.status]).toEqual(['theirs', 'saved']);
    expect(tab.model.tables[classId].columns[size]).toBe(columns[size]);
    await tab.change({ name: 'ours' });
    expect(await names()).toEqual(['ours']);
  });

  test('both sides of a clash are kept', async () => {
    await other.change({ name: 'theirs' });
    tab.begin({ name: 'ours' });
    await tab.saving.heard(other.announced);
    await tab.saving.flush();
    expect([await names(), tab.told.length]).toEqual([['ours (copy)', 'theirs'], 1]);
    expect((await tab.reload()).model.name).toBe('ours (copy)');
  });

  test("neither writes over nor deletes the other's rescue copy", async () => {
    profile.trouble = 'full';
    await tab.change({ name: 'ours' });
    await other.change({ name: 'theirs' });
    profile.trouble = undefined;
    await other.saving.flush();
    expect((await tab.reload()).model.name).toBe('ours (recovered)');
    expect(await names()).toEqual(['ours (recovered)', 'theirs']);
  });

  test('a tab goes on undisturbed when another has stored its rescue copy, also one that lacked data', async () => {
    Object.assign(profile, { trouble: 'full', room: 5000 });
    await tab.change({ name: 'ours', ...LARGE });
    profile.trouble = undefined;
    await profile.visit();
    await tab.saving.flush();
    expect([await names(), (await profile.visit()).model.tables[classId].rowCount]).toEqual([['ours'], 50_000]);
  });

  test('a model that is deleted in one and open in the other is saved again', async () => {
    await other.open(emptyModel('else'));
    await other.saving.remove(tab.id);
    await tab.saving.heard(other.announced);
    await tab.saving.flush();
    expect((await tab.reload()).model).toEqual(shops);
  });
});

describe('columns', () => {
  test('are written once, whatever versions and models share them', async () => {
    const put = vi.spyOn(IDBObjectStore.prototype, 'put');
    for (const name of ['a', 'b', 'c']) {
      profile.time += 100_000;
      await tab.change({ name });
    }
    await tab.open({ ...shops, name: 'sibling' });
    expect(put.mock.contexts.filter(({ name }) => name === 'columns')).toEqual([]);
    expect((await profile.all('versions')).map(({ model }) => typeof model.tables[classId].columns[size])).toEqual(
      Array(5).fill('string'),
    );
  });

  test('go with the last version or model that uses them', async () => {
    const { id } = tab;
    for (const cell of ['a', 'b', 'c', 'd', 'e']) await tab.change(withSizes(cell, cell));
    const stored = async () => (await profile.all('columns')).map((column) => cellsOf(column)[0]).sort();
    expect(await stored()).toEqual(['1', 'big', 'd', 'e']);
    await tab.open({ ...tab.model, name: 'sibling' });
    await tab.saving.remove(id);
    expect(await stored()).toEqual(['1', 'e']);
  });

  test('that another tab has deleted are written again', async () => {
    await tab.change(withSizes('a', 'a'));
    const other = await profile.visit();
    for (const cell of ['b', 'c', 'd']) await other.change(withSizes(cell, cell));
    await tab.change({ name: 'slow' });
    expect(sizesIn((await tab.reload()).model)).toEqual(['a', 'a']);
  });

  test('stay while a rescue copy counts on them', async () => {
    await tab.change(withSizes('a', 'a'));
    const other = await profile.visit();
    tab.stall();
    tab.begin({ name: 'closed' });
    tab.saving.rescue();
    for (const cell of ['b', 'c', 'd']) await other.change(withSizes(cell, cell));
    expect(sizesIn((await profile.visit(tab.id)).model)).toEqual(['a', 'a']);
  });
});

describe('what a newer Relata stored', () => {
  const newer = { version: STORED_VERSION + 1, model: { of: 'another shape' } };

  test('a record is neither opened, followed nor written over', async () => {
    const { id } = tab;
    await putVersion(newer, 9e12);
    const next = await profile.visit();
    expect([next.model, next.told]).toEqual([undefined, [expect.stringContaining('newer Relata')]]);
    await tab.saving.heard(id);
    await tab.change({ name: 'ours' });
    expect(tab.model.name).toBe('ours (copy)');
    expect(await profile.inDatabase((database) => database.get('versions', [id, 9e12]))).toEqual(newer);
  });

  test('a rescue copy is left alone, and no older version opens in its place', async () => {
    profile.texts.set('relata-rescued-x', JSON.stringify({ ...newer, id: tab.id, model: '{}' }));
    const next = await profile.visit();
    expect([next.model, next.told.length, profile.texts.size]).toEqual([undefined, 1, 1]);
  });

  test('its upgrade of the database is let through, and work here goes to a rescue copy', async () => {
    (await openDB('relata', 99)).close();
    await tab.change({ name: 'late' });
    expect([tab.state.trouble, profile.texts.size]).toEqual(['outdated', 1]);
  });
});

describe('damage', () => {
  test('the last good version opens, and the damaged record outlasts pruning with its columns', async () => {
    await tab.change(withSizes('a', 'a'));
    const junk = { version: 1, model: { name: 'doomed' } };
    await putVersion(junk, profile.time);
    tab = await tab.reload();
    expect([tab.model, tab.told]).toEqual([shops, [expect.stringContaining('last good version')]]);
    for (const name of ['a', 'b', 'c']) await tab.change({ name });
    expect([await profile.all('damaged'), (await profile.all('columns')).length]).toEqual([[junk], 3]);
    expect(await names()).toEqual(['c']);
  });

  test('a damaged column costs its table, and not the model', async () => {
    const { id } = shops.tables[classId].columns[key];
    await tab.change({ name: 'newest' });
    await profile.inDatabase((database) => database.put('columns', { id, codes: 'junk' }));
    const { model, told } = await tab.reload();
    expect([model.name, model.tables, told]).toEqual(['newest', {}, [expect.stringContaining('data of shops')]]);
  });

  test('a damaged rescue copy is set aside, and does not keep a good one from being stored', async () => {
    profile.texts.set('relata-rescued-x', '{"version":');
    tab.stall();
    tab.begin({ name: 'last' });
    const next = await tab.reload();
    expect([next.model.name, await profile.all('damaged'), profile.texts.size]).toEqual(['last', ['{"version":'], 0]);
  });
});

describe('what format version 1 stored', () => {
  const record = parseModelJson(readFileSync('e2e/fixtures/stored-1.json', 'utf8'));
  const written = writePrm(readRecord(record));
  const rescue = (base, model) =>
    profile.texts.set('relata-rescued-old', JSON.stringify({ version: 1, base, model: modelToJson(model) }));
  let oldTab;
  beforeEach(async () => {
    profile = new Profile();
    oldTab = await openDB('relata', 1, {
      upgrade(created) {
        created.createObjectStore('models', { keyPath: 'id' }).put({ id: 'old', name: 'old', savedAt: 7 });
        created.createObjectStore('versions').put(record, ['old', 7]);
        created.createObjectStore('damaged');
      },
    });
  });

  test('opens whole, and stays as an earlier version', async () => {
    oldTab.close();
    tab = await profile.visit();
    expect(writePrm(tab.model)).toBe(written);
    await tab.change({ name: 'changed' });
    tab = await tab.reload();
    await tab.saving.restore('old', ...(await tab.saving.earlierVersions('old')));
    expect(writePrm(tab.model)).toBe(written);
  });

  test.each([
    ['newer work', 7, 'rescued', ['rescued']],
    ['work that was stored after all', 6, record.model.name, ['old']],
    ['work beside that of another tab', 6, 'rescued', ['rescued (recovered)', 'old']],
  ])('a rescue copy of %s', async (_, base, name, expected) => {
    oldTab.close();
    rescue(base, { ...record.model, name });
    tab = await profile.visit();
    expect([await names(), profile.texts.size]).toEqual([expected, 0]);
    expect(writePrm({ ...tab.model, name: record.model.name })).toBe(written);
  });

  test('a tab that does not let go of the database is told of, and waited for', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    tab = profile.tab();
    const opening = tab.saving.openStored();
    await vi.advanceTimersByTimeAsync(5000);
    expect([tab.isHeld, tab.model]).toEqual([true, undefined]);
    oldTab.close();
    await opening;
    expect([tab.isHeld, writePrm(tab.model)]).toEqual([false, written]);
  });
});
