import { create } from 'zustand';
import type { ViewOf } from '../reasoner/analyses/table.ts';
import type { Beliefs, PerObject } from '../reasoner/views/beliefs.ts';

/** What the analyses draw on the cards. */
export interface Overlays {
  /** Shown as a second bar under each first. */
  readonly paired?: { readonly label: string; readonly beliefs: Beliefs };
  readonly explanation?: PerObject<Float64Array>;
  readonly information?: { readonly bits: PerObject<Float64Array>; readonly most: number };
  readonly structure?: ViewOf<'structure'>;
  readonly strengths?: ReadonlyMap<string, number>;
}

export const useOverlays = create<Overlays>(() => ({}));
