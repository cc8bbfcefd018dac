// npm run bench -- [networks] [relational] [browser] [data] [calibration] [--cases FOLDER] [--only TEXT] [--peer NAME=COMMAND]... [--no-bayesjs]
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { benchBrowser } from './browser.js';
import { benchCalibration } from './calibration.ts';
import { benchData } from './data.ts';
import { benchNetworks, readCases } from './networks.js';
import { benchRelational } from './relational.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    cases: { type: 'string', default: '../shared/cases' },
    only: { type: 'string', default: '' },
    peer: { type: 'string', multiple: true, default: [] },
    'no-bayesjs': { type: 'boolean' },
  },
});
if (!existsSync(join(values.cases, 'classic.json'))) {
  console.error(
    `There are no cases in ${values.cases}. Name their folder with --cases; docs/performance.md says what it holds.`,
  );
  process.exit(2);
}
const wants = (part) => positionals.length === 0 || positionals.includes(part);
const cases = readCases(values.cases);
const peers = values.peer.map((text) => ({
  name: text.split('=')[0],
  command: text.slice(text.indexOf('=') + 1),
  seconds: 600,
}));
if (!values['no-bayesjs']) peers.push({ name: 'bayesjs', command: 'node dist/bench/bayesjs.js', seconds: 8 });

console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}. Times are in milliseconds.\n`,
);
if (wants('networks'))
  benchNetworks(
    cases.filter(({ name }) => name.includes(values.only)),
    peers,
  );
if (wants('relational')) benchRelational(cases.find(({ name }) => name === 'alarm, leaves observed'));
if (wants('calibration')) benchCalibration();
if (wants('data')) await benchData();
if (wants('browser')) await benchBrowser(join(values.cases, 'networks'));
