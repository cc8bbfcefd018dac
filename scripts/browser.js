import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The Chromium named by RELATA_CHROMIUM or found on PATH; undefined leaves the choice to Playwright. */
export function findChromium() {
  if (process.env.RELATA_CHROMIUM) return process.env.RELATA_CHROMIUM;
  const folders = (process.env.PATH ?? '').split(delimiter);
  return ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

export const launchOptions = {
  executablePath: findChromium(),
  args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'],
};
