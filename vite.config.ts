// Builds the page. `--mode node` builds the command line and the library, and `--mode bench` the benchmarks.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { runnerImport, type Plugin } from 'vite';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { CONTENT_SECURITY_POLICY } from './scripts/policy.ts';

/** Hot reload needs inline scripts, so the policy goes into the built page only. */
const securityPolicy: Plugin = {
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

let reader: Promise<{ module: { readExample(xml: string): string } }> | undefined;

/** Importing `x.prm.xml?model` gives that model as JSON. */
const examples: Plugin = {
  name: 'examples',
  enforce: 'pre',
  async load(id) {
    if (!id.endsWith('.prm.xml?model')) return undefined;
    const { module } = await (reader ??= runnerImport('./scripts/read-example.js'));
    return `export default ${JSON.stringify(module.readExample(readFileSync(id.replace('?model', ''), 'utf8')))};`;
  },
};

/** Importing `x.ts?built` gives that module's exports as plain data, without the code that worked them out. */
const builtValues: Plugin = {
  name: 'built-values',
  enforce: 'pre',
  async load(id) {
    if (!id.endsWith('.ts?built')) return undefined;
    const { module, dependencies } = await runnerImport<object>(id.replace('?built', ''));
    for (const file of dependencies) this.addWatchFile(file);
    return Object.entries(module)
      .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
      .join('\n');
  },
};

const offline: Plugin = {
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

/** A static site that works from any path. */
const page: ViteUserConfig = {
  base: './',
  plugins: [react(), examples, builtValues, securityPolicy, offline],
  logLevel: process.argv.includes('build') ? 'warn' : 'info',
  worker: { format: 'es' },
  // Only workers import these, where the dev server would find them late and reload the page.
  optimizeDeps: { include: ['saxes', 'papaparse', 'fflate', 'sql.js/dist/sql-wasm-browser.js', '@dagrejs/dagre'] },
  build: {
    outDir: 'dist/site',
    target: 'es2023',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { onLog: (level, log, handle) => log.code !== 'MODULE_LEVEL_DIRECTIVE' && handle(level, log) },
  },
  test: { include: ['src/**/*.test.ts', 'docs/**/*.test.ts'], testTimeout: 120_000 },
};

function forNode(outDir: string, input: Record<string, string>): ViteUserConfig {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8')) as { version: string };
  return {
    logLevel: 'warn',
    publicDir: false,
    define: {
      RELATA_VERSION: JSON.stringify(version),
      CONTENT_SECURITY_POLICY: JSON.stringify(CONTENT_SECURITY_POLICY),
    },
    // Playwright finds its own files beside its scripts, so it stays a package.
    ssr: { noExternal: true, external: ['@playwright/test'] },
    // The library goes into browser bundles too, so it takes the builds of its packages that need nothing of Node's.
    resolve: { alias: { fflate: 'fflate/browser', papaparse: 'papaparse/papaparse.min.js' } },
    build: {
      ssr: true,
      outDir,
      target: 'node20',
      rolldownOptions: {
        input,
        output: { polyfillRequire: false, banner: ({ name }) => (name === 'relata' ? '#!/usr/bin/env node' : '') },
      },
    },
  };
}

export default defineConfig(({ mode }) => {
  if (mode === 'node') return forNode('dist/node', { relata: 'src/cli/main.ts', index: 'src/index.ts' });
  if (mode === 'bench')
    return forNode('dist/bench', {
      run: 'bench/run.js',
      measure: 'bench/measure.js',
      bayesjs: 'bench/bayesjs-peer.js',
    });
  return page;
});
