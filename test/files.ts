import { readFileSync } from 'node:fs';
import { answerQuery } from '../src/reasoner/answer.ts';
import { openFiles } from '../src/formats/open.ts';
import { writeFiles } from '../src/formats/save.ts';

export { loadSqlite } from '../src/formats/data/load-sqlite.ts';

export const filesOf = (contents) =>
  Object.entries(contents).map(([path, content]) => ({
    path,
    bytes: typeof content === 'string' ? new TextEncoder().encode(content) : content,
  }));

/** Opens files given as name and content. */
export const open = (contents, options = {}) => openFiles(filesOf(contents), options);
export const modelOf = async (text, name = 'model') => (await open({ [name]: text })).model;
export const example = (name) => modelOf(readFileSync(`examples/${name}.prm.xml`));

export async function save(model, format) {
  const { files, report } = await writeFiles(model, format);
  return { files, report, bytes: files[0].bytes, text: new TextDecoder().decode(files[0].bytes) };
}

export const posteriorsOf = async (model, query = {}) => (await answerQuery(model, query)).posteriors;
export const numbersIn = (posteriors) =>
  Object.keys(posteriors)
    .sort()
    .flatMap((name) =>
      Object.keys(posteriors[name])
        .sort()
        .map((state) => posteriors[name][state]),
    );
export const idOf = (model, name) => [...model.attributes, ...model.classes].find((item) => item.name === name).id;

export function prm(schema, dependencies, cpds = {}, tables = {}) {
  const distributions = Object.entries(cpds).map(
    ([name, values]) => `<LocalDistribution attribute="${name}"><TabularCPD>${values}</TabularCPD></LocalDistribution>`,
  );
  const data = Object.entries(tables).map(([name, rows]) => `<Table class="${name}">\n${rows.join('\n')}\n</Table>`);
  return `<PRM name="test" version="1"><RelationalSchema>${schema}</RelationalSchema><DependencyStructure>${dependencies}</DependencyStructure>
    <LocalDistributions>${distributions.join('')}</LocalDistributions><Data>${data.join('')}</Data></PRM>`;
}
