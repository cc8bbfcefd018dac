import { X } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { incompleteMembers } from '../../model/edits/fragments.ts';
import { schemaOf } from '../../model/schema.ts';
import { useAnswer } from '../../store/answer.ts';
import { useModel } from '../../store/document.ts';
import { usePreferences } from '../../store/preferences.ts';
import { show, useView } from '../../store/view.ts';
import { IconButton } from '../common/fields.tsx';
import { JobStatus, useJob } from '../common/useJob.tsx';
import { describePresent } from '../findings/present.ts';
import { useAnalysis } from './useAnalysis.ts';
import { useOverlay } from './useOverlay.ts';
import { useSelectedVariables } from './useSelectedVariables.ts';
import './legend.css';

/** Runs the analyses that stay on the canvas whichever panel is open, and shows the legend of paired bars. */
export function CanvasOverlays(): ReactElement | null {
  const model = useModel();
  const { view, selection, comparedWith, fragment: focused, panel, analysis } = useView();
  const { showsStructure, showsStrength } = usePreferences();
  const hasFailed = useAnswer(({ failure }) => failure !== undefined);
  const [target] = useSelectedVariables();
  const isOnCanvas = view === 'Model' || view === 'Objects';
  const wantsStructure =
    (panel === 'Analysis' ? analysis === 'structure' : showsStructure) &&
    selection.length === 1 &&
    schemaOf(model).attributeById.has(selection[0]);
  const showsRelations = isOnCanvas && wantsStructure && !hasFailed && !focused;
  useOverlay('structure', useAnalysis('structure', showsRelations ? target : undefined).result);
  useOverlay('strengths', useJob('analysis', 'strengths', showsStrength ? [] : undefined, model.attributes).result);

  const fragment = model.fragments.find(({ id }) => id === focused);
  const other = model.scenarios.find(({ id }) => id === comparedWith) ?? { name: 'No findings', findings: [] };
  const isComplete = fragment !== undefined && incompleteMembers(model, fragment).length === 0;
  const revision = useAnswer((state) => state.revision);
  const fragmentVersion = useMemo(() => [fragment, revision], [fragment, revision]);
  const fragmentJob = useAnalysis('fragments', isComplete ? fragment.id : undefined, fragmentVersion);
  const scenarioJob = useAnalysis('compare', comparedWith && !fragment ? other.findings : undefined);
  const job = fragment ? fragmentJob : scenarioJob;
  const label = fragment?.name ?? other.name;
  useOverlay(
    'paired',
    useMemo(() => job.result && { label, beliefs: job.result }, [label, job.result]),
  );

  if (!isOnCanvas || !(fragment ?? comparedWith)) return null;
  return (
    <div className="legend stack tight" role="group" aria-label="Legend">
      <div className="row">
        <i className="swatch" />
        <span className="clip">{fragment ? 'Full model' : describePresent(model)}</span>
        <i className="swatch is-second" />
        <span className="clip">
          {job.result?.sampling
            ? `${label} (estimate${job.result.sampling.isConverged ? '' : ', not converged'})`
            : label}
        </span>
        <IconButton
          label={fragment ? 'Leave the fragment' : 'Stop comparing'}
          onClick={() => show({ fragment: null, comparedWith: null })}
        >
          <X />
        </IconButton>
      </div>
      {fragment && !isComplete && <p className="hint">Give each marked card a local table, in the Analysis panel.</p>}
      <JobStatus job={job} />
    </div>
  );
}
