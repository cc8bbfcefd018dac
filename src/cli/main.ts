import { isMainThread } from 'node:worker_threads';
import { InputError } from '../engine/error.ts';
import { parseCommand, USAGE, UsageError } from './arguments.ts';
import { convert, infer, learn } from './commands.ts';
import { diskError } from './files.ts';
import { printLine } from './output.ts';
import { printable } from './print.ts';
import { serve } from './serve.ts';
import { hostChains } from './threads.ts';

declare const RELATA_VERSION: string;

async function run(argv: readonly string[]): Promise<void> {
  const command = parseCommand(argv);
  if (command.flags.help) printLine(USAGE);
  else if (command.flags.version) printLine(RELATA_VERSION);
  else await { infer, convert, learn, serve }[command.name](command);
}

function fail(error: unknown): void {
  const isUsage = error instanceof UsageError;
  const message = printable(error instanceof Error ? error.message : String(error));
  console.error(
    isUsage || error instanceof InputError ? `relata: ${message}` : `relata: an internal error occurred: ${message}`,
  );
  if (isUsage) console.error(`\n${USAGE}`);
  if (process.env.RELATA_DEBUG) console.error(error);
  process.exitCode = isUsage ? 2 : 1;
}

if (isMainThread) {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` closes the pipe once it has all that it wants.
    if (error.code !== 'EPIPE') fail(diskError('write', 'to standard output', error));
    process.exit();
  });
  run(process.argv.slice(2)).catch(fail);
} else {
  hostChains();
}
