import { InputError } from '../engine/error.ts';
import { finish } from '../engine/work.ts';
import { writeFiles } from '../formats/save.ts';
import type { ExportFormat } from '../formats/formats.ts';
import { EXPORT_FORMATS } from '../formats/listing.ts';
import { decodeText } from '../formats/text/decode.ts';
import { Population } from '../grounding/population.ts';
import { learn as learnCpds } from '../learning/learn.ts';
import { summaryOf } from '../learning/summary.ts';
import { setCpds } from '../model/edits/cpds.ts';
import type { Finding, Model } from '../model/model.ts';
import { isProbabilistic, schemaOf } from '../model/schema.ts';
import { answerQuery } from '../reasoner/answer.ts';
import { checkQuery, type Query } from '../reasoner/query.ts';
import { Names } from '../reasoner/names.ts';
import { METHODS } from '../reasoner/solve.ts';
import { numberFlag, UsageError, type Command } from './arguments.ts';
import { openPath, readBytes } from './files.ts';
import { printLine, writeBytes } from './output.ts';
import { answerJson, printAnswer, printWarnings } from './print.ts';
import { threads } from './threads.ts';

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

  const start = performance.now();
  const { model, report } = await openPath(file, flags.data);
  const read = performance.now() - start;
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
  const found = await answerQuery(model, query, { threads });
  const answer = { ...found, warnings: [...report, ...found.warnings], milliseconds: { read, ...found.milliseconds } };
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
function splitFinding(text: string, model: Model): [string, string] {
  const splits = [...text.matchAll(/=/g)].map(({ index }): [string, string] => [
    text.slice(0, index),
    text.slice(index + 1),
  ]);
  const schema = schemaOf(model);
  const isVariable = (name: string): boolean =>
    model.attributes.some(
      ({ id, name: own }) =>
        isProbabilistic(schema.attribute(id)) && (name === schema.fullName(id) || name.endsWith(`].${own}`)),
    );
  return splits.find(([name]) => isVariable(name)) ?? splits[0];
}

function targetOf({ name, flags: { out } }: Command): { path: string; format: ExportFormat } {
  if (!out) throw new UsageError(`${name} needs --out FILE.`);
  const format = (Object.keys(EXPORT_FORMATS) as ExportFormat[]).find((extension) =>
    out.toLowerCase().endsWith(`.${extension}`),
  );
  if (!format) throw new UsageError(`The extension of "${out}" names no format that Relata writes.`);
  return { path: out, format };
}

async function write(
  model: Model,
  { path, format }: ReturnType<typeof targetOf>,
  earlier: readonly string[],
): Promise<void> {
  const { files, report } = await writeFiles(model, format);
  for (const file of files) writeBytes(path + file.path, file.bytes);
  printWarnings([...earlier, ...report]);
}

export async function convert(command: Command): Promise<void> {
  const target = targetOf(command);
  const { model, report } = await openPath(command.file, command.flags.data);
  await write(model, target, report);
}

export async function learn(command: Command): Promise<void> {
  const target = targetOf(command);
  const prior =
    numberFlag('prior', command.flags.prior, (value) => value >= 0 && value < Infinity, 'a number of 0 or more') ?? 1;
  const seed = seedOf(command.flags);
  const { model, report, unwrapped } = await openPath(command.file, command.flags.data);
  const findings = [...model.findings, ...hiddenCells(model, command.flags.hide ?? [], unwrapped)];
  const learnt = finish(learnCpds({ ...model, findings }, { prior, seed }));
  await write(setCpds(unwrapped ?? model, learnt.cpds), target, [...report, ...learnt.warnings, ...learnt.thinRows]);
  printLine(summaryOf(learnt));
}

/** A plain network is wrapped in a class to hold its cases, and its variables still go by their own names. */
function hiddenCells(model: Model, hide: readonly string[], unwrapped?: Model): Finding[] {
  if (hide.length === 0) return [];
  const fullName = (name: string): string => {
    const plain = unwrapped?.attributes.find((attribute) => attribute.name === name);
    return plain ? schemaOf(model).fullName(plain.id) : name;
  };
  return new Names(new Population(model)).findings({ hide: hide.map(fullName) }, []);
}
