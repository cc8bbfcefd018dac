/** Stable for a thing's life and free of the user's text. Names are only labels. */
export type Id = string;

export interface Described {
  readonly id: Id;
  readonly name: string;
  /** Shown in place of the name when it is not empty. */
  readonly label: string;
  readonly note: string;
}
