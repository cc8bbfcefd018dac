import { ChartNoAxesColumn, PanelRight, Redo2, Undo2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { checkedName } from '../../model/edits/basics.ts';
import { formatCount } from '../../model/numbers.ts';
import { stopWork, useAnswer } from '../../store/answer.ts';
import { redo, tryEdit, undo, useDocument } from '../../store/document.ts';
import { useFileWork } from '../../store/files.ts';
import { useSaving } from '../../store/saving/autosave.ts';
import { show, switchView, useView, VIEWS } from '../../store/view.ts';
import { COMMANDS } from '../commands/commands.ts';
import { MenuBar } from '../commands/MenuBar.tsx';
import { IconButton, TextField } from '../common/fields.tsx';
import { Tabs } from '../common/Tabs.tsx';
import { ScenarioMenu } from '../findings/scenarios.tsx';

export function TopBar(): ReactElement {
  const name = useDocument(({ model }) => model.name);
  const [view, panel] = [useView((state) => state.view), useView((state) => state.panel)];
  const saving = useSaving(({ status }) => status);
  const renameModel = (text: string): string | undefined =>
    tryEdit('Rename the model', (model) => ({ ...model, name: checkedName(text, [], '') }));
  return (
    <header className="top-bar" data-saving={saving}>
      <h1 className="row">
        <img src="icon.svg" width={20} height={20} alt="Relata" />
      </h1>
      <TextField label="Model name" isBare className="model-name" value={name} onCommit={renameModel} />
      {saving === 'unsaved' && <span className="error">Unsaved</span>}
      <MenuBar />
      <History />
      <span className="grow" />
      <Tabs label="View" names={VIEWS} active={view} onPick={switchView} />
      <span className="grow" />
      <Status />
      <ScenarioMenu />
      <button
        className="quiet"
        aria-pressed={panel === 'Analysis'}
        onClick={() => show({ panel: panel === 'Analysis' ? 'Inspector' : 'Analysis' })}
      >
        <ChartNoAxesColumn /> Analyse
      </button>
      <IconButton label="Side panel" isPressed={panel !== null} onClick={COMMANDS.panel.run}>
        <PanelRight />
      </IconButton>
    </header>
  );
}

function History(): ReactElement {
  const [last, next] = [useDocument(({ past }) => past.at(-1)?.label), useDocument(({ future }) => future[0]?.label)];
  return (
    <div className="menu-bar">
      <IconButton label={last ? `Undo: ${last}` : 'Undo'} disabled={!last} onClick={undo}>
        <Undo2 />
      </IconButton>
      <IconButton label={next ? `Redo: ${next}` : 'Redo'} disabled={!next} onClick={redo}>
        <Redo2 />
      </IconButton>
    </div>
  );
}

function Status(): ReactElement {
  const { beliefs, isCurrent, isWorking, progress, milliseconds = 0, failure } = useAnswer();
  const doing = useFileWork((state) => state.doing);
  const sampling = isCurrent ? beliefs?.sampling : undefined;
  const figures =
    sampling &&
    `${formatCount(sampling.samples)} samples, largest standard error ${sampling.largestStandardError.toPrecision(2)}, largest R-hat ${sampling.largestRHat.toFixed(3)}`;
  const time =
    milliseconds < 1000 ? `${Math.max(1, Math.round(milliseconds))} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  const estimate =
    sampling &&
    `estimate ±${(100 * sampling.largestStandardError).toFixed(1)}% · ${isWorking ? 'sampling' : sampling.isConverged ? time : 'not converged'}`;
  const working = `working${progress === undefined ? '…' : ` · ${Math.round(100 * progress)}%`}`;
  const text = doing
    ? `${doing}…`
    : (estimate ?? (isWorking ? working : failure ? 'no answer' : beliefs ? `exact · ${time}` : ''));
  return (
    <div className="status row">
      <output
        aria-label="Status"
        aria-live="off"
        className={failure && !isWorking ? 'error' : 'hint'}
        title={[beliefs?.fallback, figures].filter(Boolean).join('\n')}
      >
        {text}
      </output>
      {isWorking && (sampling || progress !== undefined) && (
        <button className="button" onClick={stopWork}>
          Stop
        </button>
      )}
    </div>
  );
}
