import { answerQuery, type AnswerOptions, type Query } from '../api/answer.ts';
import { HOST, type Hosted } from '../api/host.ts';
import { learnTables } from '../api/learn.ts';
import { ModelHandle } from '../api/model.ts';
import { saveModel, type SaveFormat } from '../api/save.ts';
import { InputError } from '../engine/error.ts';
import { EXPORT_FORMATS } from '../formats/listing.ts';
import { decodeText } from '../formats/text/decode.ts';
import { isProbabilistic, schemaOf } from '../model/schema.ts';
import { checkQuery } from '../reasoner/query.ts';
import { METHODS } from '../reasoner/solve.ts';
import { numberFlag, UsageError, type Command } from './arguments.ts';
import { openPath, readBytes } from './files.ts';
import { printLine, writeBytes } from './output.ts';
import { answerJson, printAnswer, printWarnings } from './print.ts';
import { threads } from './threads.ts';

const WITH_THREADS: AnswerOptions & Hosted = { [HOST]: { threads } };

const seedOf = (flags: Command['flags']): number | undefined =>
  numberFlag('seed', flags.seed, Number.isSafeInteger, 'a whole number');

export async function infer({ file, flags }: Command): Promise<void> {
  const method = METHODS.find((known) => known === flags.method);
  if (flags.method !== undefined && !method) throw new UsageError(`--method must be one of ${METHODS.join(', ')}.`);
  const seed = seedOf(flags);
  const megabytes = numberFlag('memory', flags.memory, (value) => value > 0, 'a number above 0');
  const bare = flags.evidence?.find((finding) => !finding.includes('='));
  if (bare !== undefined) throw new UsageError(`--evidence must be VAR=STATE, not "${bare}".`);
  const saved = flags.query === undefined ? {} : readQuery(flags.query);

  const { model, warnings } = await openPath(file, flags.data);
  const query: Query = {
    ...saved,
    evidence: {
      ...saved.evidence,
      ...Object.fromEntries((flags.evidence ?? []).map((finding) => splitFinding(finding, model))),
    },
    hide: [...(saved.hide ?? []), ...(flags.hide ?? [])],
    targets: flags.target ? [...(saved.targets ?? []), ...flags.target] : saved.targets,
    method: method ?? saved.method,
    seed: seed ?? saved.seed,
    memoryBudget: megabytes === undefined ? saved.memoryBudget : megabytes * 2 ** 20,
  };
  const found = await answerQuery(model, query, WITH_THREADS);
  const answer = { ...found, warnings: [...warnings, ...found.warnings] };
  if (flags.json) printLine(answerJson(answer));
  else printAnswer(answer);
}

function readQuery(path: string): Query {
  const { text } = decodeText(readBytes(path));
  try {
    return checkQuery(JSON.parse(text));
  } catch (error) {
    throw new InputError(
      `${path}: ${error instanceof SyntaxError ? 'The query is not JSON: ' : ''}${(error as Error).message}`,
    );
  }
}

/** Both a name and a state can hold "=", as in `CO2=>=7.5`, so the split falls after an attribute's name. */
function splitFinding(text: string, model: ModelHandle): [string, string] {
  const splits = [...text.matchAll(/=/g)].map(({ index }): [string, string] => [
    text.slice(0, index),
    text.slice(index + 1),
  ]);
  const schema = schemaOf(ModelHandle.contentsOf(model).document);
  const isVariable = (name: string): boolean =>
    schema.attributes.some(
      ({ id, name: own }) =>
        isProbabilistic(schema.attribute(id)) && (name === schema.fullName(id) || name.endsWith(`].${own}`)),
    );
  return splits.find(([name]) => isVariable(name)) ?? splits[0];
}

function targetOf({ name, flags: { out } }: Command): { path: string; format: SaveFormat } {
  if (!out) throw new UsageError(`${name} needs --out FILE.`);
  const format = (Object.keys(EXPORT_FORMATS) as SaveFormat[]).find((extension) =>
    out.toLowerCase().endsWith(`.${extension}`),
  );
  if (!format) throw new UsageError(`The extension of "${out}" names no format that Relata writes.`);
  return { path: out, format };
}

async function write(
  model: ModelHandle,
  { path, format }: ReturnType<typeof targetOf>,
  earlier: readonly string[],
): Promise<void> {
  const { bytes, sideFiles, warnings } = await saveModel(model, format);
  writeBytes(path, bytes);
  for (const file of sideFiles) writeBytes(path + file.suffix, file.bytes);
  printWarnings([...earlier, ...warnings]);
}

export async function convert(command: Command): Promise<void> {
  const target = targetOf(command);
  const { model, warnings } = await openPath(command.file, command.flags.data);
  await write(model, target, warnings);
}

export async function learn(command: Command): Promise<void> {
  const { file, flags } = command;
  const target = targetOf(command);
  const prior = numberFlag('prior', flags.prior, (value) => value >= 0 && value < Infinity, 'a number of 0 or more');
  const seed = seedOf(flags);
  const { model, warnings } = await openPath(file, flags.data);
  const learnt = await learnTables(model, { prior, seed, hide: flags.hide });
  await write(learnt.model, target, [...warnings, ...learnt.warnings]);
  printLine(learnt.summary);
}
