import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { askPeer, measure } from './processes.ts';
import { figure, geometricMean, printTable } from './timing.ts';

/** The cases that have evidence, by network name. */
export function readCases(folder) {
  return ['classic', 'large']
    .flatMap((suite) => JSON.parse(readFileSync(join(folder, `${suite}.json`), 'utf8')))
    .map(({ name, model, query }) => ({ name, path: join(folder, model), evidence: query.evidence ?? {} }))
    .filter(({ evidence }) => Object.keys(evidence).length > 0)
    .sort((a, b) => a.name.localeCompare(b.name));
}

function measureCase({ name, path, evidence }, peers, scratch) {
  const files = ['network.uai', 'network.evid', 'network.bif'].map((file) => join(scratch, file));
  writeFileSync(files[2], gunzipSync(readFileSync(path)));
  const ours = measure('network', { path: files[2], evidence });
  const pairs = Object.entries(evidence).flatMap(([variable, state]) => {
    const number = ours.numbered.findIndex((other) => other.name === variable);
    return [number, ours.numbered[number].states.indexOf(state)];
  });
  writeFileSync(files[1], `${[pairs.length / 2, ...pairs].join(' ')}\n`);
  if (peers.length > 0)
    execFileSync(process.execPath, ['dist/node/relata.js', 'convert', path, '--out', files[0]], { stdio: 'ignore' });
  const theirs = peers.map(({ command, seconds }) => {
    const answer = askPeer(command, files, seconds);
    const gaps = answer.posteriors?.flatMap((posterior, i) =>
      posterior.map((p, state) => Math.abs(p - ours.posteriors[i][state])),
    );
    return { ...answer, gap: gaps?.reduce((a, b) => Math.max(a, b)) };
  });
  console.error(`${name}: ${figure(ours.infer)} ms`);
  return { name, ours, theirs };
}

export function benchNetworks(cases, peers) {
  const scratch = mkdtempSync(join(tmpdir(), 'relata-bench-'));
  const results = cases.map((item) => measureCase(item, peers, scratch));
  rmSync(scratch, { recursive: true });

  const parts = peers.map((_, i) =>
    ['infer', 'change'].filter((part) => results.some(({ theirs }) => theirs[i][part])),
  );
  printTable(
    [
      'Case',
      'Read',
      'Cold',
      'Infer',
      'First change',
      'Change',
      'Peak MB',
      ...peers.flatMap(({ name }, i) => parts[i].map((part) => `${name} ${part}`)),
    ],
    results.map(({ name, ours, theirs }) => [
      name.replace(' observed', ''),
      ...['read', 'cold', 'infer', 'firstChange', 'change', 'megabytes'].map((part) => figure(ours[part])),
      ...theirs.flatMap((peer, i) => parts[i].map((part) => figure(peer[part]))),
    ]),
  );
  peers.forEach(({ name }, i) => {
    for (const [own, part] of [
      ['infer', 'infer'],
      ['change', 'change'],
      ['cold', 'infer'],
      ['firstChange', 'change'],
    ]) {
      const ratios = results
        .flatMap(({ name: where, ours, theirs }) =>
          theirs[i][part] ? [{ where, ratio: theirs[i][part] / ours[own] }] : [],
        )
        .sort((a, b) => a.ratio - b.ratio);
      if (ratios.length === 0) continue;
      console.log(
        `${name} ${part} over our ${own}: geometric mean ${figure(geometricMean(ratios.map(({ ratio }) => ratio)))} on ${ratios.length} cases, least ${figure(ratios[0].ratio)} (${ratios[0].where}).`,
      );
    }
    console.log(
      `${name} differs from us by ${Math.max(...results.map(({ theirs }) => theirs[i].gap ?? 0)).toExponential(1)} at most.\n`,
    );
  });
}
