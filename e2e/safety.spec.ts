import { Editor, expect, test } from './editor.ts';
import { expectPosterior, GARDEN } from './garden.ts';
import { inDatabase } from './storage.ts';

test('a reload keeps the model, and the cell that was being typed', async ({ editor, page }) => {
  await editor.open({ garden: GARDEN }, 'garden');
  await editor.bar('rain', '1').click();
  await editor.title('hose').click();
  await editor.cell(0, 0).click();
  await page.keyboard.type('0.1');
  await page.reload();
  await editor.expectChance('hose', '1', 0.8);
  await editor.expectChance('rain', '1', 1);
});

test('opening something else overwrites nothing, and earlier versions are restored', async ({ editor, page }) => {
  await editor.open({ garden: GARDEN }, 'garden');
  await editor.saved();
  await editor.title('slip').click();
  await page.keyboard.press('Delete');
  await editor.example('Pedigree');
  await editor.example('A car');
  await editor.menu('File', 'Your models and versions…');
  await expect(page.getByRole('dialog').locator('strong')).toHaveText(['A car that will not start', 'garden']);
  await editor.button('Earlier versions of garden').click();
  await editor
    .button(/^Restore/)
    .last()
    .click();
  await expectPosterior(editor, 'slip');
  await editor.button(/^Undo/).click();
  await expect(page.locator('.card')).toHaveCount(4);
});

test('two tabs follow each other, and keep both sides of a clash', async ({ editor, page, context }) => {
  await editor.open({ garden: GARDEN }, 'garden');
  await editor.saved();
  const other = await new Editor(await context.newPage()).visit();
  await other.bar('rain', '1').click();
  await editor.expectChance('rain', '1', 1);

  await other.page.evaluate(() => (BroadcastChannel.prototype.postMessage = () => {}));
  await other.bar('hose', '1').click();
  await other.saved();
  await editor.bar('season', '0').click();
  await expect(page.getByLabel('Notices')).toContainText('Both are kept');
  await editor.saved();
  for (const tab of [editor, other]) await tab.page.reload();
  await expect(editor.field('Model name')).toHaveValue('garden (copy)');
  await editor.expectChance('season', '0', 1);
  await editor.expectChance('hose', '1', 0.4);
  await other.expectChance('hose', '1', 1);
});

for (const [trouble, sabotage] of [
  [
    'full',
    () =>
      (IDBObjectStore.prototype.put = () => {
        throw new DOMException('no room', 'QuotaExceededError');
      }),
  ],
  [
    'blocked',
    () =>
      ['indexedDB', 'localStorage', 'sessionStorage'].forEach((name) =>
        Object.defineProperty(window, name, {
          get() {
            throw new DOMException('denied', 'SecurityError');
          },
        }),
      ),
  ],
]) {
  test(`storage that is ${trouble} is told, and a download is offered`, async ({ editor, page }) => {
    await page.addInitScript(sabotage);
    await editor.visit();
    await editor.type('Model name', 'precious');
    await expect(page.getByRole('alert')).toContainText(`storage is ${trouble}`);
    expect(String(await editor.download(() => editor.button('Download the model').click()))).toContain(
      '<PRM name="precious"',
    );
    page.once('dialog', (dialog) => dialog.dismiss());
    await Promise.all([page.waitForEvent('dialog'), editor.menu('File', 'New model')]);
    await expect(editor.field('Model name')).toHaveValue('precious');
  });
}

test('a damaged record is kept, and the last good one opens', async ({ editor, page }) => {
  for (const name of ['good', 'doomed']) {
    await editor.type('Model name', name);
    await editor.saved();
  }
  await inDatabase(
    page,
    async ({ versions }, result) =>
      void versions.put({ version: 1, model: { name: 'doomed' } }, (await result(versions.getAllKeys())).at(-1)),
  );
  await page.reload();
  await expect(editor.field('Model name')).toHaveValue('good');
  await expect(page.getByLabel('Notices')).toContainText('The damaged record is kept');
  await editor.type('Model name', 'going on');
  await editor.saved();
  expect(await inDatabase(page, ({ damaged }, result) => result(damaged.getAll()))).toEqual([
    { version: 1, model: { name: 'doomed' } },
  ]);
});

test('a worker that dies is started again', async ({ editor, page }) => {
  await editor.open({ garden: GARDEN }, 'garden');
  for (const worker of page.workers())
    await Promise.all([worker.waitForEvent('close'), worker.evaluate(() => self.close()).catch(() => {})]);
  await editor.bar('slip', '1').click();
  await expectPosterior(editor, 'rain', (w) => w.slip);
});

test('after a rendering error the model can still be saved', async ({ editor, page }) => {
  await editor.type('Model name', 'precious');
  await page.evaluate(
    () =>
      (Math.tanh = () => {
        throw new Error('broken on purpose');
      }),
  );
  await editor.title('budget').click();
  await page.keyboard.press('c');
  await expect(page.getByRole('alert')).toContainText('Your model is safe');
  expect(String(await editor.download(() => editor.button('Download the model').click()))).toContain(
    '<PRM name="precious"',
  );
});
