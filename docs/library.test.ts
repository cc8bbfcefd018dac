import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as relata from '../src/index.ts';

const page = readFileSync(new URL('library.md', import.meta.url), 'utf8');
const AsyncFunction = (async () => {}).constructor;

/** As the page prints it: plain data, with numbers to four decimals. */
const printed = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, part) =>
      part instanceof Float64Array ? [...part] : typeof part === 'number' ? Number(part.toFixed(4)) : part,
    ),
  );

test('every example on the library page gives what it says', async () => {
  const code = [...page.matchAll(/```js\n([^]*?)```/g)]
    .map(([, block]) => block)
    .join('')
    .replace(/^import (\{.*\}) from 'relata';/gm, 'const $1 = relata;')
    .replace(
      /^(\S.*); \/\/ → (.*)$/gm,
      (line, actual, shown) => `check(${actual}, ${shown}, ${JSON.stringify(line)});`,
    );
  expect.assertions(page.match(/; \/\/ →/g).length);
  await new AsyncFunction('relata', 'check', code)(relata, (actual, shown, line) =>
    expect(printed(actual), line).toEqual(shown),
  );
});

test('the page names every export', () => {
  expect(Object.keys(relata).filter((name) => !new RegExp(`\\b${name}\\b`).test(page))).toEqual([]);
});

test('readNetwork refuses a relational model and reads a noisy-OR', async () => {
  const example = (name) => readFileSync(new URL(`../examples/${name}.prm.xml`, import.meta.url));
  await expect(relata.readNetwork(example('school'))).rejects.toThrow(/not a plain Bayesian network/);
  const { network } = await relata.readNetwork(example('car'));
  const answer = new relata.Inference(network).posteriors({ evidence: { fuel: 'empty' } });
  expect(answer.of('fails').get({ fails: 'yes' })).toBeGreaterThan(0.98);
});
