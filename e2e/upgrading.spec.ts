import { readFileSync } from 'node:fs';
import { Editor, expect, test } from './editor.ts';
import { rescueCopies } from './storage.ts';

const fixture = (name) => readFileSync(`e2e/fixtures/${name}`, 'utf8');
const written = (version) => fixture(`format-${version}.prm.xml`).replace('version="1"', 'version="2"');

/** A tab that has written two versions of a model in the database's first layout, and keeps it open. */
async function oldTab(context, version) {
  const page = await context.newPage();
  await page.goto('/icon.svg');
  await page.evaluate(
    async (text) => {
      const revive = (_, value) => {
        if (value?.$unsigned) return Uint32Array.from(value.$unsigned);
        return value?.$numbers
          ? Float64Array.from(value.$numbers)
          : value?.$infinity
            ? value.$infinity * Infinity
            : value;
      };
      const record = JSON.parse(text, revive);
      const request = indexedDB.open('relata', 1);
      request.onupgradeneeded = () => {
        const created = request.result;
        created
          .createObjectStore('models', { keyPath: 'id' })
          .put({ id: 'old', name: record.model.name, savedAt: 2e6, isUntouched: false });
        const versions = created.createObjectStore('versions');
        versions.put({ ...record, model: { ...record.model, name: 'draft' } }, ['old', 1e6]);
        versions.put(record, ['old', 2e6]);
        created.createObjectStore('damaged');
      };
      window.database = await new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    },
    fixture(`stored-${version}.json`),
  );
  return page;
}

async function expectWhole(editor, text) {
  await editor.expectChance('mode.a', 'low, very', 0.16);
  expect(String(await editor.export('Relata XML'))).toBe(text);
}

for (const version of [1, 2]) {
  test(`the records of version ${version} open whole, with their earlier versions`, async ({ page, context }) => {
    await (await oldTab(context, version)).close();
    const editor = await new Editor(page).visit();
    await expectWhole(editor, written(version));
    await editor.menu('File', 'Your models and versions…');
    await editor.button(/^Earlier versions/).click();
    await editor.button(/^Restore/).click();
    await editor.opened('draft');
    await editor.saved();
    await page.reload();
    await expectWhole(editor, written(version).replace(/<PRM name="[^"]*"/, '<PRM name="draft"'));
  });

  test(`the links of version ${version} open whole`, async ({ editor, page }) => {
    await page.goto(`/${fixture(`link-${version}.txt`).trim()}`);
    await expectWhole(editor, written(version));
  });
}

test('an old tab that holds the database is told of, and the work that it rescued opens', async ({ page, context }) => {
  const old = await oldTab(context, 1);
  const { model } = JSON.parse(fixture('stored-1.json'));
  const copy = JSON.stringify({ version: 1, base: 2e6, model: JSON.stringify({ ...model, name: 'rescued' }) });
  await old.evaluate((text) => localStorage.setItem('relata-rescued-old', text), copy);
  await page.goto('/');
  await expect(page.getByRole('alert')).toContainText('If an older Relata is open in another tab, close that tab');
  await old.close();
  await expectWhole(new Editor(page), written(1).replace(/<PRM name="[^"]*"/, '<PRM name="rescued"'));
  await expect(page.getByText('Waiting for')).toHaveCount(0);
  expect(await rescueCopies(page)).toBe(0);
});
