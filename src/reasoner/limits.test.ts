import { expect, onTestFinished, test, vi } from 'vitest';
import { forSeeds } from '../../test/enumeration.ts';
import { finish } from '../engine/work.ts';
import { example, modelOf, prm } from '../../test/files.ts';
import { Grounding } from '../grounding/grounding.ts';
import { Population } from '../grounding/population.ts';
import { randomSchema } from '../../test/random-schema.ts';
import { answerQuery } from './answer.ts';

const entity = (name) => `<Entity name="${name}"><Attribute name="x" type="Integer" description="0,9"/></Entity>`;
const keys = (name, length) => [name, ...Array(length).keys()];

/** Every A has every B as a parent. */
const crossed = (as, bs, aggregator = 'MAX') =>
  modelOf(
    prm(
      `<Entities>${entity('A')}${entity('B')}</Entities>`,
      `<Dependency parent="B.x" child="A.x" constraint="B.pk=B.pk" aggregator="${aggregator}"/>`,
      {},
      { A: keys('a_id', as), B: keys('b_id', bs) },
    ),
  );

function watchGrounding() {
  const spy = vi.spyOn(Grounding.prototype, 'ground');
  onTestFinished(() => spy.mockRestore());
  return spy;
}

function countedAndMade(model) {
  const grounding = finish(new Grounding(new Population(model)).groundAll());
  return { counted: grounding.reserved, made: [...grounding.network.nodes()].length };
}

test.each(['MAX', 'AVG', 'MODE', 'MIXTURE', 'COUNT(1,3)'])('the helpers of %s are counted exactly', async (kind) => {
  for (const parents of [1, 2, 3, 7, 50]) {
    const { counted, made } = countedAndMade(await crossed(2, parents, kind));
    expect(counted).toBe(made);
  }
});

test('no network is counted larger than it is', () =>
  forSeeds(200, async (dice) => {
    const { counted, made } = countedAndMade(await modelOf(randomSchema(dice).xml));
    expect(counted).toBeLessThanOrEqual(made);
  }));

test.each([{}, { targets: ['A[1].x'] }, { targets: ['A.x'], logEvidence: false }])(
  'too many helpers are refused before any is made: %j',
  async (query) => {
    const ground = watchGrounding();
    await expect(answerQuery(await crossed(2100, 2100), query)).rejects.toThrow(/limit of 4,000,000 variables/);
    expect(ground).not.toHaveBeenCalled();
  },
);

test('too large a joint posterior is refused before grounding', async () => {
  const [model, ground] = [await crossed(1, 7), watchGrounding()];
  await expect(answerQuery(model, { joint: ['B.x'] })).rejects.toThrow(/10,000,000 cells, and the limit is 1,000,000/);
  expect(ground).not.toHaveBeenCalled();
  expect((await answerQuery(model, { joint: Array(7).fill('B[1].x') })).joint).toHaveLength(10);
});

test('a table in a model file is held to the limit of rows, in which a quoted line end is no row', async () => {
  const withRows = (rows) => modelOf(prm(`<Entities>${entity('A')}</Entities>`, '', {}, { A: ['a_id', rows] }));
  await expect(withRows('1\n'.repeat(2_000_000) + '1')).rejects.toThrow(/table A has more than 2,000,000 rows/);
  expect(Object.values((await withRows(`"a${'\n'.repeat(2_000_001)}b"`)).tables)[0].rowCount).toBe(1);
});

test('a memory budget past the limit is cut to it', async () => {
  const { warnings } = await answerQuery(await example('car'), { memoryBudget: 99999 * 2 ** 20 });
  expect(warnings).toContain('The memory budget was cut to its limit of 4 GB.');
});
