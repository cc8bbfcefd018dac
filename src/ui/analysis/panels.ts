import type { ComponentType } from 'react';
import type { AnalysisName } from '../../reasoner/analyses/table.ts';
import { deferred } from '../common/deferred.tsx';
import type { TargetProps } from './WithTarget.tsx';

/** Of the whole model, or of one variable that the user picks. */
type Content = { readonly Whole: ComponentType } | { readonly Targeted: ComponentType<TargetProps> };

/** In the order of the menus. */
export const PANELS: Record<AnalysisName, { readonly title: string; readonly meaning: string } & Content> = {
  compare: {
    title: 'Compare scenarios',
    meaning: 'The present findings beside another scenario: a second bar on every card, and the largest changes here.',
    Whole: deferred(async () => (await import('./Compare.tsx')).Compare),
  },
  explanation: {
    title: 'Most probable explanation',
    meaning: 'The one combination of states that is most probable as a whole. It is starred on the cards.',
    Whole: deferred(async () => (await import('./Explanation.tsx')).Explanation),
  },
  impact: {
    title: 'Why: what moved it',
    meaning: "How far each finding moved the target's posterior: what it would be without that finding.",
    Targeted: deferred(async () => (await import('./Impact.tsx')).Impact),
  },
  joint: {
    title: 'Joint posterior',
    meaning: 'How two variables go together: the probability of each pair of their states.',
    Targeted: deferred(async () => (await import('./Joint.tsx')).Joint),
  },
  information: {
    title: 'What to observe next',
    meaning: 'How much observing each variable would tell you about the target. The cards are shaded by it.',
    Targeted: deferred(async () => (await import('./Information.tsx')).Information),
  },
  sensitivity: {
    title: 'Sensitivity',
    meaning: 'The numbers in the tables that move this posterior most. Click one to go to its cell.',
    Targeted: deferred(async () => (await import('./Sensitivity.tsx')).Sensitivity),
  },
  structure: {
    title: 'Structure',
    meaning:
      'Its Markov blanket shields the target from all else. What is d-separated cannot move it, given the findings.',
    Targeted: deferred(async () => (await import('./Structure.tsx')).Structure),
  },
  fragments: {
    title: 'Fragments',
    meaning: "Try changes on a part of the model. The part's bars show under the full model's, which stays as it is.",
    Whole: deferred(async () => (await import('./Fragments.tsx')).Fragments),
  },
};

export const ANALYSIS_NAMES = Object.keys(PANELS) as AnalysisName[];
