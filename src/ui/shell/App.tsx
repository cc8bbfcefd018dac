import { X } from 'lucide-react';
import { useDeferredValue, useEffect, type ReactElement } from 'react';
import { useDocument } from '../../store/document.ts';
import { show, useView } from '../../store/view.ts';
import { CanvasOverlays } from '../analysis/CanvasOverlays.tsx';
import { ModelView } from '../canvas/ModelView.tsx';
import { CanvasMenu } from '../commands/CanvasMenu.tsx';
import { CommandPalette, ShortcutList } from '../commands/dialogs.tsx';
import { useKeyboard } from '../commands/keyboard.ts';
import { deferred } from '../common/deferred.tsx';
import { IconButton } from '../common/fields.tsx';
import { Tabs } from '../common/Tabs.tsx';
import { FileInputs } from '../files/FileInputs.tsx';
import { ScenariosDialog } from '../findings/scenarios.tsx';
import { Inspector } from '../inspector/Inspector.tsx';
import { ObjectsView } from '../objects/ObjectsView.tsx';
import { Banners } from './Banners.tsx';
import { CrashScreen } from './CrashScreen.tsx';
import { Dock } from './Dock.tsx';
import { Notices } from './Notices.tsx';
import { Outline } from './Outline.tsx';
import { Palette } from './Palette.tsx';
import { QuestionDialog } from './QuestionDialog.tsx';
import { TopBar } from './TopBar.tsx';
import './shell.css';

const DataView = deferred(async () => (await import('../data/DataView.tsx')).DataView);
const EngineView = deferred(async () => (await import('../engine/EngineView.tsx')).EngineView);
const AnalysisPanel = deferred(async () => (await import('../analysis/AnalysisPanel.tsx')).AnalysisPanel);
const PathDialog = deferred(async () => (await import('../canvas/PathDialog.tsx')).PathDialog);
const FindingDialog = deferred(async () => (await import('../findings/FindingDialog.tsx')).FindingDialog);
const ExampleGallery = deferred(async () => (await import('../files/dialogs.tsx')).ExampleGallery);
const StoredModels = deferred(async () => (await import('../files/dialogs.tsx')).StoredModels);

const VIEWS = { Model: ModelView, Objects: ObjectsView, Data: DataView, Engine: EngineView };
const DIALOGS = {
  palette: CommandPalette,
  shortcuts: ShortcutList,
  examples: ExampleGallery,
  storedModels: StoredModels,
  scenarios: ScenariosDialog,
};

export function App(): ReactElement {
  const view = useView((state) => state.view);
  const [name, opening] = [useDocument(({ model }) => model.name), useDocument((state) => state.opening)];
  // Opening a model and drawing it are two tasks, since together they make a long one.
  const drawnOpening = useDeferredValue(opening);
  useKeyboard();
  useEffect(() => void (document.title = `${name} · Relata`), [name]);
  const View = VIEWS[view];
  return (
    <div className="app">
      <TopBar />
      <aside className="sidebar" aria-label="Palette and outline">
        <Palette />
        <Outline />
      </aside>
      <main className="stage">
        <CrashScreen key={`${view} ${opening}`}>
          {opening > 0 && opening === drawnOpening && <View />}
          <Banners />
          <CanvasOverlays />
        </CrashScreen>
        <Notices />
        <FileInputs />
        <CanvasMenu />
      </main>
      <SidePanel key={opening} />
      <Dock />
      <OpenDialog />
      <QuestionDialog />
    </div>
  );
}

function SidePanel(): ReactElement | null {
  const panel = useView((state) => state.panel);
  if (!panel) return null;
  return (
    <aside className="panel" aria-label={panel}>
      <div className="panel-head row">
        <Tabs
          label="Side panel"
          names={['Inspector', 'Analysis']}
          active={panel}
          onPick={(picked) => show({ panel: picked })}
        />
        <span className="grow" />
        <IconButton label="Close the side panel" onClick={() => show({ panel: null })}>
          <X />
        </IconButton>
      </div>
      <div className="panel-body stack">
        <CrashScreen key={panel}>{panel === 'Inspector' ? <Inspector /> : <AnalysisPanel />}</CrashScreen>
      </div>
    </aside>
  );
}

function OpenDialog(): ReactElement | null {
  const dialog = useView((state) => state.dialog);
  if (!dialog) return null;
  if (dialog.kind === 'path') return <PathDialog {...dialog} />;
  if ('subject' in dialog) return <FindingDialog {...dialog} />;
  const Plain = DIALOGS[dialog.kind];
  return <Plain />;
}
