import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { unzipSync } from 'fflate';
import { build } from 'vite';
import { Editor } from './editor.ts';
import { chance, GARDEN } from './garden.ts';
import { LIBRARY_USE } from './library-use.ts';

const BUILT = resolve('dist/node/relata.js');
const SCHOOL = resolve('examples/school.prm.xml');
let folder;

test.beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'relata-test-'));
  writeFileSync(join(folder, 'garden.xml'), GARDEN);
});
test.afterEach(() => rmSync(folder, { recursive: true, force: true }));

const run = (program, ...args) =>
  spawnSync(process.execPath, [program, ...args], { cwd: folder, encoding: 'utf8', env: {} });
const relata = (...args) => run(BUILT, ...args);
const posteriors = (...args) => JSON.parse(relata('infer', ...args, '--json').stdout).posteriors;

function unzipInto(zip, name) {
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync(join(folder, zip))))) {
    mkdirSync(dirname(join(folder, name, path)), { recursive: true });
    writeFileSync(join(folder, name, path), bytes);
  }
}

async function serving(program, use) {
  const server = spawn(process.execPath, [program, 'garden.xml', '--port', '0', '--no-open'], { cwd: folder });
  try {
    await use(/http:\S+/.exec(String((await once(server.stdout, 'data'))[0]))[0]);
  } finally {
    server.kill();
  }
}

test('infer prints bars or JSON, and its exit status tells bad input from bad usage', () => {
  expect(relata('infer', 'garden.xml', '--target', 'rain').stdout).toMatch(/^rain\n {2}0 +█+.* 55\.00%/);
  expect(posteriors('garden.xml', '--evidence', 'slip=1').rain[1]).toBeCloseTo(
    chance(
      (w) => w.rain,
      (w) => w.slip,
    ),
    12,
  );
  expect(relata('infer', 'missing.bif')).toMatchObject({
    status: 1,
    stderr: 'relata: Cannot read missing.bif: there is no such file or folder.\n',
  });
  expect(relata('infer', 'garden.xml', '--evidence', 'rain=2')).toMatchObject({
    status: 1,
    stderr: 'relata: rain has no state "2". Its states are 0 and 1.\n',
  });
  const misuses = [
    ['infer'],
    ['infer', 'garden.xml', '--nope'],
    ['infer', 'garden.xml', '--method', 'guess'],
    ['convert', 'garden.xml'],
    ['convert', 'garden.xml', '--out', 'a.doc'],
    ['--port', 'x'],
    ['imfer', 'garden.xml'],
  ];
  expect(misuses.map((args) => relata(...args).status)).toEqual(misuses.map(() => 2));
});

test('convert and learn write what infer reads, with data from a folder or a database', () => {
  for (const out of ['s.csv.zip', 's.sqlite']) expect(relata('convert', SCHOOL, '--out', out).status).toBe(0);
  unzipInto('s.csv.zip', 'tables');
  for (const data of ['tables', 's.sqlite']) expect(posteriors(SCHOOL, '--data', data)).toEqual(posteriors(SCHOOL));
  writeFileSync(join(folder, 'days.csv'), 'hose\n1\n1\n1\n0\n');
  expect(relata('learn', 'garden.xml', '--data', 'days.csv', '--prior', '0', '--out', 'learnt.net').status).toBe(0);
  expect(posteriors('learnt.net').hose[1]).toBeCloseTo(0.75, 12);
});

test('learn skips hidden cells, and warns of rows with few cases', () => {
  writeFileSync(join(folder, 'days.csv'), 'hose\n1\n1\n1\n0\n');
  const learn = (...flags) => relata('learn', 'garden.xml', '--data', 'days.csv', ...flags, '--out', 'learnt.net');
  expect(learn('--prior', '0', '--hide', 'days[1].hose').stderr).toContain('days.hose rests on 3 cases.');
  expect(posteriors('learnt.net').hose[1]).toBeCloseTo(2 / 3, 12);
  expect(learn('--hide', 'hose')).toMatchObject({ status: 1, stderr: expect.stringContaining('empty or ignored') });
});

test('information is ranked in the JSON text when the names are numbers', () => {
  writeFileSync(join(folder, 'n.uai'), 'BAYES 3 2 2 2 3 1 0 2 0 1 2 0 2 2 .5 .5 4 .6 .4 .4 .6 4 .9 .1 .1 .9');
  writeFileSync(join(folder, 'q.json'), '{ "information": "0" }');
  const { stdout } = relata('infer', 'n.uai', '--query', 'q.json', '--json');
  expect(stdout).toMatch(/"information":\{"2":0\.53\d*,"1":0\.029\d*\}/);
  expect(JSON.parse(stdout).method).toBe('exact');
});

