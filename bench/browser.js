import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { benchPage, click, open } from './page.ts';
import { measure } from './processes.ts';
import { figure, median } from './timing.ts';

/** The browser reports only tasks over 50 ms. */
async function longestTask(page, act) {
  await page.evaluate(() => (window.longTasks.length = 0));
  await act();
  await page.waitForTimeout(1200);
  const longest = Math.max(0, ...(await page.evaluate(() => window.longTasks)));
  return longest === 0 ? 'none over 50 ms' : `${figure(longest)} ms`;
}

/** Observes and retracts on several cards in sight, each a first time. */
async function clickTimes(page) {
  const spots = await page
    .locator('.bar:first-child')
    .evaluateAll((bars) =>
      bars
        .map((bar) => ({ ...bar.getBoundingClientRect().toJSON(), p: Number(bar.dataset.probability) }))
        .filter(({ x, y, p }) => x > 200 && x < 900 && y > 60 && y < 560 && p > 0),
    );
  const times = [];
  for (const { x, y } of spots.slice(0, 10).flatMap((spot) => [spot, spot])) {
    times.push(await click(page, x + 20, y + 5));
    await page.waitForTimeout(350);
  }
  return `median ${figure(median(times))} ms, slowest ${figure(Math.max(...times))} ms`;
}

async function wheel(page, dx, dy, times) {
  for (let i = 0; i < times; i++) await page.mouse.wheel(dx, dy).then(() => page.waitForTimeout(16));
}

async function panAndZoom(page) {
  await page.mouse.move(700, 350);
  await wheel(page, 40, 25, 60);
  await page.keyboard.down('Control');
  for (const direction of [1, -1]) await wheel(page, 0, 50 * direction, 36);
  await page.keyboard.up('Control');
  await wheel(page, -30, 20, 40);
}

async function measureAll(page, url, networks, scratch) {
  const scripts = new Set();
  page
    .context()
    .on('request', (request) => request.url().endsWith('.js') && scripts.add(new URL(request.url()).pathname));
  await page.goto(url);
  await page.locator('[data-probability]').first().waitFor();
  await page.waitForTimeout(500);
  const bytes = [...scripts].reduce((sum, path) => sum + gzipSync(readFileSync(`dist/site${path}`)).length, 0);
  const rows = [["First load: the page's and its worker's scripts, gzipped", `${figure(bytes / 1000)} KB`]];
  const note = async (name, result) => console.error(...rows[rows.push([name, await result]) - 1]);
  const network = (name) => join(networks, `${name}.bif.gz`);

  await open(page, network('alarm'), 'alarm');
  await note('alarm: click to repainted bars', clickTimes(page));
  let opening;
  await note(
    'munin: longest task while opening',
    longestTask(page, async () => (opening = await open(page, network('munin'), 'munin'))),
  );
  await note('munin: file to a laid-out canvas with answers', `${figure(opening)} ms`);
  await note('munin: click to repainted bars', clickTimes(page));
  await note(
    'munin: longest task while panning and zooming',
    longestTask(page, () => panAndZoom(page)),
  );

  await note(
    'mildew: longest task while opening',
    longestTask(page, () => open(page, network('mildew'), 'mildew')),
  );
  await page.getByLabel('Find by name').fill('dm_4');
  await page.keyboard.press('Enter');
  await page.locator('[data-cell="1,1"]').click();
  const scrollAndType = () => wheel(page, 20, 600, 60).then(() => page.keyboard.type('0.25\n0.5\n', { delay: 60 }));
  const cells = await page.getByRole('grid').evaluate(({ ariaRowCount }) => ariaRowCount - 1);
  await note(
    `mildew: longest task while scrolling and editing a table of ${figure(cells)} rows`,
    longestTask(page, scrollAndType),
  );

  // On disk, since Playwright would decode files given as buffers in a long task of the page's.
  const school = Object.entries(measure('school', { students: 10_000 })).map(([name, text]) => {
    writeFileSync(join(scratch, name), text);
    return join(scratch, name);
  });
  await note(
    'School of 100,000 registrations: longest task while importing, grounding and sampling',
    longestTask(page, () => open(page, school, 'large school').then(() => page.waitForTimeout(4000))),
  );
  await page.getByRole('button', { name: 'Stop' }).click();
  await page.getByRole('tab', { name: 'Data' }).click();
  await page.getByRole('tab', { name: 'takes' }).click();
  await page.locator('[data-cell="1,1"]').hover();
  await note(
    'The same: longest task while scrolling its rows',
    longestTask(page, () => wheel(page, 0, 900, 100)),
  );
  await page.getByRole('button', { name: 'Learn…' }).click();
  const learn = () =>
    page
      .getByRole('button', { name: 'Learn', exact: true })
      .click()
      .then(() => page.getByText(/^Learnt/).waitFor({ timeout: 300_000 }));
  await note('The same: longest task while learning', longestTask(page, learn));
  return rows;
}

export const benchBrowser = (networks) =>
  benchPage(['Measured'], (page, url, scratch) => measureAll(page, url, networks, scratch));
