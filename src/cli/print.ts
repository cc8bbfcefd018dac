import { QUERYABLE } from '../reasoner/analyses/table.ts';
import type { Answer } from '../reasoner/answer.ts';
import { printLine } from './output.ts';

const BAR_WIDTH = 24;

/** A name from a file must not be able to send escape codes to the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '\ufffd');

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(printable(`warning: ${warning}`));
}

export function answerJson(answer: Answer): string {
  const members = Object.entries(answer)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const stringify = QUERYABLE.find(({ name }) => name === key)?.query.stringify ?? JSON.stringify;
      return `${JSON.stringify(key)}:${stringify(value)}`;
    });
  return `{${members.join()}}`;
}

function bar(probability: number): string {
  const eighths = Math.round(probability * BAR_WIDTH * 8);
  return ('█'.repeat(eighths >> 3) + ' ▏▎▍▌▋▊▉'[eighths & 7]).slice(0, BAR_WIDTH).padEnd(BAR_WIDTH);
}

export function printAnswer(answer: Answer): void {
  const { method, posteriors, standardErrors, logEvidence, warnings, milliseconds } = answer;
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
  for (const { name, query } of QUERYABLE) {
    if (answer[name] === undefined) continue;
    const { title, rows } = query.print(answer[name]);
    section(`\n${title}`, rows);
  }
  const evidence = logEvidence === undefined ? '' : `, log P(evidence) = ${logEvidence.toFixed(6)}`;
  lines.push(
    `\n${method === 'exact' ? 'Exact' : `Estimated (${method})`}, ${milliseconds.infer.toFixed(1)} ms${evidence}`,
  );
  printLine(printable(lines.join('\n')));
  printWarnings(warnings);
}
