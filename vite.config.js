// Builds the page, as a static site that works from any path.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { defineConfig, runnerImport } from 'vite';
import { CONTENT_SECURITY_POLICY } from './scripts/policy.js';

/** Hot reload needs inline scripts, so the policy goes into the built page only. */
const securityPolicy = {
  name: 'security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    {
      tag: 'meta',
      attrs: { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY },
      injectTo: 'head-prepend',
    },
  ],
};

let reader;

/** Importing `x.prm.xml?model` gives that model as JSON. */
const examples = {
  name: 'examples',
  enforce: 'pre',
  async load(id) {
    if (!id.endsWith('.prm.xml?model')) return undefined;
    const { module } = await (reader ??= runnerImport('./scripts/read-example.js'));
    return `export default ${JSON.stringify(module.readExample(readFileSync(id.replace('?model', ''), 'utf8')))};`;
  },
};

const offline = {
  name: 'offline',
  apply: 'build',
  enforce: 'post',
  generateBundle(_, bundle) {
    const files = [
      './',
      ...Object.keys(bundle).filter((file) => file !== 'index.html'),
      ...readdirSync('public'),
    ].sort();
    const version = createHash('sha256').update(files.join()).digest('hex').slice(0, 12);
    const source = `const FILES = ${JSON.stringify(files)};\nconst VERSION = '${version}';\n${readFileSync('scripts/service-worker.js', 'utf8')}`;
    this.emitFile({ type: 'asset', fileName: 'service-worker.js', source });
  },
};

export default defineConfig({
  base: './',
  plugins: [react(), examples, securityPolicy, offline],
  logLevel: process.argv.includes('build') ? 'warn' : 'info',
  worker: { format: 'es' },
  // Only workers import these, where the dev server would find them late and reload the page.
  optimizeDeps: { include: ['saxes', 'papaparse', 'fflate', 'sql.js', '@dagrejs/dagre'] },
  build: {
    outDir: 'dist/site',
    target: 'es2023',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { onLog: (level, log, handle) => log.code !== 'MODULE_LEVEL_DIRECTIVE' && handle(level, log) },
  },
  test: { include: ['src/**/*.test.ts', 'docs/**/*.test.ts'], testTimeout: 120_000 },
});
