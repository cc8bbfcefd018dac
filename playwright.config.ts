import { defineConfig } from '@playwright/test';
import { launchOptions } from './scripts/browser.js';

const PORT = Number(process.env.RELATA_TEST_PORT ?? 4790);

export default defineConfig({
  testDir: 'e2e',
  forbidOnly: true,
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 10_000 },
  reporter: 'list',
  use: {
    baseURL: `http://127.0.0.1:${PORT}`,
    viewport: { width: 1280, height: 720 },
    launchOptions,
    actionTimeout: 10_000,
    serviceWorkers: 'block',
    permissions: ['clipboard-read', 'clipboard-write'],
    screenshot: 'only-on-failure',
  },
  webServer: { command: `node dist/node/relata.js --port ${PORT} --no-open`, port: PORT },
});
