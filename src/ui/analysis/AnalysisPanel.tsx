import type { ReactElement } from 'react';
import { show, useView } from '../../store/view.ts';
import { SelectField } from '../common/fields.tsx';
import { ANALYSIS_NAMES, PANELS } from './panels.ts';
import { WithTarget } from './WithTarget.tsx';
import './analysis.css';

export function AnalysisPanel(): ReactElement {
  const analysis = useView((state) => state.analysis);
  const panel = PANELS[analysis];
  return (
    <>
      <SelectField
        label="Analysis"
        isBare
        value={analysis}
        options={ANALYSIS_NAMES.map((name) => [name, PANELS[name].title] as const)}
        onChange={(picked) => show({ analysis: picked })}
      />
      <p className="hint">{panel.meaning}</p>
      {'Whole' in panel ? <panel.Whole /> : <WithTarget Content={panel.Targeted} />}
    </>
  );
}
