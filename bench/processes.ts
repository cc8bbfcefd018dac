import { execFileSync } from 'node:child_process';

const OPTIONS = { encoding: 'utf8', maxBuffer: 2 ** 28 } as const;

export const measure = <Result>(name: string, parameters: object): Result =>
  JSON.parse(execFileSync(process.execPath, ['dist/bench/measure.js', name, JSON.stringify(parameters)], OPTIONS));

/** What a peer prints, or nothing if it fails or takes too long. The protocol is in docs/performance.md. */
export function askPeer(command: string, files: readonly string[], seconds: number): Record<string, unknown> {
  const [program, ...flags] = command.split(' ');
  try {
    return JSON.parse(
      execFileSync(program, [...flags, ...files], {
        ...OPTIONS,
        timeout: seconds * 1000,
        killSignal: 'SIGKILL',
        stdio: ['ignore', 'pipe', 'ignore'],
      }),
    );
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT')
      throw new Error(`The peer "${program}" was not found.`, { cause: error });
    return {};
  }
}