test('--out keeps links and the mode', () => {
  const at = (name) => join(folder, name);
  for (const name of ['private.net', 'first.net']) writeFileSync(at(name), 'old', { mode: 0o640 });
  symlinkSync('private.net', at('link.net'));
  symlinkSync('absent.net', at('dangling.net'));
  linkSync(at('first.net'), at('second.net'));
  for (const out of ['new.net', 'link.net', 'dangling.net', 'second.net'])
    expect(relata('convert', 'garden.xml', '--out', out).status).toBe(0);
  for (const name of ['private.net', 'absent.net', 'first.net'])
    expect(readFileSync(at(name), 'utf8')).toBe(readFileSync(at('new.net'), 'utf8'));
  expect([lstatSync(at('link.net')).isSymbolicLink(), lstatSync(at('private.net')).mode & 0o777]).toEqual([
    true,
    0o640,
  ]);
});

test.describe('under the limits of a shell', () => {
  test.skip(process.platform !== 'linux', 'Needs /dev/full and ulimit -v.');
  const shell = (line) =>
    spawnSync(
      'bash',
      ['--norc', '-o', 'pipefail', '-c', `relata() { "$0" "$BUILT" "$@"; }; ${line}`, process.execPath],
      {
        cwd: folder,
        encoding: 'utf8',
        env: { BUILT, SCHOOL },
      },
    );

  test('a failed write to standard output exits 1, and a closed pipe is no failure', () => {
    for (const command of ['infer garden.xml', 'infer garden.xml --json', '--version'])
      expect(shell(`relata ${command} > /dev/full`)).toMatchObject({
        status: 1,
        stderr: 'relata: Cannot write to standard output: the disk is full.\n',
      });
    expect(shell('trap "" XFSZ; ulimit -f 1; relata infer "$SCHOOL" > cut.txt').status).toBe(1);
    expect(shell('relata infer garden.xml | true')).toMatchObject({ status: 0, stderr: '' });
  });

  test('without WebAssembly memory, inference goes on and SQLite is refused', () => {
    const limited = (command) => shell(`ulimit -v 4000000; relata ${command}`);
    expect(JSON.parse(limited('infer garden.xml --json').stdout).posteriors.rain[1]).toBeCloseTo(0.45, 12);
    expect(limited('convert "$SCHOOL" --out s.sqlite')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^relata: SQLite files need WebAssembly memory.*\n$/),
    });
  });
});

test('a project on disk opens by its model or its folder, but not through a link that leaves it', () => {
  relata('convert', SCHOOL, '--out', 's.probrem.zip');
  unzipInto('s.probrem.zip', 'project');
  for (const path of ['project', 'project/model/SchoolPRM.xml'])
    expect(posteriors(path)['World[1].budget'][0]).toBeCloseTo(posteriors(SCHOOL).budget.tight, 12);
  const database = join(folder, 'project/data/School.sqlite');
  cpSync(database, join(folder, 'outside.sqlite'));
  rmSync(database);
  symlinkSync(join(folder, 'outside.sqlite'), database);
  expect(relata('infer', 'project/model/SchoolPRM.xml').stderr).toContain(
    '"data/School.sqlite" is named here, but is not in the project',
  );
});

test('chains run in threads', () => {
  const names = Array.from({ length: 220 }, (_, i) => `v${i}`);
  const tables = names.slice(1).map((name, i) => `probability (${name} | ${names[i]}) { (a) 0.7 0.3; (b) 0.4 0.6; }`);
  writeFileSync(
    join(folder, 'chain.bif'),
    `network c {} ${names.map((name) => `variable ${name} { type discrete [2] { a, b }; }`).join('')} ${tables.join('')}`,
  );
  expect(posteriors('chain.bif', '--evidence', 'v219=a', '--method', 'gibbs').v218.a).toBeCloseTo(0.7, 1.5);
});

