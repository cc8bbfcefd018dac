// Builds the command line and the library, or with `--mode bench`, the program that the benchmarks time.
import { readFileSync } from 'node:fs';
import { defineConfig } from 'vite';
import { CONTENT_SECURITY_POLICY } from './scripts/policy.js';

export default defineConfig(({ mode }) => ({
  logLevel: 'warn',
  publicDir: false,
  define: {
    RELATA_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version),
    CONTENT_SECURITY_POLICY: JSON.stringify(CONTENT_SECURITY_POLICY),
  },
  // sql.js finds its WebAssembly beside its own script, so it stays a package.
  ssr: { noExternal: true, external: ['sql.js'] },
  build: {
    ssr: true,
    outDir: mode === 'bench' ? 'dist/bench' : 'dist/node',
    target: 'node20',
    rolldownOptions: {
      input: mode === 'bench' ? { measure: 'bench/measure.js' } : { relata: 'src/cli/main.ts', index: 'src/index.ts' },
      output: { banner: ({ name }) => (name === 'relata' ? '#!/usr/bin/env node' : '') },
    },
  },
}));
