import type { Id, Model } from '../../model/model.ts';
import type { Tell } from './reading.ts';
import type { RescueCopies } from './rescue-copies.ts';
import type { ModelStorage, Trouble } from './storage.ts';

export interface SavingState {
  readonly status: 'saved' | 'saving' | 'unsaved';
  /** Why it is unsaved. Of a rescued model that is unknown until storing it has been tried again. */
  readonly trouble?: Trouble;
}

/** All that saving needs of the world around it. */
export interface Surroundings {
  readonly storage: ModelStorage;
  readonly rescues: RescueCopies;
  readonly clock: {
    now(): number;
    /** Gives the way to cancel it. */
    after(milliseconds: number, act: () => void): () => void;
  };
  readonly browser: {
    /** The model that this tab had open before it was reloaded. */
    lastOpen(): Id | null;
    rememberOpen(id: Id): void;
    /** To the other tabs, which pass it to their `heard`. */
    announce(id: Id): void;
    askToPersist(): void;
  };
  readonly page: {
    open(id: Id, model: Model): void;
    /** As a step that can be undone. */
    edit(label: string, model: Model): void;
    /** The open model goes on under another id and name. */
    fork(id: Id, model: Model): void;
    confirm(question: string): boolean;
    readonly tell: Tell;
    showState(state: SavingState): void;
  };
}
