import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { unzipSync } from 'fflate';
import { Editor, expect, test } from './editor.ts';

test('a link carries the model and its findings', async ({ editor, page, browser }) => {
  await editor.bar('budget', 'ample').click();
  await editor.menu('File', 'Copy a link to this model');
  await expect(page.getByLabel('Notices')).toContainText('Copied a link');
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const other = await new Editor(await (await browser.newContext()).newPage()).visit(link);
  expect(await other.bars()).toEqual(await editor.bars());
  await other.page.goto(link.slice(0, -40));
  await expect(other.page.getByRole('alert')).toContainText('The link is damaged');
});

test('the site works from a sub-path, and with no server after one visit', async ({ browser }) => {
  const types = {
    js: 'text/javascript',
    css: 'text/css',
    html: 'text/html',
    svg: 'image/svg+xml',
    wasm: 'application/wasm',
  };
  const server = createServer(({ url }, response) => {
    const file = url.startsWith('/some/where/') && `dist/site/${url.slice('/some/where/'.length) || 'index.html'}`;
    if (!file || !existsSync(file)) return response.writeHead(404).end();
    response
      .writeHead(200, { 'Content-Type': types[file.split('.').at(-1)] ?? 'text/plain', 'Cache-Control': 'no-store' })
      .end(readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const page = await (await browser.newContext({ serviceWorkers: 'allow' })).newPage();
  const editor = await new Editor(page).visit(`http://127.0.0.1:${server.address().port}/some/where/`);
  await expect
    .poll(() => page.evaluate(() => navigator.serviceWorker.controller !== null), { timeout: 30_000 })
    .toBe(true);
  server.close();
  server.closeAllConnections();
  await page.reload();
  await editor.example('Machines');
  await editor.bar('heatwave', 'yes').click();
  await editor.expectChance('heatwave', 'yes', 1);
  expect(String(await editor.export('Data as SQLite'))).toMatch(/^SQLite format 3/);
});

test('hostile names stay text in the page and in every export, under a strict policy', async ({ editor, page }) => {
  const [markup, formula] = ['<img src=x onerror=alert(1)>', '=1+1'];
  page.on('dialog', () => expect('a dialog').toBe('no dialog'));
  await editor.title('Student').click();
  await editor.type('Name', markup);
  await editor.title('budget').click();
  await editor.type('State 1', formula);
  await editor.type('State 2', markup);
  await editor.type('Name', formula);
  await editor.type('Model name', markup);
  await expect(editor.title(markup)).toHaveText(markup);
  await expect(editor.bar(formula, markup)).toHaveAttribute('data-probability', /^0\./);

  for (const format of ['Relata XML', 'XMLBIF 0.3', 'GeNIe XDSL', 'Canvas as SVG']) {
    const read = (text) => {
      const parsed = new DOMParser().parseFromString(text, 'application/xml');
      const words = [...parsed.querySelectorAll('*')].flatMap((element) => [
        element.textContent,
        ...[...element.attributes].map(({ value }) => value),
      ]);
      return [parsed.querySelectorAll('img, parsererror').length, words.includes('<img src=x onerror=alert(1)>')];
    };
    expect(await page.evaluate(read, String(await editor.export(format)))).toEqual([0, true]);
  }
  expect(String(await editor.export('BIF')).replace(/property relata_\w+ = [^;\n]*;/g, '')).not.toMatch(/<img|1\+1/);
  for (const format of ['Hugin NET', 'Graph as DOT'])
    expect(String(await editor.export(format)).replace(/"(\\.|[^"\\])*"/g, '')).not.toMatch(/<img|1\+1/);
  expect(String(await editor.export('UAI'))).toMatch(/^(BAYES)?[\d\s.e-]+$/);
  for (const format of ['Posteriors as CSV', 'CPDs as CSV']) {
    const csv = String(await editor.export(format));
    expect([csv.includes("'=1+1"), /(^|,)"?=/m.test(csv)]).toEqual([true, false]);
  }
  expect(Object.keys(unzipSync(await editor.export('Data as CSV files')))).toContain(
    '_img src=x onerror=alert(1)_.csv',
  );
  const png = await editor.export('Canvas as PNG');
  expect([String(png.subarray(1, 4)), png.readUInt32BE(16) > 1000]).toEqual(['PNG', true]);
  for (const view of ['Objects', 'Data', 'Engine']) {
    await editor.tab(view);
    await expect(page.getByRole('main')).toContainText(markup);
    await expect(page.locator('img')).toHaveCount(1);
  }
  const policy = await page.locator('meta[http-equiv=Content-Security-Policy]').getAttribute('content');
  expect([policy.includes("default-src 'none'"), /'unsafe-(inline|eval)'/.test(policy)]).toEqual([true, false]);
});
