import { mostProbableStates } from '../../engine/inference/explanation.ts';
import type { Subject } from '../../model/model.ts';
import { isKnown } from '../conditioned-network.ts';
import { explainConflict } from '../conflict.ts';
import { logProbabilityOf } from '../exact.ts';
import { exactly } from '../inquiry.ts';
import { runStage } from '../progress.ts';
import { NAMES } from '../shapes.ts';
import { variablesOfAll } from '../subjects.ts';
import { perObject } from '../views/beliefs.ts';
import { defineAnalysis, printStates } from './analysis.ts';

const MOST_LISTED = 200;

/** The most probable states of all variables, or of those listed with the others summed out (MAP). */
export const explanation = defineAnalysis(
  {
    run: (over: 'all' | readonly Subject[], inquiry) =>
      exactly(inquiry, function* (conditioned) {
        const { view, evidence, options, grounding } = conditioned;
        const variables = over === 'all' ? conditioned.variables : variablesOfAll(grounding, over);
        const best = yield* mostProbableStates(view, variables, evidence, options);
        if (!best) throw yield* explainConflict(conditioned);
        return { conditioned, states: best.states, logWeight: best.logProbability };
      }),

    async view({ conditioned, states, logWeight }, { control }) {
      const open = [...states].filter(([variable]) => !isKnown(conditioned, variable));
      return {
        /** NaN for a variable that was not asked about. */
        states: perObject(conditioned, (variable) => states.get(variable) ?? NaN),
        listed: open
          .slice(0, MOST_LISTED)
          .map(([variable, state]) => ({ name: variable.name, state: variable.states[state] })),
        count: open.length,
        /** Of the states given the evidence. */
        logProbability: (await runStage(logProbabilityOf(conditioned, logWeight, 'evidence'), control)) ?? NaN,
      };
    },
  },
  {
    key: 'explain',
    shape: {
      expected: `"all" or ${NAMES.expected}`,
      fits: (value): value is 'all' | readonly string[] => value === 'all' || NAMES.fits(value),
    },
    request: (given, names) => (given === 'all' ? given : names.subjects(given)),
    async answer({ conditioned, states, logWeight }, { control }, warn) {
      const logProbability = await runStage(logProbabilityOf(conditioned, logWeight), control);
      if (logProbability === undefined) warn('The probability of the explanation is too costly to compute exactly.');
      return {
        states: Object.fromEntries([...states].map(([variable, state]) => [variable.name, variable.states[state]])),
        logProbability: logProbability ?? NaN,
      };
    },
    print: ({ states, logProbability }) => ({
      title: `Most probable states (log probability ${logProbability.toFixed(4)})`,
      rows: printStates(states),
    }),
  },
);
