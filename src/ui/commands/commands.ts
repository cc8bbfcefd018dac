import type { ExportFormat } from '../../formats/formats.ts';
import { EXPORT_FORMATS } from '../../formats/listing.ts?built';
import { emptyModel } from '../../model/create.ts';
import { align, ALIGNMENTS, setCollapsed } from '../../diagram/placement.ts';
import { boxesIn } from '../../diagram/geometry.ts';
import { requestNow } from '../../store/answer.ts';
import { currentModel, edit, redo, undo, useDocument } from '../../store/document.ts';
import { exportAs, exportPosteriors } from '../../store/files.ts';
import { workers } from '../../store/worker-client.ts';
import { copyLink } from '../../store/links.ts';
import { complain } from '../../store/notices.ts';
import { usePreferences, type Preferences } from '../../store/preferences.ts';
import { switchTo } from '../../store/saving/autosave.ts';
import { saveToFile } from '../../store/saving/to-file.ts';
import { show, switchView, useView, VIEWS } from '../../store/view.ts';
import { ANALYSIS_NAMES, PANELS } from '../analysis/panels.ts';
import { canvas } from '../canvas/control.ts';
import { addShape, type Shape } from '../canvas/drawing.ts';
import { exportPicture } from '../files/pictures.ts';
import { copySelection, deleteSelection, duplicateSelection, paste } from './clipboard.ts';

/** One object serves the menus, the palette, the keyboard and the list of shortcuts. */
export interface Command {
  readonly title: string;
  /** As in "Mod+Shift+Z", where Mod is Ctrl or ⌘. The first is the one shown. */
  readonly keys?: readonly string[];
  /** The browser turns these keys into a clipboard event, which does the work. */
  readonly isClipboard?: boolean;
  isEnabled?(): boolean;
  isChecked?(): boolean;
  run(): void;
}

const selection = (): readonly string[] => useView.getState().selection;
const placed = (): string[] => selection().filter((id) => id in currentModel().layout);
const inModelView = (): boolean => useView.getState().view === 'Model';
const hasShapes =
  (least = 1) =>
  (): boolean =>
    inModelView() && placed().length >= least;
const hasCanvas = (): boolean => canvas.current !== undefined;
const click = (id: string) => (): void => document.getElementById(id)!.click();

function family<Key extends string, Prefix extends string>(
  prefix: Prefix,
  keys: readonly Key[],
  make: (key: Key, position: number) => Command,
): Record<`${Prefix}:${Key}`, Command> {
  return Object.fromEntries(keys.map((key, position) => [`${prefix}:${key}`, make(key, position)])) as Record<
    `${Prefix}:${Key}`,
    Command
  >;
}

function toggle(
  title: string,
  key: { [Name in keyof Preferences]: Preferences[Name] extends boolean ? Name : never }[keyof Preferences],
): Command {
  return {
    title,
    isChecked: () => usePreferences.getState()[key],
    run: () => usePreferences.setState((state) => ({ [key]: !state[key] })),
  };
}

async function layOut(): Promise<void> {
  const request = requestNow();
  const reply = await workers.file.run(request, 'layout', 'layout').reply;
  if ('failure' in reply) return complain(reply.failure.message);
  if (currentModel() === request.model) edit('Lay out', (model) => ({ ...model, layout: reply.result }));
  requestAnimationFrame(() => canvas.current?.fit());
}

function collapseOrExpand(): void {
  edit('Collapse or expand', (model) =>
    setCollapsed(model, placed(), !placed().every((id) => model.layout[id].isCollapsed)),
  );
}

export const SHAPES: readonly Shape[] = ['entity', 'relationship', 'attribute', 'note'];

