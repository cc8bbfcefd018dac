import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noCircles } from './scripts/no-circles.js';

const TESTS = ['**/*.test.*', 'test/**'];

// A folder may import from its own row and from the rows below it.
const layers = [
  ['ui'],
  ['store'],
  ['worker', 'cli'],
  ['api'],
  ['reasoner'],
  ['formats', 'learning'],
  ['grounding', 'diagram'],
  ['model'],
  ['data'],
  ['engine'],
];
const firstPortableLayer = layers.findIndex((row) => row.includes('api'));

const layerRules = layers.slice(1).map((row, previous) => {
  const above = layers.slice(0, previous + 1).flat();
  const portable = previous + 1 >= firstPortableLayer;
  const patterns = [{ regex: `^(\\.\\./)+(${above.join('|')})/`, message: 'Imports point down the layers only.' }];
  if (portable) {
    patterns.push({ regex: '^(node:|react|zustand)', message: 'This layer runs unchanged in a worker and in Node.' });
  }
  return {
    files: row.map((folder) => `src/${folder}/**/*.ts`),
    ignores: TESTS,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...(portable ? ['window', 'document', 'process', 'Buffer'] : [])],
    },
  };
});

export default typescript.config(
  { ignores: ['dist', 'test-results', 'playwright-report', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: TESTS,
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: [...TESTS, 'src/engine/kernels/assembly/**'],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { relata: { rules: { 'no-circles': noCircles } } },
    rules: {
      // A `default` does not count, since it would take a new kind for an old one.
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { allowDefaultCaseForExhaustiveSwitch: false }],
      'relata/no-circles': 'error',
    },
  },
  {
    files: ['src/ui/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  layerRules,
);
