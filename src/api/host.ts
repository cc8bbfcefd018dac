import type { DiskReader } from '../formats/project.ts';
import type { Threads } from '../reasoner/chains.ts';

/** A key that the package does not export, so that what goes under it is promised to nobody. */
export const HOST = Symbol('host');

/** What the command line lends the library. */
export interface Hosted {
  readonly [HOST]?: { readonly disk?: DiskReader; readonly threads?: Threads };
}
