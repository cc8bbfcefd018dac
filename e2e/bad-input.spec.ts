import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BAD_INPUTS } from '../test/bad-inputs.ts';
import { expect, test } from './editor.ts';

async function fromLibrary({ files, query, format, learns }) {
  const relata = await import(pathToFileURL('dist/node/index.js'));
  try {
    const given = Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));
    const { model } = await relata.openModel(given);
    await (learns
      ? relata.learnTables(model)
      : format
        ? relata.saveModel(model, format)
        : relata.answerQuery(model, query));
  } catch (error) {
    return { isInputError: error instanceof relata.InputError, name: error.name, message: error.message };
  }
}

function fromCommandLine({ files, query, format, learns }, folder) {
  mkdirSync(join(folder, 'given'), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, 'given', name), content);
  writeFileSync(join(folder, 'query.json'), JSON.stringify(query ?? {}));
  const [command, ...flags] = learns
    ? ['learn', '--out', 'out.prm.xml']
    : format
      ? ['convert', '--out', `out.${format}`]
      : ['infer', '--query', 'query.json'];
  const { status, stderr } = spawnSync(process.execPath, [resolve('dist/node/relata.js'), command, 'given', ...flags], {
    cwd: folder,
    encoding: 'utf8',
    env: {},
  });
  // Only this door has a file for the query, which it names.
  return { status, stderr: stderr.replace('query.json: ', '') };
}

/** Keeps each failure as it arrives from a worker. */
function watchWorkers() {
  window.failures = [];
  window.Worker = class extends Worker {
    constructor(...all) {
      super(...all);
      this.addEventListener('message', ({ data }) => data.value?.failure && window.failures.push(data.value.failure));
    }
  };
}

async function sendToPage({ files, format, learns }, editor) {
  await editor.page.addInitScript(watchWorkers);
  await editor.visit();
  await editor.open(files, (learns || format) && 'Pets');
  if (format) await editor.menu('File', 'Export', 'Data as SQLite');
  if (!learns) return;
  await editor.tab('Data');
  await editor.button('Learn…').click();
  await editor.button('Learn').click();
}

for (const input of BAD_INPUTS) {
  const { files, query, name = 'InputError', message } = input;
  const title = query ? JSON.stringify(query) : Object.keys(files).join(' with ');

  // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures from the pattern
  test(`${title} is refused by the library and the command line`, async ({}, { outputDir }) => {
    expect(await fromLibrary(input)).toEqual({ isInputError: true, name, message });
    expect(fromCommandLine(input, outputDir)).toEqual({ status: 1, stderr: `relata: ${message}\n` });
  });

  if (query) continue;
  test(`${title} is refused alike by the page`, async ({ editor, page }) => {
    await sendToPage(input, editor);
    await expect.poll(() => page.evaluate(() => window.failures.at(-1))).toMatchObject({ name, message });
    await expect(page.getByText(message).first()).toBeVisible();
  });
}
