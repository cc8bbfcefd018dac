import type { DataTable } from '../data/table.ts';
import { learnDocument } from '../api/learn.ts';
import { drive } from '../engine/work.ts';
import { generateData, type GenerationOptions } from '../learning/generate.ts';
import type { Learnt } from '../learning/learn.ts';
import type { Dependency, Id } from '../model/model.ts';
import { strengthsOf } from '../model/strength.ts';
import { analyse, ANALYSES, type AnalysisName, type AnyAnalysis } from '../reasoner/analyses/table.ts';
import { previewParents, type ParentPreview } from '../reasoner/views/preview.ts';
import { inquiryOf, type Context } from './context.ts';

/** Runs any analysis of the table. `useAnalysis` keeps the request and the view in step with the name. */
export function view(context: Context, name: AnalysisName, request: unknown): Promise<unknown> {
  const analysis: AnyAnalysis = ANALYSES[name];
  return analyse(analysis, request, inquiryOf(context), analysis.view);
}

export const strengths = ({ workspace }: Context): Map<Id, number> => strengthsOf(workspace.model);

export const preview = ({ workspace }: Context, dependency: Dependency, object?: string): ParentPreview | undefined =>
  previewParents(workspace.population, dependency, object);

export const learn = ({ workspace, signal, onProgress, tell }: Context, prior: number): Promise<Learnt> =>
  learnDocument(workspace.model, { prior, signal, onProgress, onStep: (logLikelihood) => tell({ logLikelihood }) });

export const generate = (context: Context, options: GenerationOptions): Promise<Record<Id, DataTable>> =>
  drive(generateData(context.workspace.model, options), context);
