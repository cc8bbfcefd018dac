// bayesjs as a peer: node dist/bench/bayesjs.js NETWORK.uai EVIDENCE.evid
import { readFileSync } from 'node:fs';
import bayesjs from 'bayesjs';
import { medianTime } from './timing.ts';

const [numbers, findings] = process.argv.slice(2, 4).map((path) => readFileSync(path, 'utf8').trim().split(/\s+/));
let position = 1;
const next = () => Number(numbers[position++]);
const take = () => Array.from({ length: next() }, next);
const sizes = take();
const scopes = Array.from({ length: next() }, take);

const nodes = scopes.map((scope) => {
  const [parents, child, values] = [scope.slice(0, -1), scope.at(-1), take()];
  const states = Array.from({ length: sizes[child] }, (_, state) => `s${state}`);
  const row = (index) => Object.fromEntries(states.map((state, i) => [state, values[index * states.length + i]]));
  const conditions = parents.reduce(
    (rows, parent) =>
      rows.flatMap((when) =>
        Array.from({ length: sizes[parent] }, (_, state) => ({ ...when, [`v${parent}`]: `s${state}` })),
      ),
    [{}],
  );
  const cpt = parents.length === 0 ? row(0) : conditions.map((when, index) => ({ when, then: row(index) }));
  return { id: `v${child}`, states, parents: parents.map((parent) => `v${parent}`), cpt };
});
const given = Object.fromEntries(
  findings.flatMap((variable, i) => (i % 2 === 1 ? [[`v${variable}`, `s${findings[i + 1]}`]] : [])),
);

// It keeps its answers by the identity of its arguments, so each run gets new ones.
const run = () =>
  bayesjs.inferAll(Object.fromEntries(nodes.map((node) => [node.id, { ...node }])), { ...given }, { precision: 12 });
let answer;
const infer = medianTime(() => (answer = run()));
console.log(JSON.stringify({ infer, posteriors: nodes.map(({ id }) => Object.values(answer[id])) }));
