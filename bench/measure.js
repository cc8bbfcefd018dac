// Takes one measurement in a process of its own, so that its peak memory is its own. Prints JSON.
import { readFileSync } from 'node:fs';
import { seededRandom } from '../src/engine/random.ts';
import { GibbsSampler } from '../src/engine/sampling/gibbs.ts';
import { finish } from '../src/engine/work.ts';
import { openFiles } from '../src/formats/open.ts';
import { Grounding } from '../src/grounding/grounding.ts';
import { Population } from '../src/grounding/population.ts';
import { Inference } from '../src/index.ts';
import { derivativesOf } from '../src/reasoner/analyses/sensitivity.ts';
import { flattenConditioned } from '../src/reasoner/chains.ts';
import { Names } from '../src/reasoner/names.ts';
import { oneVariable } from '../src/reasoner/subjects.ts';
import { solve } from '../src/reasoner/solve.ts';
import { Workspace } from '../src/reasoner/workspace.ts';
import { calibrate } from '../test/calibration.ts';
import { schoolFiles } from './school.js';
import { median, medianTime, timed } from './timing.ts';

const openPath = async (path) => (await openFiles([{ path: 'network', bytes: readFileSync(path) }], {})).model;
const openSchool = async (...size) =>
  (
    await openFiles(
      Object.entries(schoolFiles(...size)).map(([path, text]) => ({ path, bytes: Buffer.from(text) })),
      {},
    )
  ).model;
const ground = (model) => finish(new Grounding(new Population(model)).groundAll()).network;
const peakMegabytes = () => process.resourceUsage().maxRSS / 1024;

const MEASUREMENTS = {
  async network({ path, evidence }) {
    const { milliseconds: read, result: model } = await timed(() => openPath(path));
    const network = ground(model);
    const { milliseconds: cold, result: answer } = await timed(() => new Inference(network).posteriors({ evidence }));
    const megabytes = peakMegabytes();
    const infer = medianTime(() => new Inference(network).posteriors({ evidence }));

    const [, ...others] = Object.entries(evidence);
    const sets = [{ evidence: Object.fromEntries(others) }, { evidence }];
    const engine = new Inference(network);
    engine.posteriors({ evidence });
    const firstChange = (await timed(() => engine.posteriors(sets[0]))).milliseconds;
    // Both directions in one run, so that a median cannot hide the slower.
    const change = medianTime(() => [1, 0].forEach((set) => engine.posteriors(sets[set]))) / 2;
    const posteriors = model.attributes.map(({ name }) => [...answer.of(name).values]);
    const numbered = model.attributes.map(({ name, states }) => ({ name, states }));
    return { read, cold, infer, firstChange, change, megabytes, posteriors, numbered };
  },

  async grounding({ students }) {
    const model = await openSchool(students, true);
    const before = peakMegabytes();
    const { milliseconds, result: network } = await timed(() => ground(model));
    const megabytes = peakMegabytes();
    const warm = medianTime(() => ground(model));
    return { milliseconds, warm, variables: network.size().variables, megabytes, added: megabytes - before };
  },

  async student({ students }) {
    const workspace = new Workspace(await openSchool(students, true));
    const ask = (student) =>
      timed(() =>
        solve(workspace, {
          findings: [],
          targets: [new Names(workspace.population).subject(`Student[${student}].intelligence`)],
        }),
      );
    const start = performance.now();
    await ask(0);
    const first = performance.now() - start;
    const times = [];
    for (let student = 1; student <= 21; student++) times.push((await ask(student)).milliseconds);
    return { first, milliseconds: median(times) };
  },

  async gibbs({ path, evidence, students }) {
    const workspace = new Workspace(path ? await openPath(path) : await openSchool(students, false));
    const conditioned = finish(workspace.condition(new Names(workspace.population).findings({ evidence }, [])));
    // With no targets, only variables that the evidence bears on are kept, so none is simply drawn from its CPD.
    const sampler = new GibbsSampler(flattenConditioned(conditioned, []), seededRandom(1));
    const unknowns = sampler.plan.graph.components.flat().length;
    const sweeps = Math.ceil(2e5 / unknowns);
    return { perSecond: (1000 * sweeps * unknowns) / medianTime(() => sampler.draw(sweeps)) };
  },

  calibration: ({ seeds, method, samples }) => calibrate(seeds, method, samples),

  async sensitivity({ path, evidence, target }) {
    const workspace = new Workspace(await openPath(path));
    const names = new Names(workspace.population);
    const conditioned = finish(workspace.condition(names.findings({ evidence }, [])));
    const run = () => finish(derivativesOf(conditioned, oneVariable(conditioned.grounding, names.subject(target)), 0));
    return { cold: (await timed(run)).milliseconds, milliseconds: medianTime(run) };
  },

  school: ({ students }) => schoolFiles(students, false),
};

const [name, parameters] = process.argv.slice(2);
console.log(JSON.stringify(await MEASUREMENTS[name](JSON.parse(parameters))));
