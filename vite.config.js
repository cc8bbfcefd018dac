// Builds the page, as a static site that works from any path.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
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
  plugins: [react(), securityPolicy, offline],
  logLevel: process.argv.includes('build') ? 'warn' : 'info',
  worker: { format: 'es' },
  // Only workers import these, where the dev server would find them late and reload the page.
  optimizeDeps: { include: ['saxes', 'papaparse', 'fflate', 'sql.js', '@dagrejs/dagre'] },
  build: { outDir: 'dist/site', target: 'es2023', assetsInlineLimit: 0, chunkSizeWarningLimit: 800 },
  test: { include: ['src/**/*.test.ts', 'docs/**/*.test.ts'], testTimeout: 120_000 },
});
