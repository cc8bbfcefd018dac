import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { salesCsv, shopXml } from '../test/shop.ts';
import { benchPage, click, open } from './page.ts';
import { figure, median } from './timing.ts';

const ROWS = 510_000;
const CLICKS = 8;
/** Long enough for the bars to glide and for the change to be saved. */
const MILLISECONDS_AFTER_CLICK = 1500;

/** Observes and retracts one state in turn. */
async function clickFigures(page: Page, variable: string): Promise<string[]> {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busySoFar = async (): Promise<number> =>
    1000 * (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!.value;
  const { x, y } = (await page.locator(`[data-variable="${variable}"][data-state="1"]`).boundingBox())!;
  const [waits, work, answers]: number[][] = [[], [], []];
  for (let i = 0; i < CLICKS; i++) {
    const before = await busySoFar();
    waits.push(await click(page, x + 20, y + 5));
    await page.waitForTimeout(MILLISECONDS_AFTER_CLICK);
    work.push((await busySoFar()) - before);
    const [, time, unit] = /^exact · ([\d.]+) (m?s)$/.exec(await page.getByLabel('Status').innerText())!;
    answers.push(Number(time) * (unit === 's' ? 1000 : 1));
  }
  await session.detach();
  return [median(waits), waits[0], median(work), median(answers)].map(figure);
}

export function benchData(): Promise<void> {
  return benchPage(['Click to bars', 'The first time', 'Main thread', 'Worker'], async (page, url, scratch) => {
    const written = (name: string, text: string): string => {
      writeFileSync(join(scratch, name), text);
      return join(scratch, name);
    };
    const rows: string[][] = [];
    const measure = async (rowCount: number, isTied: boolean, clicks: Record<string, string>): Promise<void> => {
      const csv = salesCsv(rowCount);
      const name = rowCount > 0 ? `${Math.round(csv.length / 1e6)} MB` : 'No data';
      const data = rowCount > 0 ? [written('Sale.csv', csv)] : [];
      const opening = await open(page, [written('shop.prm.xml', shopXml(name, isTied)), ...data], name);
      console.error(`${name}: opened in ${figure(opening)} ms`);
      await page.waitForTimeout(5000);
      for (const [variable, what] of Object.entries(clicks))
        console.error(...rows[rows.push([`${name}: ${what}`, ...(await clickFigures(page, variable))]) - 1]);
    };
    await page.goto(url);
    await page.locator('[data-probability]').first().waitFor();
    const nearby = { rain: 'a variable apart from the table', 'Sale[1].big': 'one row' };
    await measure(0, false, nearby);
    await measure(ROWS / 10, true, { rain: 'an ancestor of every row' });
    await measure(ROWS, false, nearby);
    return rows;
  });
}
