import { drive } from '../engine/work.ts';
import { layOut } from '../diagram/layout.ts';
import type { Id, Model, Subject } from '../model/model.ts';
import { exactly } from '../reasoner/inquiry.ts';
import { engineReport, type EngineReport } from '../reasoner/views/engine-report.ts';
import { groundDiagram, type GroundDiagram } from '../reasoner/views/ground-diagram.ts';
import { inquiryOf, type Context } from './context.ts';

export const layout = ({ workspace }: Context): Model['layout'] => layOut(workspace.model).layout;

/** The findings are left out, since the drawing does not depend on them. */
export async function objects(context: Context, around: readonly Subject[]): Promise<GroundDiagram> {
  const { workspace } = context;
  return groundDiagram(
    await drive(workspace.condition(workspace.model.findings.filter(({ kind }) => kind === 'ignore')), context),
    around,
  );
}

export const engine = (context: Context, focus: readonly Id[]): Promise<EngineReport> =>
  exactly(inquiryOf(context), (conditioned) => engineReport(conditioned, focus));
