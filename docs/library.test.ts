import { readFileSync } from 'node:fs';
import * as files from 'node:fs/promises';
import { expect, test } from 'vitest';
import * as relata from '../src/index.ts';
import { RELEASED_VALUES } from '../test/released/exports.ts';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const page = read('library.md');
const AsyncFunction = (async () => {}).constructor;

/** As the page prints it: plain data, with numbers to four decimals. */
const printed = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, part) =>
      part instanceof Float64Array ? [...part] : typeof part === 'number' ? Number(part.toFixed(4)) : part,
    ),
  );

test.each([
  ['the library page', page],
  ['the page of release 0.1', read('../test/released/library-0.1.md')],
])('every example on %s gives what it says', async (_, text) => {
  const code = [...text.matchAll(/```js\n([^]*?)```/g)]
    .map(([, block]) => block)
    .join('')
    .replace(/^import (\{.*\}) from ('.*');/gm, 'const $1 = modules[$2];')
    .replace(
      /^(\S.*); \/\/ → (.*)$/gm,
      (line, actual, shown) => `check(${actual}, ${shown}, ${JSON.stringify(line)});`,
    );
  expect.assertions(text.match(/; \/\/ →/g).length);
  await new AsyncFunction('modules', 'check', code)({ relata, 'node:fs/promises': files }, (actual, shown, line) =>
    expect(printed(actual), line).toEqual(shown),
  );
});

test('the page names every export', () => {
  expect(Object.keys(relata).filter((name) => !new RegExp(`\\b${name}\\b`).test(page))).toEqual([]);
});

test('the page starts with an example of ten lines', () => {
  expect(/^# .*\n\n```js\n([^]*?)\n```/.exec(page)[1].split('\n')).toHaveLength(10);
});

test('the exports are those of release 0.1, and four more', () => {
  const added = ['answerQuery', 'learnTables', 'openModel', 'saveModel'];
  expect(Object.keys(relata).sort()).toEqual([...RELEASED_VALUES, ...added].sort());
});

test('readNetwork refuses a relational model and reads a noisy-OR', async () => {
  const example = (name) => readFileSync(new URL(`../examples/${name}.prm.xml`, import.meta.url));
  await expect(relata.readNetwork(example('school'))).rejects.toThrow(/not a plain Bayesian network/);
  const { network } = await relata.readNetwork(example('car'));
  const answer = new relata.Inference(network).posteriors({ evidence: { fuel: 'empty' } });
  expect(answer.of('fails').get({ fails: 'yes' })).toBeGreaterThan(0.98);
});
