import type { Finding } from '../../model/model.ts';
import { inAnyOrder } from '../inquiry.ts';
import { solve } from '../solve.ts';
import { beliefsOf } from '../views/beliefs.ts';
import { defineAnalysis } from './analysis.ts';

/** The posteriors under other findings than the present ones. */
export const compare = defineAnalysis({
  run: (findings: readonly Finding[], { workspace, question, control }) =>
    solve(workspace, { ...inAnyOrder(question), findings }, control),
  view: (solution) => beliefsOf(solution),
});
