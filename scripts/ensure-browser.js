// Makes sure the page tests have a Chromium: the machine's own, else Playwright's, else Debian's.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline/promises';
import { chromium } from '@playwright/test';
import { findChromium } from './browser.js';

const succeeds = (command) => spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0;

async function agrees(question) {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} [y/N] `).catch(() => '');
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

async function installsWithApt() {
  if (!existsSync('/usr/bin/apt-get')) return false;
  const isRoot = process.getuid?.() === 0;
  const sudo = isRoot ? '' : 'sudo ';
  const command = `${sudo}apt-get update -qq && ${sudo}apt-get install -y -qq chromium`;
  return (isRoot || (await agrees(`The page tests need Chromium. Run "${command}"?`))) && succeeds(command);
}

const ready =
  findChromium() !== undefined ||
  existsSync(chromium.executablePath()) ||
  succeeds('npx playwright install chromium') ||
  (await installsWithApt());

if (!ready) {
  console.error('No Chromium could be installed. Install one and put it on PATH, or name it in RELATA_CHROMIUM.');
  process.exit(1);
}
