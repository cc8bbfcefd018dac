import { salesCsv, shopXml } from '../test/shop.ts';
import { expect, test } from './editor.ts';

/** Counts the columns that the page posts to workers, and the bytes of the arrays that come back. */
function watchWorkers() {
  const partsOf = (value) =>
    value instanceof Object && !ArrayBuffer.isView(value)
      ? [value, ...(value instanceof Map ? [...value.values()] : Object.values(value)).flatMap(partsOf)]
      : [value];
  window.traffic = { columns: 0, bytes: 0 };
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener('message', ({ data }) => {
        for (const part of partsOf(data)) if (ArrayBuffer.isView(part)) window.traffic.bytes += part.buffer.byteLength;
      });
    }
    postMessage(message, ...rest) {
      window.traffic.columns += partsOf(message).filter((part) => part?.codes).length;
      super.postMessage(message, ...rest);
    }
  };
}

test('a click sends no column, and brings back only what it can move', async ({ editor, page }) => {
  await page.addInitScript(watchWorkers);
  await editor.visit();
  const trafficOf = async (act) => {
    await page.evaluate(() => (window.traffic = { columns: 0, bytes: 0 }));
    await act();
    await editor.settled();
    return page.evaluate(() => window.traffic);
  };
  const opening = await trafficOf(() =>
    editor.open({ 'shop.prm.xml': shopXml('shop'), 'Sale.csv': salesCsv(5000) }, 'shop'),
  );
  expect(opening.columns).toBeGreaterThanOrEqual(7);
  expect(opening.bytes).toBeGreaterThan(100_000);

  const clicks = await trafficOf(async () => {
    await editor.bar('rain', '1').click();
    await editor.expectChance('wet', '1', 0.8);
    await editor.bar('Sale[1].big', '1').click();
    await editor.expectChance('Sale[1].paid', '1', 0.7);
    await editor.choose(/^Object shown for Sale/, 'Average of all 5,000');
    await editor.expectChance('Sale.big', '1', 2501 / 5000);
    await editor.button(/^Undo/).click();
    await editor.expectChance('Sale.big', '1', 0.5);
    await editor.expectChance('wet', '1', 0.8);
  });
  expect(clicks.columns).toBe(0);
  expect(clicks.bytes).toBeLessThan(1000);

  await editor.tab('Data');
  const edit = await trafficOf(async () => {
    await editor.cell(0, 1, '.data-view').click();
    await page.keyboard.type('1\n');
    await expect(editor.cell(0, 2, '.data-view')).toHaveText('1 70.0%');
  });
  expect(edit.columns).toBe(1);
});
