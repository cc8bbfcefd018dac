import { InputError } from '../engine/error.ts';
import type { Network } from '../engine/network/network.ts';
import { finish } from '../engine/work.ts';
import { encodeText } from '../formats/text/decode.ts';
import { Workspace } from '../reasoner/workspace.ts';
import { ModelHandle } from './model.ts';
import { openModel } from './open.ts';

const NOT_A_NETWORK = 'This is not a plain Bayesian network. Open a relational model with openModel.';

/** Reads a plain Bayesian network from a file's content, in any format that the editor opens. */
export async function readNetwork(content: string | Uint8Array): Promise<{ network: Network; warnings: string[] }> {
  const bytes = typeof content === 'string' ? encodeText(content) : content;
  const opened = await openModel([{ name: 'The file', bytes }]);
  const { document } = ModelHandle.contentsOf(opened.model);
  if (document.classes.length > 0) throw new InputError(NOT_A_NETWORK);
  const { grounding, warnings } = finish(new Workspace(document).condition([]));
  return { network: grounding.network, warnings: [...opened.warnings, ...warnings.map(({ message }) => message)] };
}
