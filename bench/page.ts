import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { launchOptions } from '../scripts/browser.js';
import { printTable } from './timing.ts';

declare global {
  interface Window {
    longTasks: number[];
    /** The time from the next event of a type until `isDone` has come true and that frame has been painted. */
    timeFrom(type: string, isDone: () => unknown): Promise<number>;
    timing: Promise<number>;
  }
}

/** Runs in the page before anything else. */
function instrument(): void {
  window.longTasks = [];
  new PerformanceObserver((list) =>
    window.longTasks.push(...list.getEntries().map(({ duration }) => duration)),
  ).observe({ type: 'longtask' });
  window.timeFrom = (type, isDone) =>
    new Promise((resolve) => {
      const onEvent = ({ timeStamp }: Event): void => {
        const check = (): unknown =>
          isDone() ? setTimeout(() => resolve(performance.now() - timeStamp)) : requestAnimationFrame(check);
        requestAnimationFrame(check);
      };
      window.addEventListener(type, onEvent, { once: true, capture: true });
    });
}

/** The time from picking the files until the model of that name shows its bars. */
export async function open(page: Page, files: string | string[], name: string): Promise<number> {
  await page.evaluate(
    (wanted) =>
      void (window.timing = window.timeFrom(
        'change',
        () => document.title.startsWith(wanted) && document.querySelector('[data-probability]'),
      )),
    name,
  );
  await page.getByLabel('Open files').setInputFiles(files);
  return page.evaluate(() => window.timing);
}

/** The time from a click at a point until the new bars are painted. */
export async function click(page: Page, x: number, y: number): Promise<number> {
  await page.evaluate(
    () => void (window.timing = window.timeFrom('click', () => document.querySelector('[data-probability]'))),
  );
  await page.mouse.move(x, y);
  await page.waitForTimeout(200);
  await page.mouse.click(x, y, { delay: 60 });
  return page.evaluate(() => window.timing);
}

/** Serves the built page to Chromium, and prints the rows that `measure` gives. `scratch` is a folder for its files. */
export async function benchPage(
  columns: readonly string[],
  measure: (page: Page, url: string, scratch: string) => Promise<string[][]>,
): Promise<void> {
  const server = spawn(process.execPath, ['dist/node/relata.js', '--port', '0', '--no-open']);
  const [url] = /http:\S+/.exec(String((await once(server.stdout, 'data'))[0]))!;
  const scratch = mkdtempSync(join(tmpdir(), 'relata-bench-'));
  const browser = await chromium.launch(launchOptions);
  try {
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, serviceWorkers: 'block' });
    const page = await context.newPage();
    await page.addInitScript(instrument);
    printTable([`In Chromium ${browser.version().split('.')[0]}`, ...columns], await measure(page, url, scratch));
  } finally {
    await browser.close();
    server.kill();
    rmSync(scratch, { recursive: true });
  }
}
