// Makes sure the page tests have a Chromium: the machine's own, else Playwright's, else Debian's.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findChromium } from './browser.js';

const succeeds = (command) => spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0;
const sudo = process.getuid?.() === 0 ? '' : 'sudo ';

const ready =
  findChromium() !== undefined ||
  existsSync(chromium.executablePath()) ||
  succeeds('npx playwright install chromium') ||
  succeeds(`${sudo}apt-get update -qq && ${sudo}apt-get install -y -qq chromium`);

if (!ready) {
  console.error('No Chromium could be installed. Install one and put it on PATH, or name it in RELATA_CHROMIUM.');
  process.exit(1);
}
