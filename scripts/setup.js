// Installs the locked dependencies when they are missing or out of date, so that one command works in a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function isInstalled([folder, { version, optional }]) {
  if (folder === '' || optional) return true;
  return existsSync(`${folder}/package.json`) && readJson(`${folder}/package.json`).version === version;
}

if (!Object.entries(readJson('package-lock.json').packages).every(isInstalled)) {
  console.error('Installing dependencies…');
  // `npm install --global <git URL>` and `npm pack --dry-run` hand their flags down to this script.
  const flags = '--ignore-scripts --include=dev --global=false --dry-run=false --no-audit --no-fund';
  execSync(`npm ci ${flags}`, { stdio: ['ignore', 2, 2] });
}
