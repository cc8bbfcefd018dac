import { ChevronDown, ChevronUp } from 'lucide-react';
import { type KeyboardEvent, type PointerEvent, type ReactElement, type ReactNode } from 'react';
import { useAnswer } from '../../store/answer.ts';
import { useDocument } from '../../store/document.ts';
import { usePreferences } from '../../store/preferences.ts';
import { show, useView } from '../../store/view.ts';
import { deferred } from '../common/deferred.tsx';
import { IconButton } from '../common/fields.tsx';
import { Tabs } from '../common/Tabs.tsx';
import { EvidenceList, EvidenceProbability } from '../findings/EvidenceList.tsx';
import { CrashScreen } from './CrashScreen.tsx';
import { ProblemList } from './ProblemList.tsx';

const CONTENTS = {
  Table: deferred(async () => (await import('../cpd-grid/CpdPanel.tsx')).CpdPanel),
  Evidence: EvidenceList,
  Problems: ProblemList,
};
const LEAST_HEIGHT = 120;

const resize = (height: number): void =>
  void usePreferences.setState({ dockHeight: Math.round(Math.max(LEAST_HEIGHT, Math.min(innerHeight - 200, height))) });

export function Dock(): ReactElement {
  const dock = useView((state) => state.dock);
  const height = usePreferences(({ dockHeight }) => dockHeight);
  const findings = useDocument(({ model }) => model.findings.length);
  const problems = useAnswer((state) => state.problems);
  const Content = dock && CONTENTS[dock];
  const label = (name: keyof typeof CONTENTS): ReactNode => {
    const count = { Table: 0, Evidence: findings, Problems: problems.length }[name];
    const isError = name === 'Problems' && problems.some(({ severity }) => severity === 'error');
    return (
      <>
        {name === 'Table' ? 'Probabilities' : name}
        {count > 0 && <span className={`count ${isError ? 'is-error' : ''}`}>{count}</span>}
      </>
    );
  };
  const onDrag = (event: PointerEvent): void => {
    if (event.type === 'pointerdown') event.currentTarget.setPointerCapture(event.pointerId);
    else if (event.buttons === 1) resize(innerHeight - event.clientY);
  };
  const onKeyDown = ({ key }: KeyboardEvent): void => resize(height + ({ ArrowUp: 24, ArrowDown: -24 }[key] ?? 0));
  return (
    <section className="dock" aria-label="Probabilities, evidence and problems" style={dock ? { height } : undefined}>
      {dock && (
        <div
          className="dock-grip"
          role="separator"
          aria-label="Height of the bottom panel"
          aria-valuenow={height}
          aria-valuemax={innerHeight}
          tabIndex={0}
          onPointerDown={onDrag}
          onPointerMove={onDrag}
          onKeyDown={onKeyDown}
        />
      )}
      <div className="dock-head row">
        <Tabs
          label="Bottom panel"
          names={['Table', 'Evidence', 'Problems']}
          active={dock}
          onPick={(picked) => show({ dock: picked })}
          render={label}
        />
        <span className="grow" />
        <EvidenceProbability />
        <IconButton
          label={dock ? 'Close the bottom panel' : 'Open the bottom panel'}
          onClick={() => show({ dock: dock ? null : 'Table' })}
        >
          {dock ? <ChevronDown /> : <ChevronUp />}
        </IconButton>
      </div>
      <CrashScreen key={dock}>{Content && <Content />}</CrashScreen>
    </section>
  );
}
