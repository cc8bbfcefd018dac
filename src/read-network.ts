import { InputError } from './engine/error.ts';
import type { Network } from './engine/network/network.ts';
import { finish } from './engine/work.ts';
import { openFiles } from './formats/open.ts';
import { encodeText } from './formats/text/decode.ts';
import { Workspace } from './reasoner/workspace.ts';

const NOT_A_NETWORK = 'This is not a plain Bayesian network. "relata convert" unrolls a relational model into one.';

/** Reads a plain Bayesian network from a file's content, in any format that the editor opens. */
export async function readNetwork(content: string | Uint8Array): Promise<{ network: Network; warnings: string[] }> {
  const bytes = typeof content === 'string' ? encodeText(content) : content;
  const { model, report } = await openFiles([{ path: 'The file', bytes }]);
  if (model.classes.length > 0) throw new InputError(NOT_A_NETWORK);
  const { grounding, warnings } = finish(new Workspace(model).condition([]));
  return { network: grounding.network, warnings: [...report, ...warnings.map(({ message }) => message)] };
}
