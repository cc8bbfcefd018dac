import type { Subject } from '../../model/model.ts';
import { isKnown } from '../conditioned-network.ts';
import { condition } from '../inquiry.ts';
import { oneVariable } from '../subjects.ts';
import { perObject } from '../views/beliefs.ts';
import { neighbourhoodOf } from '../visible-graph.ts';
import { defineAnalysis } from './analysis.ts';

/** The target's Markov blanket, and what is d-separated from it. */
export const structure = defineAnalysis({
  async run(target: Subject, inquiry) {
    const conditioned = await condition(inquiry);
    return { conditioned, ...neighbourhoodOf(conditioned, oneVariable(conditioned.grounding, target)) };
  },
  /** Each has a 1 for the variables that it holds. Those whose state is given are never called d-separated. */
  view: ({ conditioned, blanket, connected }) => ({
    blanket: perObject(conditioned, (variable) => Number(blanket.has(variable))),
    separated: perObject(conditioned, (variable) =>
      Number(!connected.has(variable) && !isKnown(conditioned, variable)),
    ),
  }),
});