export const COMMANDS = {
  new: { title: 'New model', run: () => void switchTo(emptyModel(), 'example') },
  open: { title: 'Open files…', keys: ['Mod+O'], run: click('open-files') },
  openFolder: { title: 'Open a folder…', run: click('open-folder') },
  examples: { title: 'Examples…', run: () => show({ dialog: { kind: 'examples' } }) },
  storedModels: { title: 'Your models and versions…', run: () => show({ dialog: { kind: 'storedModels' } }) },
  save: { title: 'Save to file', keys: ['Mod+S'], run: () => void saveToFile() },
  saveAs: { title: 'Save to another file…', keys: ['Mod+Shift+S'], run: () => void saveToFile(true) },
  link: { title: 'Copy a link to this model', run: () => void copyLink() },
  ...family('export', Object.keys(EXPORT_FORMATS) as ExportFormat[], (format) => ({
    title: `Export: ${EXPORT_FORMATS[format]}`,
    run: () => void exportAs(format),
  })),
  ...family('picture', ['svg', 'png'], (type) => ({
    title: `Export: Canvas as ${type.toUpperCase()}`,
    run: () => void exportPicture(type),
  })),
  posteriors: { title: 'Export: Posteriors as CSV', run: () => void exportPosteriors() },

  undo: { title: 'Undo', keys: ['Mod+Z'], isEnabled: () => useDocument.getState().past.length > 0, run: undo },
  redo: {
    title: 'Redo',
    keys: ['Mod+Shift+Z', 'Mod+Y'],
    isEnabled: () => useDocument.getState().future.length > 0,
    run: redo,
  },
  cut: {
    title: 'Cut',
    keys: ['Mod+X'],
    isClipboard: true,
    isEnabled: hasShapes(),
    run: () => [copySelection, deleteSelection].forEach((step) => step()),
  },
  copy: { title: 'Copy', keys: ['Mod+C'], isClipboard: true, isEnabled: hasShapes(), run: () => copySelection() },
  paste: { title: 'Paste', keys: ['Mod+V'], isClipboard: true, isEnabled: inModelView, run: () => paste() },
  duplicate: { title: 'Duplicate', keys: ['Mod+D'], isEnabled: hasShapes(), run: duplicateSelection },
  delete: {
    title: 'Delete',
    keys: ['Delete', 'Backspace'],
    isEnabled: () => inModelView() && selection().length > 0,
    run: deleteSelection,
  },
  rename: {
    title: 'Rename',
    keys: ['F2'],
    isEnabled: () => inModelView() && placed().length === 1,
    run: () => show({ renaming: placed()[0] }),
  },
  selectAll: {
    title: 'Select all',
    keys: ['Mod+A'],
    isEnabled: inModelView,
    run: () => show({ selection: [...boxesIn(currentModel(), null).keys()] }),
  },
  deselect: {
    title: 'Select nothing',
    keys: ['Escape'],
    isEnabled: () => selection().length > 0,
    run: () => show({ selection: [] }),
  },
  find: { title: 'Find by name', keys: ['Mod+F', '/'], run: () => document.getElementById('find')!.focus() },
  ...family('add', SHAPES, (shape) => ({
    title: `Add: ${shape[0].toUpperCase()}${shape.slice(1)}`,
    keys: [shape[0].toUpperCase()],
    isEnabled: inModelView,
    run: () => addShape(shape),
  })),
  ...family('align', ALIGNMENTS, (edge) => ({
    title: `Align: ${edge[0].toUpperCase()}${edge.slice(1)}`,
    isEnabled: hasShapes(2),
    run: () => edit('Align', (model) => align(model, placed(), edge)),
  })),
  layOut: { title: 'Lay out automatically', keys: ['Shift+L'], isEnabled: inModelView, run: () => void layOut() },
  collapse: { title: 'Collapse or expand', keys: ['C'], isEnabled: hasShapes(), run: collapseOrExpand },

  clearFindings: {
    title: 'Clear findings',
    keys: ['Shift+X'],
    isEnabled: () => currentModel().findings.length > 0,
    run: () => void edit('Clear findings', (model) => ({ ...model, findings: [] })),
  },
  scenarios: { title: 'Save and edit scenarios…', run: () => show({ dialog: { kind: 'scenarios' } }) },
  compare: {
    title: 'Compare scenarios',
    run: () =>
      show({ panel: 'Analysis', analysis: 'compare', comparedWith: useView.getState().comparedWith ?? 'none' }),
  },
  ...family(
    'analyse',
    ANALYSIS_NAMES.filter((name) => name !== 'compare'),
    (analysis) => ({
      title: `Analyse: ${PANELS[analysis].title}`,
      run: () => show({ panel: 'Analysis', analysis }),
    }),
  ),

  ...family('view', VIEWS, (view, position) => ({
    title: `${view} view`,
    keys: [String(position + 1)],
    isChecked: () => useView.getState().view === view,
    run: () => switchView(view),
  })),
  fit: { title: 'Zoom to fit', keys: ['F'], isEnabled: hasCanvas, run: () => canvas.current!.fit() },
  zoomIn: { title: 'Zoom in', keys: ['+', '='], isEnabled: hasCanvas, run: () => canvas.current!.zoomBy(1.3) },
  zoomOut: { title: 'Zoom out', keys: ['-'], isEnabled: hasCanvas, run: () => canvas.current!.zoomBy(1 / 1.3) },
  panel: {
    title: 'Side panel',
    keys: ['I'],
    isChecked: () => useView.getState().panel !== null,
    run: () => show({ panel: useView.getState().panel ? null : 'Inspector' }),
  },
  dock: {
    title: 'Probability table',
    keys: ['T'],
    isChecked: () => useView.getState().dock === 'Table',
    run: () => show({ dock: useView.getState().dock === 'Table' ? null : 'Table' }),
  },
  snap: toggle('Snap to the grid', 'snaps'),
  minimap: toggle('Minimap', 'showsMinimap'),
  structure: toggle('Markov blanket of the selection', 'showsStructure'),
  strength: toggle('Arrows by strength of influence', 'showsStrength'),
  ...family('theme', ['system', 'light', 'dark'], (theme) => ({
    title: `Theme: ${theme[0].toUpperCase()}${theme.slice(1)}`,
    isChecked: () => usePreferences.getState().theme === theme,
    run: () => usePreferences.setState({ theme }),
  })),

  palette: { title: 'All commands…', keys: ['Mod+K'], run: () => show({ dialog: { kind: 'palette' } }) },
  shortcuts: { title: 'Keyboard and mouse…', keys: ['?'], run: () => show({ dialog: { kind: 'shortcuts' } }) },
} satisfies Record<string, Command>;

export type CommandId = keyof typeof COMMANDS;

export const commandOf = (id: CommandId): Command => COMMANDS[id];
export const commandsIn = (...prefixes: string[]): CommandId[] =>
  (Object.keys(COMMANDS) as CommandId[]).filter((id) => prefixes.includes(id.split(':')[0]));
