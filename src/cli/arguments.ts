import { parseArgs } from 'node:util';
import { EXPORT_FORMATS } from '../formats/listing.ts';

export class UsageError extends Error {}

const EXTENSIONS = Object.entries(EXPORT_FORMATS).map(([id, title]) => `  .${id.padEnd(13)}${title}`);

export const USAGE = `Usage:
  relata [FILE] [--port N] [--no-open]       serve the editor on this machine, with FILE open
  relata infer FILE [--data PATH] [--query Q.json] [--json]
               [--evidence VAR=STATE]... [--target VAR]... [--hide VAR]...
               [--method auto|exact|gibbs|importance] [--seed N] [--memory MEGABYTES]
  relata convert FILE [--data PATH] --out FILE
  relata learn FILE [--data PATH] [--prior N] [--hide VAR]... [--seed N] --out FILE

--data is a folder of CSV files or a SQLite file. The extension of --out picks the format:
${EXTENSIONS.join('\n')}`;

const OPTIONS = {
  port: { type: 'string' },
  'no-open': { type: 'boolean' },
  data: { type: 'string' },
  query: { type: 'string' },
  json: { type: 'boolean' },
  evidence: { type: 'string', multiple: true },
  target: { type: 'string', multiple: true },
  hide: { type: 'string', multiple: true },
  method: { type: 'string' },
  seed: { type: 'string' },
  memory: { type: 'string' },
  out: { type: 'string' },
  prior: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const ACCEPTED = {
  serve: ['port', 'no-open'],
  infer: ['data', 'query', 'json', 'evidence', 'target', 'hide', 'method', 'seed', 'memory'],
  convert: ['data', 'out'],
  learn: ['data', 'prior', 'hide', 'seed', 'out'],
};

const parse = (
  args: readonly string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> =>
  parseArgs({ args: [...args], options: OPTIONS, allowPositionals: true });

export interface Command {
  readonly name: keyof typeof ACCEPTED;
  /** Empty only when serving with no file. */
  readonly file: string;
  readonly flags: ReturnType<typeof parse>['values'];
}

export function parseCommand(argv: readonly string[]): Command {
  let parsed;
  try {
    parsed = parse(argv);
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/\. To specify a positional.*/s, '.'));
  }
  const { values: flags, positionals } = parsed;
  const name = (['infer', 'convert', 'learn'] as const).find((known) => known === positionals[0]) ?? 'serve';
  const [file = '', extra] = positionals.slice(name === 'serve' ? 0 : 1);
  if (flags.help || flags.version) return { name, file, flags };
  if (extra !== undefined)
    throw new UsageError(
      name === 'serve' ? `There is no command "${file}".` : `${name} takes one file, but "${extra}" follows it.`,
    );
  if (name !== 'serve' && !file) throw new UsageError(`${name} needs a model file.`);
  const stray = Object.keys(flags).find((flag) => !ACCEPTED[name].includes(flag));
  if (stray) throw new UsageError(`--${stray} does not go with ${name === 'serve' ? 'serving the editor' : name}.`);
  return { name, file, flags };
}

export function numberFlag(
  name: string,
  text: string | undefined,
  fits: (value: number) => boolean,
  expected: string,
): number | undefined {
  if (text === undefined) return undefined;
  if (text.trim() === '' || !fits(Number(text))) throw new UsageError(`--${name} must be ${expected}, not "${text}".`);
  return Number(text);
}
