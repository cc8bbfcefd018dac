import { create } from 'zustand';
import type { Id, Model, Subject } from '../model/model.ts';
import type { Path } from '../model/paths.ts';
import { isProbabilistic, schemaOf } from '../model/schema.ts';
import type { AnalysisName } from '../reasoner/analyses/table.ts';
import type { Settings } from '../worker/protocol.ts';
import { currentModel, useDocument } from './document.ts';

export const VIEWS = ['Model', 'Objects', 'Data', 'Engine'] as const;

export type Dialog =
  | { readonly kind: 'palette' | 'shortcuts' | 'examples' | 'storedModels' | 'scenarios' }
  | { readonly kind: 'likelihood' | 'range' | 'exclude'; readonly subject: Subject }
  | { readonly kind: 'path'; readonly parent: Id; readonly child: Id; readonly choices: readonly Path[] };

/** What is shown, as against what the model holds. None of it is undone or saved. */
export interface ViewState {
  readonly view: (typeof VIEWS)[number];
  readonly selection: readonly Id[];
  /** By class: the key of the object whose posteriors its cards show, or null for the average. The first by default. */
  readonly shownObjects: Readonly<Record<Id, string | null>>;
  readonly panel: 'Inspector' | 'Analysis' | null;
  readonly dock: 'Table' | 'Evidence' | 'Problems' | null;
  readonly analysis: AnalysisName;
  /** The scenario shown beside the present findings; 'none' for no findings at all. */
  readonly comparedWith: Id | null;
  readonly fragment: Id | null;
  readonly dataClass: Id | null;
  /** A cell for the CPD grid or the data table to go to. */
  readonly cell: { readonly owner: Id; readonly row: number; readonly column: number } | null;
  /** An attribute that is selected only to show one of its cells, and so is not the analyses' new target. */
  readonly visited: Id | null;
  readonly renaming: Id | null;
  readonly dialog: Dialog | null;
  readonly menu: { readonly x: number; readonly y: number; readonly subject?: Subject } | null;
  readonly settings: Settings;
}

/** A larger model needs the whole width to be readable at first sight. */
const MOST_CARDS_BESIDE_PANEL = 16;

function freshView(model: Model): ViewState {
  const panel = model.attributes.length > MOST_CARDS_BESIDE_PANEL ? null : 'Inspector';
  const closed = {
    dock: null,
    comparedWith: null,
    fragment: null,
    dataClass: null,
    cell: null,
    visited: null,
    renaming: null,
    dialog: null,
    menu: null,
  };
  return {
    view: 'Model',
    selection: [],
    shownObjects: {},
    panel,
    analysis: 'information',
    ...closed,
    settings: { method: 'auto', seed: 1, engine: {} },
  };
}

export const useView = create<ViewState>(() => freshView(currentModel()));

export const show = (change: Partial<ViewState>): void => useView.setState(change);

/** Selecting one thing brings up what edits it. */
export function select(selection: readonly Id[]): void {
  const { panel, dock } = useView.getState();
  const attribute = selection.length === 1 ? schemaOf(currentModel()).attributeById.get(selection[0]) : undefined;
  const opensTable = attribute && isProbabilistic(attribute) && panel !== 'Analysis';
  show({
    selection,
    visited: null,
    panel: panel ?? (selection.length > 0 ? 'Inspector' : null),
    dock: opensTable ? 'Table' : dock,
  });
}

/** The data and the clique tree need the room that a probability table takes. */
export function switchView(view: ViewState['view']): void {
  const { dock } = useView.getState();
  show({ view, dock: dock === 'Table' && (view === 'Data' || view === 'Engine') ? null : dock });
}

export function showObject(classId: Id, key: string | null): void {
  show({ shownObjects: { ...useView.getState().shownObjects, [classId]: key } });
}

// Nothing may stay selected, compared or focused once an edit or an undo has removed it.
useDocument.subscribe(({ model, opening }, before) => {
  if (opening !== before.opening) return show(freshView(model));
  const { selection, comparedWith, fragment, settings } = useView.getState();
  const schema = schemaOf(model);
  const others = new Set([...model.notes, ...model.classes.flatMap(({ ends }) => ends)].map(({ id }) => id));
  const exists = (id: Id): boolean =>
    schema.attributeById.has(id) || schema.classById.has(id) || schema.dependencyById.has(id) || others.has(id);
  if (!selection.every(exists)) show({ selection: selection.filter(exists) });
  if (comparedWith && comparedWith !== 'none' && !model.scenarios.some(({ id }) => id === comparedWith))
    show({ comparedWith: null });
  if (fragment && !model.fragments.some(({ id }) => id === fragment)) show({ fragment: null });
  const last = settings.engine.eliminateLast ?? [];
  const stays = ({ attribute }: Subject): boolean => exists(attribute) && isProbabilistic(schema.attribute(attribute));
  if (!last.every(stays))
    show({ settings: { ...settings, engine: { ...settings.engine, eliminateLast: last.filter(stays) } } });
});
