import { answerLive } from '../api/live.ts';
import { drive } from '../engine/work.ts';
import type { Population } from '../grounding/population.ts';
import { newId } from '../model/create.ts';
import type { Id } from '../model/model.ts';
import type { Problem } from '../model/problems.ts';
import { Reviser } from '../reasoner/reviser.ts';
import { objectsOf, type Beliefs } from '../reasoner/views/beliefs.ts';
import type { Revision } from '../reasoner/views/revision.ts';
import { inquiryOf, type Context } from './context.ts';

/** All beliefs, with an id if later clicks can revise them, or a revision of those that the page holds. */
export type PosteriorsResult = { readonly warnings: readonly Problem[]; readonly milliseconds: number } & (
  { readonly beliefs: Beliefs; readonly id?: Id } | { readonly revision: Revision }
);

let describedPopulation: Population | undefined;
let revisable: { readonly id: Id; readonly reviser: Reviser } | undefined;

/** `held` is the id of the last revisable beliefs that reached the page. */
export async function posteriors(context: Context, held?: Id): Promise<PosteriorsResult> {
  const start = performance.now();
  const inquiry = inquiryOf(context);
  const { workspace, question, control } = inquiry;
  if (revisable?.id !== held || !revisable?.reviser.follows(question)) revisable = undefined;
  if (workspace.population !== describedPopulation)
    context.tell({ objects: objectsOf((describedPopulation = workspace.population)) });
  const revised = revisable && (await drive(revisable.reviser.revise(question.findings), control));
  if (revised) return { ...revised, milliseconds: performance.now() - start };

  const handedOver = (beliefs: Beliefs): Beliefs => {
    for (const { probabilities, standardErrors } of Object.values(beliefs.attributes))
      context.handOver(standardErrors ? [probabilities, standardErrors] : [probabilities]);
    return beliefs;
  };
  const { beliefs, warnings } = await answerLive(inquiry, (found) => context.tell({ estimate: handedOver(found) }));
  const reviser = beliefs.method === 'exact' ? Reviser.after(workspace, question) : undefined;
  revisable = reviser && { id: newId(), reviser };
  return { beliefs: handedOver(beliefs), id: revisable?.id, warnings, milliseconds: performance.now() - start };
}
