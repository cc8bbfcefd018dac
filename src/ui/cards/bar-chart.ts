import { scaleLinear } from 'd3-scale';
import { select, type Selection } from 'd3-selection';
import 'd3-transition';
import { heldState } from '../../model/edits/findings.ts';
import { formatPercent } from '../../model/numbers.ts';
import type { Reading } from '../../store/readings.ts';

const MILLISECONDS = 220;
/** A whisker spans this many standard errors to each side. */
const WHISKER = 2;
const percent = scaleLinear([0, 1], [0, 100]).clamp(true);
const prefersStillness = matchMedia('(prefers-reduced-motion: reduce)');

type Rows = Selection<HTMLButtonElement, number, HTMLElement, unknown>;

const sameNumbers = (a: ArrayLike<number> | undefined, b: ArrayLike<number> | undefined): boolean =>
  a === b || (a?.length === b?.length && Array.prototype.every.call(a, (value: number, i) => value === b![i]));

/** One button per state. Gives the function that brings them up to date, which redraws only what changed. */
export function createBars(
  element: HTMLElement,
  states: readonly string[],
  onPress: (state: number) => void,
): (reading: Reading) => void {
  const rows: Rows = select(element)
    .selectAll<HTMLButtonElement, number>('button')
    .data([...states.keys()])
    .join((enter) => {
      const row = enter.append('button').attr('class', 'bar').attr('type', 'button');
      row.append('span').attr('class', 'bar-label');
      row.append('span').attr('class', 'bar-track').append('span').attr('class', 'bar-fill').style('width', '0%');
      row.append('span').attr('class', 'bar-value');
      return row;
    })
    .attr('data-state', (state) => states[state])
    .on('click', (event: MouseEvent, state) => {
      event.stopPropagation();
      onPress(state);
    });
  rows.select('.bar-label').text((state) => states[state]);

  let drawn: Reading | undefined;
  return (reading) => {
    const before = drawn;
    drawn = reading;
    const { name, probabilities, isCurrent, finding, explainedState } = reading;
    const changed = (part: 'probabilities' | 'previous' | 'paired' | 'standardErrors'): boolean =>
      !before || !sameNumbers(before[part], reading[part]);
    const hasMoved = changed('probabilities');
    if (hasMoved || before?.isCurrent !== isCurrent || before.name !== name) {
      rows
        .attr('data-variable', name)
        .attr('data-probability', (state) => (isCurrent && probabilities ? String(probabilities[state]) : null));
    }
    if (
      !before ||
      before.finding !== finding ||
      before.dataState !== reading.dataState ||
      before.explainedState !== explainedState
    ) {
      rows
        .attr('aria-pressed', (state) => state === heldState(reading))
        .classed(
          'is-excluded',
          (state) => finding !== undefined && 'weights' in finding && finding.weights[state] === 0,
        )
        .classed('is-explained', (state) => state === explainedState);
    }
    if (hasMoved) drawValues(rows, reading, before?.probabilities !== undefined && !prefersStillness.matches);
    if (hasMoved || changed('previous') || changed('paired') || changed('standardErrors') || before?.name !== name)
      drawMarks(rows, states, reading);
  };
}

function drawValues(rows: Rows, { probabilities, standardErrors }: Reading, animates: boolean): void {
  const fills = rows.select('.bar-fill').interrupt();
  const width = (state: number): string => `${percent(probabilities?.[state] ?? 0).toFixed(2)}%`;
  if (animates) {
    fills
      .transition()
      .duration(MILLISECONDS)
      .ease((t) => 1 - (1 - t) ** 3)
      .style('width', width);
  } else fills.style('width', width);
  const isEstimate = (state: number): boolean =>
    standardErrors !== undefined && (standardErrors[state] > 0 || probabilities![state] % 1 !== 0);
  rows
    .select('.bar-value')
    .text((state) =>
      !probabilities
        ? ''
        : isEstimate(state)
          ? `≈${Math.round(100 * probabilities[state])}%`
          : formatPercent(probabilities[state]),
    );
}

function drawMarks(
  rows: Rows,
  states: readonly string[],
  { name, probabilities, previous, paired, standardErrors }: Reading,
): void {
  const hasTick = (state: number): boolean =>
    previous !== undefined && Math.abs(previous[state] - probabilities![state]) > 0.002;
  const marksOf = (state: number): { kind: string; from: number; to: number }[] => {
    if (!probabilities) return [];
    const reach = WHISKER * (standardErrors?.[state] ?? 0);
    return [
      ...(hasTick(state) && !paired ? [{ kind: 'bar-tick', from: previous![state], to: previous![state] }] : []),
      ...(paired ? [{ kind: 'bar-paired', from: 0, to: paired[state] }] : []),
      ...(reach > 0
        ? [{ kind: 'bar-whisker', from: probabilities[state] - reach, to: probabilities[state] + reach }]
        : []),
    ];
  };
  rows
    .classed('is-paired', paired !== undefined)
    .select('.bar-track')
    .selectAll('i')
    .data(marksOf)
    .join('i')
    .attr('class', ({ kind }) => kind)
    .style('left', ({ from }) => `${percent(from)}%`)
    .style('width', ({ from, to }) => `${percent(to) - percent(from)}%`);
  rows.attr('title', (state) => {
    if (!probabilities) return `${name} = ${states[state]}`;
    const error = standardErrors?.[state]
      ? ` ± ${standardErrors[state].toPrecision(2)} (estimate, with its standard error)`
      : '';
    const lines = [`P(${name} = ${states[state]}) = ${Number(probabilities[state].toPrecision(6))}${error}`];
    if (hasTick(state)) lines.push(`Before the last change: ${formatPercent(previous![state])}`);
    if (paired) lines.push(`Second bar: ${formatPercent(paired[state])}`);
    return lines.join('\n');
  });
}
