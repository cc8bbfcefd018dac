import { fragmentModel } from '../../model/edits/fragments.ts';
import type { Id } from '../../model/model.ts';
import { inAnyOrder } from '../inquiry.ts';
import { solve } from '../solve.ts';
import { beliefsOf } from '../views/beliefs.ts';
import { Workspace } from '../workspace.ts';
import { defineAnalysis } from './analysis.ts';

/** The posteriors in one of the model's fragments. */
export const fragments = defineAnalysis({
  run(id: Id, { workspace: { model }, question, control }) {
    const fragment = model.fragments.find((candidate) => candidate.id === id)!;
    const own = fragmentModel({ ...model, findings: question.findings }, fragment);
    return solve(new Workspace(own), { ...inAnyOrder(question), findings: own.findings }, control);
  },
  view: (solution) => beliefsOf(solution),
});
