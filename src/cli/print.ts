import type { Answer } from '../reasoner/answer.ts';
import { printLine } from './output.ts';

const BAR_WIDTH = 24;
const MOST_RANKED = 15;

/** A name from a file must not be able to send escape codes to the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '\ufffd');

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(printable(`warning: ${warning}`));
}

/** An object lists keys that are whole numbers first, so the ranking of `information` is written out by hand. */
export function answerJson({ information, ...rest }: Answer): string {
  const json = JSON.stringify(rest);
  if (!information) return json;
  const entries = largestFirst(information).map(([name, bits]) => `${JSON.stringify(name)}:${JSON.stringify(bits)}`);
  return `${json.slice(0, -1)},"information":{${entries.join()}}}`;
}

const largestFirst = (values: Record<string, number>): [string, number][] =>
  Object.entries(values).sort(([, a], [, b]) => b - a);

function bar(probability: number): string {
  const eighths = Math.round(probability * BAR_WIDTH * 8);
  return ('█'.repeat(eighths >> 3) + ' ▏▎▍▌▋▊▉'[eighths & 7]).slice(0, BAR_WIDTH).padEnd(BAR_WIDTH);
}

export function printAnswer({
  method,
  posteriors,
  standardErrors,
  logEvidence,
  explanation,
  joint,
  information,
  sensitivity,
  warnings,
  milliseconds,
}: Answer): void {
  const lines: string[] = [];
  const section = (title: string, rows: readonly string[]): void =>
    void lines.push(title, rows.map((row) => `  ${row}`).join('\n'));
  for (const [name, states] of Object.entries(posteriors)) {
    const width = Object.keys(states).reduce((most, state) => Math.max(most, state.length), 0);
    const error = (state: string): string =>
      standardErrors ? ` ± ${(100 * standardErrors[name][state]).toFixed(2)}` : '';
    section(
      name,
      Object.entries(states).map(
        ([state, p]) => `${state.padEnd(width)}  ${bar(p)} ${(100 * p).toFixed(2).padStart(6)}%${error(state)}`,
      ),
    );
  }
  const assignment = (states: Record<string, string>): string[] =>
    Object.entries(states).map(([name, state]) => `${name} = ${state}`);
  if (explanation)
    section(
      `\nMost probable states (log probability ${explanation.logProbability.toFixed(4)})`,
      assignment(explanation.states),
    );
  if (joint)
    section(
      '\nJoint posterior',
      joint.map(({ states, probability }) => `${probability.toFixed(6)}  ${assignment(states).join(', ')}`),
    );
  if (information) {
    const ranked = largestFirst(information).slice(0, MOST_RANKED);
    section(
      '\nMutual information, in bits',
      ranked.map(([name, bits]) => `${bits.toFixed(6)}  ${name}`),
    );
  }
  if (sensitivity) {
    const ranked = sensitivity
      .toSorted((a, b) => Math.abs(b.derivative) - Math.abs(a.derivative))
      .slice(0, MOST_RANKED);
    section(
      '\nLargest derivatives',
      ranked.map(
        ({ attribute, row, state, derivative }) =>
          `${derivative.toFixed(6).padStart(10)}  ${attribute}, row ${row}, ${state}`,
      ),
    );
  }
  const evidence = logEvidence === undefined ? '' : `, log P(evidence) = ${logEvidence.toFixed(6)}`;
  lines.push(
    `\n${method === 'exact' ? 'Exact' : `Estimated (${method})`}, ${milliseconds.infer.toFixed(1)} ms${evidence}`,
  );
  printLine(printable(lines.join('\n')));
  printWarnings(warnings);
}
