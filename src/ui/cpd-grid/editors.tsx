import type { ReactElement } from 'react';
import { cpdNameOf, type Cpd, type CpdName, type CpdNamed } from '../../model/cpds/kinds.ts';
import { reversed, type NoisyMaxCpd } from '../../model/cpds/noisy-max.ts';
import { patchChance } from '../../model/edits/basics.ts';
import type { ChanceAttribute } from '../../model/model.ts';
import { edit } from '../../store/document.ts';
import type { GridStyle } from './CpdGrid.tsx';
import { causeColumns } from './headers.tsx';

/** How the page shows one kind of CPD. */
interface CpdEditor<Kind> extends GridStyle {
  /** In the menu of forms. */
  title(stateCount: number): string;
  /** The form that the menu shows for it, if that is not its own. */
  readonly shownAs?: CpdName;
  cases?(cpd: Kind): Float64Array | undefined;
  /** Beside the menu. */
  controls?(cpd: Kind, attribute: ChanceAttribute): ReactElement;
}

export const CPD_EDITORS: { readonly [Name in CpdName]: CpdEditor<CpdNamed<Name>> } = {
  none: { title: () => 'Table', shownAs: 'table' },
  table: { title: () => 'Table', cases: ({ cases }) => cases },
  deterministic: { title: () => 'Deterministic', isByOutcome: true },
  noisyMax: {
    title: (stateCount) => (stateCount === 2 ? 'Noisy-OR' : 'Noisy-MAX'),
    ownRows: causeColumns,
    controls: orderButton,
  },
};

export const editorOf = (cpd: Cpd): CpdEditor<Cpd> => CPD_EDITORS[cpdNameOf(cpd)];

function orderButton(cpd: NoisyMaxCpd, { id, states }: ChanceAttribute): ReactElement {
  return (
    <button
      className="quiet link"
      title="The strongest state that any cause brings about holds. Click to reverse the order."
      onClick={() => edit('Reverse the order', (model) => patchChance(model, id, { cpd: reversed(cpd) }))}
    >
      {states[cpd.order[0]]} &lt; {states.length > 2 && '… < '}
      {states[cpd.order.at(-1)!]}
    </button>
  );
}
