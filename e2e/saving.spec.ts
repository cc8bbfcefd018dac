import { expect, test } from './editor.ts';
import { GARDEN } from './garden.ts';
import { fillableStorage, inDatabase, rescueCopies } from './storage.ts';

const rows = (count, line) => Array.from({ length: count }, (_, row) => line(row)).join('\n');

test('with storage full, a reload opens the newest work as unsaved, until it can be stored', async ({
  editor,
  page,
}) => {
  await editor.open({ garden: GARDEN }, 'garden');
  await editor.saved();
  const setFull = await fillableStorage(page);
  await setFull(true);
  await editor.bar('rain', '1').click();
  for (let reloads = 0; reloads < 2; reloads++) {
    await page.reload();
    await editor.expectChance('rain', '1', 1);
    await expect(page.getByRole('banner')).toContainText('Unsaved');
    await expect(page.getByRole('alert')).toContainText('storage is full');
    expect(await rescueCopies(page)).toBe(1);
  }
  await editor.button('Make room…').click();
  await expect(page.getByRole('dialog')).toContainText('Open now · Unsaved');
  await setFull(false);
  await page.reload();
  await editor.expectChance('rain', '1', 1);
  await editor.saved();
  expect(await rescueCopies(page)).toBe(0);
});

test('data too large for a rescue copy hold up the closing, and the rest is kept', async ({ editor, page }) => {
  await editor.saved();
  await (
    await fillableStorage(page)
  )(true);
  await editor.open(
    { 'notes.csv': `id,mood,text\n${rows(3000, (row) => `${row},${row % 2},${'x'.repeat(999)}${row}`)}` },
    'notes',
  );
  await editor.type('Model name', 'precious');
  const asked = [];
  page.on('dialog', (dialog) => (asked.push(dialog.type()), dialog.accept()));
  await page.reload();
  expect(asked).toEqual(['beforeunload']);
  await editor.opened('precious');
  await expect(page.getByLabel('Notices')).toContainText('data of notes in "precious" were too large');
});

test('a click writes no table, and its versions share one', async ({ editor, page }) => {
  await editor.open({ 'days.csv': `id,rain,wet\n${rows(500, (row) => `${row},${row % 2},`)}` }, 'days');
  await editor.saved();
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    window.written = new Set();
    IDBObjectStore.prototype.put = function (...args) {
      window.written.add(this.name);
      return put.apply(this, args);
    };
  });
  await editor.bar('days[0].wet', '1').click();
  await editor.saved();
  expect(await page.evaluate(() => [...window.written].sort())).toEqual(['models', 'uses', 'versions']);
  await page.reload();
  await editor.expectChance('days[0].wet', '1', 1);
  await editor.expectChance('days[0].rain', '0', 1);
  expect(await inDatabase(page, ({ columns }, result) => result(columns.count()))).toBe(3);
});

test('persistent storage is asked for once there is work, and a refusal is told', async ({ editor, page }) => {
  await page.addInitScript(() => {
    window.requests = 0;
    navigator.storage.persist = async () => ++window.requests > 1;
    navigator.storage.persisted = async () => window.requests > 1;
  });
  await editor.visit();
  await editor.saved();
  expect(await page.evaluate(() => window.requests)).toBe(0);
  await editor.type('Model name', 'mine');
  await expect.poll(() => page.evaluate(() => window.requests)).toBe(1);
  await editor.menu('File', 'Your models and versions…');
  await expect(page.getByRole('dialog')).toContainText('has not agreed to keep them');
  await editor.button('Ask it to').click();
  await expect(page.getByRole('dialog')).not.toContainText('has not agreed');
});

test.describe('Ctrl+S', () => {
  /** Reads the file of the nth pick, after writing to it if a text is given. */
  const file = (page, pick, text) =>
    page.evaluate(
      async ([name, content]) => {
        const handle = await (await navigator.storage.getDirectory()).getFileHandle(name, { create: true });
        if (content) await new Blob([content]).stream().pipeTo(await handle.createWritable());
        return (await handle.getFile()).text().catch(() => '');
      },
      [`${pick}.prm.xml`, text],
    );
  const save = async (editor, name) => {
    await editor.field('Model name').fill(name);
    await editor.page.keyboard.press('Control+s');
  };
  const expectSaved = (page, pick, name) => expect.poll(() => file(page, pick)).toContain(`<PRM name="${name}"`);

  test.beforeEach(async ({ editor, page }) => {
    await page.evaluate(() => {
      let picks = 0;
      window.showSaveFilePicker = async () =>
        (await navigator.storage.getDirectory()).getFileHandle(`${++picks}.prm.xml`, { create: true });
    });
    await save(editor, 'first');
    await expectSaved(page, 1, 'first');
  });

  test('goes straight to the file that was picked once, also if that was only touched', async ({ editor, page }) => {
    await file(page, 1, await file(page, 1));
    await save(editor, 'second');
    await page.keyboard.press('Control+s');
    await save(editor, 'third');
    await expectSaved(page, 1, 'third');
  });

  test('asks before it writes over what another program has changed', async ({ editor, page }) => {
    const theirs = await file(page, 1, GARDEN);
    await save(editor, 'second');
    await expect(page.getByRole('dialog')).toContainText('changed 1.prm.xml');
    await page.keyboard.press('Escape');
    await save(editor, 'third');
    await editor.button(/^Save to another file/).click();
    await expectSaved(page, 2, 'third');
    expect(await file(page, 1)).toBe(theirs);

    await file(page, 2, 'theirs');
    await save(editor, 'fourth');
    await editor.button(/^Write over it/).click();
    await expectSaved(page, 2, 'fourth');

    await file(page, 2, (await file(page, 2)).replace('"fourth"', '"edited"'));
    await save(editor, 'fifth');
    await editor.button(/^Open the changed file/).click();
    await editor.opened('edited');
    await save(editor, 'sixth');
    await expectSaved(page, 2, 'sixth');
  });
});
