import { expect, test } from 'vitest';
import { expectClose } from '../../../test/enumeration.ts';
import { example, idOf } from '../../../test/files.ts';
import { answerQuery } from '../answer.ts';
import { Names } from '../names.ts';
import { Workspace } from '../workspace.ts';
import { analyse, ANALYSES } from './table.ts';

async function viewOf(model, name, requestOf, { evidence, method } = {}) {
  const workspace = new Workspace(model);
  const names = new Names(workspace.population);
  const inquiry = { workspace, question: { findings: names.findings({ evidence }, []), method }, control: {} };
  return structuredClone(await analyse(ANALYSES[name], requestOf(names), inquiry, ANALYSES[name].view));
}

test('with link constraints, the page and the answer agree on the explanation', async () => {
  const model = await example('suppliers');
  const [name, evidence] = ['Supplier[east].careless', { 'Batch[May].faulty': { yes: 0.7, no: 0.2 } }];
  const { explanation, logEvidence, posteriors } = await answerQuery(model, { evidence, explain: [name] });
  const view = await viewOf(model, 'explanation', (names) => names.subjects([name]), { evidence });
  const posterior = posteriors[name][explanation.states[name]];
  expectClose(Math.exp(explanation.logProbability - logEvidence), posterior);
  expectClose(Math.exp(view.logProbability), posterior);
});

test('with nothing observed, the evidence has probability 1 whatever the link constraints weigh', async () => {
  const model = await example('suppliers');
  const hide = Object.keys((await answerQuery(model, {})).posteriors);
  for (const targets of [undefined, ['Supplier.careless']])
    expectClose((await answerQuery(model, { hide, targets })).logEvidence, 0);
});

test('an analysis can be sampled, with its errors', async () => {
  const model = await example('school');
  const [exact, sampled] = await Promise.all(
    ['exact', 'gibbs'].map((method) => viewOf(model, 'compare', () => [], { method })),
  );
  const [wanted, found] = [exact, sampled].map(({ attributes }) => attributes[idOf(model, 'budget')]);
  expect([exact.method, sampled.method]).toEqual(['exact', 'gibbs']);
  expect(Math.abs(found.probabilities[0] - wanted.probabilities[0])).toBeLessThan(5 * found.standardErrors[0]);
});