test('the server gives the app and its one file, to this machine only, and a reload keeps the edits', ({ page }) =>
  serving(BUILT, async (url) => {
    const { hostname, port } = new URL(url);
    const status = (path, headers) =>
      new Promise((done) => get({ hostname, port, path, headers }, (response) => done(response.resume().statusCode)));
    const statuses = [
      status('/opened.json'),
      status('/garden.xml'),
      status('/../node/relata.js'),
      status('/%2e%2e/node/relata.js'),
      status('/opened.json', { Host: 'other.example' }),
    ];
    expect([hostname, ...(await Promise.all(statuses))]).toEqual(['127.0.0.1', 200, 404, 404, 404, 403]);
    const editor = await new Editor(page).visit(url);
    await editor.bar('hose', '1').click();
    await page.reload();
    await editor.expectChance('hose', '1', 1);
  }));

for (const source of ['a tarball', 'a git URL']) {
  test(`installed from ${source}, the editor is served, infer answers and the library imports with its types`, async ({
    page,
  }) => {
    test.setTimeout(600_000);
    const copy = join(folder, 'source');
    const inCopy = (program, ...args) => execFileSync(program, args, { cwd: copy, encoding: 'utf8', stdio: 'pipe' });
    const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
      encoding: 'utf8',
    }).split('\0');
    for (const file of files.filter(existsSync)) cpSync(file, join(copy, file));
    let specifier = `git+${pathToFileURL(copy)}`;
    if (source === 'a tarball') {
      symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
      specifier = join(copy, inCopy('npm', 'pack', '--silent').trim().split('\n').at(-1));
    } else {
      for (const args of [
        ['init'],
        ['add', '.'],
        ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Copy'],
      ])
        inCopy('git', ...args);
    }
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    execFileSync('npm', ['install', '--prefer-offline', specifier], { cwd: folder, stdio: 'pipe' });
    rmSync(copy, { recursive: true });

    const installed = join(folder, 'node_modules/.bin/relata');
    expect(run(installed, 'convert', SCHOOL, '--out', 's.sqlite').status).toBe(0);
    expect(JSON.parse(run(installed, 'infer', 'garden.xml', '--json').stdout).posteriors.rain[1]).toBeCloseTo(0.45, 12);
    const program = `import { Inference, labelled, Network, topologicalOrder } from 'relata';
      const network = new Network();
      network.add(labelled('a', ['x', 'y']), [], [1, 3]);
      console.log(new Inference(network).posteriors().of(topologicalOrder(network)[0]).get({ a: 'y' }).toFixed(2));`;
    for (const name of ['use.js', 'use.ts']) writeFileSync(join(folder, name), program);
    expect(run('use.js').stdout).toBe('0.75\n');
    expect(
      run(resolve('node_modules/typescript/bin/tsc'), '--strict', '--noEmit', '--module', 'nodenext', 'use.ts'),
    ).toMatchObject({ status: 0, stdout: '' });
    await serving(installed, async (url) => (await new Editor(page).visit(url)).expectChance('rain', '1', 0.45));
    if (source === 'a tarball') await useInstalledLibrary(page);
  });
}

/** Compiles a user's program, and runs it in Node and then, bundled with no configuration, in the browser. */
async function useInstalledLibrary(page) {
  const school = [...readFileSync(SCHOOL)];
  const tight = posteriors(SCHOOL).budget.tight;
  const exact = expect.closeTo(tight, 12);
  const expected = {
    ...{ exact, fromSqlite: exact, fromCsv: exact, fromProbrem: exact, sampled: expect.closeTo(tight, 1) },
    ...{ unrolled: 31, analyses: ['AMPLE', '0.1'], isLearnt: true, refusals: 3 },
  };
  writeFileSync(join(folder, 'whole.ts'), LIBRARY_USE);
  const compiled = run(resolve('node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext', 'whole.ts');
  expect(compiled).toMatchObject({ status: 0, stdout: '' });
  const { use } = await import(pathToFileURL(join(folder, 'whole.js')));
  expect(await use(Uint8Array.from(school))).toEqual(expected);

  writeFileSync(
    join(folder, 'index.html'),
    '<script type="module">import { use } from "./whole.js"; window.use = use;</script>',
  );
  const warnings = [];
  const onLog = (_, { message }) => warnings.push(message);
  await build({ root: folder, configFile: false, logLevel: 'silent', build: { rolldownOptions: { onLog } } });
  expect(warnings.filter((message) => /externalized|resolve/i.test(message))).toEqual([]);
  const bundled = await page.context().newPage();
  await bundled.route('**/*', (route) =>
    route.fulfill({ path: join(folder, 'dist', new URL(route.request().url()).pathname) }),
  );
  await bundled.goto('/index.html');
  expect(await bundled.evaluate((bytes) => window.use(Uint8Array.from(bytes)), school)).toEqual(expected);
}
