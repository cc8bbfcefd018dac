import { asStep, type Work } from '../../engine/work.ts';
import { isGround } from '../../grounding/grounding.ts';
import { findingOn } from '../../model/edits/findings.ts';
import type { Finding, Subject } from '../../model/model.ts';
import { exactMarginals } from '../exact.ts';
import { inAnyOrder, type Inquiry } from '../inquiry.ts';
import { runStage } from '../progress.ts';
import { oneVariable, subjectOf } from '../subjects.ts';
import { neighbourhoodOf } from '../visible-graph.ts';
import type { Workspace } from '../workspace.ts';
import { defineAnalysis } from './analysis.ts';

interface Impact {
  readonly subject: Subject;
  /** For a data cell, its state. */
  readonly dataState?: number;
  /** The target's posterior without this finding. */
  readonly without: readonly number[];
  /** The total variation distance between that and the posterior with it. */
  readonly distance: number;
}

export interface Impacts {
  readonly posterior: readonly number[];
  /** Largest first. */
  readonly ranking: readonly Impact[];
  /** The data cells that could matter and were not tried. */
  readonly skipped: number;
}

const MOST_DATA_CELLS = 60;

/** How far each finding moved the target's posterior. */
export const impact = defineAnalysis({
  run: (target: Subject, { workspace, question, control }) =>
    runStage(impacts(workspace, inAnyOrder(question), target), control),
  view: (result) => result,
});

/** Leaves out each finding in turn, and each of the data cells that can reach the target. */
function* impacts(workspace: Workspace, { findings, settings }: Inquiry['question'], target: Subject): Work<Impacts> {
  function* posteriorGiven(given: readonly Finding[]): Work<number[]> {
    const conditioned = yield* workspace.condition(given, settings, [target]);
    const variable = oneVariable(conditioned.grounding, target);
    return [...(yield* exactMarginals(conditioned, [variable])).of(variable)!];
  }

  const posterior = yield* posteriorGiven(findings);
  const conditioned = yield* workspace.condition(findings, settings, [target]);
  const { blanket, connected } = neighbourhoodOf(conditioned, oneVariable(conditioned.grounding, target));
  const cells = [...new Set([...blanket, ...connected])]
    .filter(isGround)
    .filter((variable) => connected.has(variable) && conditioned.evidence.has(variable))
    .map((variable) => ({
      subject: subjectOf(conditioned.grounding, variable),
      dataState: conditioned.evidence.get(variable) as number,
    }))
    .filter(({ subject }) => !findingOn(findings, subject));
  const trials = [
    ...findings
      .filter(({ kind }) => kind !== 'ignore')
      .map((finding) => ({
        subject: finding as Subject,
        dataState: undefined,
        given: findings.filter((other) => other !== finding),
      })),
    ...cells
      .slice(0, MOST_DATA_CELLS)
      .map((cell) => ({ ...cell, given: [...findings, { ...cell.subject, kind: 'ignore' } as const] })),
  ];
  const ranking: Impact[] = [];
  for (const [index, { given, ...trial }] of trials.entries()) {
    yield index / trials.length;
    const without = yield* asStep(posteriorGiven(given), index, trials.length);
    ranking.push({
      ...trial,
      without,
      distance: without.reduce((sum, p, state) => sum + Math.abs(p - posterior[state]) / 2, 0),
    });
  }
  return {
    posterior,
    ranking: ranking.sort((a, b) => b.distance - a.distance),
    skipped: Math.max(0, cells.length - MOST_DATA_CELLS),
  };
}
