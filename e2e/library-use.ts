import { RELEASED_TYPES, RELEASED_VALUES } from '../test/released/exports.ts';

/** A user's program in strict TypeScript, for Node and for a browser. `use` takes the School example's bytes. */
export const LIBRARY_USE = `
import { answerQuery, InputError, learnTables, openModel, saveModel } from 'relata';
import type { Answer, AnswerOptions, InputFile, LearnOptions, LearnResult, Model, OpenOptions, OpenResult } from 'relata';
import type { Query, SaveFormat, SaveOptions, SaveResult, TaskOptions } from 'relata';
export type { ${[...RELEASED_TYPES, ...RELEASED_VALUES].join(', ')} } from 'relata';

export async function use(school: Uint8Array): Promise<object> {
  const task: TaskOptions = { signal: new AbortController().signal, onProgress: (share) => share.toFixed() };
  const options: OpenOptions & AnswerOptions & LearnOptions & SaveOptions = task;
  const files: InputFile[] = [{ name: 'school.prm.xml', bytes: school }];
  const { model }: OpenResult = await openModel(files, options);
  const saved = async (format: SaveFormat): Promise<InputFile> => {
    const { bytes }: SaveResult = await saveModel(model, format, options);
    return { name: 'school.' + format, bytes: await new Blob([bytes]).arrayBuffer() };
  };
  const budget = async (of: Model, query?: Query): Promise<number> => {
    const { posteriors }: Answer = await answerQuery(of, query, options);
    return Object.values(posteriors.budget ?? posteriors['World[1].budget'])[0];
  };
  const { logLikelihood }: LearnResult = await learnTables(model, { ...options, prior: 1 });
  const { explanation, information } = await answerQuery(model, { explain: ['budget'], information: 'budget' });
  const wrong = await Promise.allSettled([
    // @ts-expect-error -- not a format that is written
    saveModel(model, 'dne'),
    // @ts-expect-error -- not a model
    answerQuery({ name: 'School', attributes: [] }),
    // @ts-expect-error -- not a method
    answerQuery(model, { method: 'guess' }),
  ]);
  return {
    exact: await budget(model),
    sampled: await budget(model, { method: 'gibbs' }),
    fromSqlite: await budget((await openModel(files, { data: [await saved('sqlite')] })).model),
    fromCsv: await budget((await openModel([...files, await saved('csv.zip')])).model),
    fromProbrem: await budget((await openModel([await saved('probrem.zip')])).model),
    unrolled: (await openModel([await saved('xdsl')])).model.attributes.length,
    analyses: [explanation?.states.budget.toUpperCase(), information?.['Course[algebra].difficulty'].toFixed(1)],
    isLearnt: logLikelihood < 0,
    refusals: wrong.filter((outcome) => outcome.status === 'rejected' && outcome.reason instanceof InputError).length,
  };
}`;
