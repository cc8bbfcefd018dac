import type { DataTable } from '../data/table.ts';
import { drive } from '../engine/work.ts';
import { generateData, type GenerationOptions } from '../learning/generate.ts';
import { learn as learnCpds, type Learnt } from '../learning/learn.ts';
import { fragmentModel } from '../model/edits/fragments.ts';
import type { Dependency, Finding, Id, Subject } from '../model/model.ts';
import { strengthsOf } from '../model/strength.ts';
import { impacts as rankImpacts, type Impacts } from '../reasoner/analyses/impact.ts';
import { solve } from '../reasoner/solve.ts';
import * as views from '../reasoner/views/analyses.ts';
import { beliefsOf, type Beliefs } from '../reasoner/views/beliefs.ts';
import { previewParents, type ParentPreview } from '../reasoner/views/preview.ts';
import { Workspace } from '../reasoner/workspace.ts';
import { analyse, conditionedOf, type Context } from './context.ts';

async function beliefsIn(context: Context, workspace: Workspace, findings: readonly Finding[]): Promise<Beliefs> {
  const { method, seed, engine } = context.settings;
  return beliefsOf(
    await solve(workspace, { findings, method, seed, settings: { ...engine, eliminateLast: [] } }, context),
  );
}

export const scenario = (context: Context, findings: readonly Finding[]): Promise<Beliefs> =>
  beliefsIn(context, context.workspace, findings);

export function fragment(context: Context, id: Id): Promise<Beliefs> {
  const { model } = context.workspace;
  const part = fragmentModel(
    model,
    model.fragments.find((candidate) => candidate.id === id)!,
  );
  return beliefsIn(context, new Workspace(part), part.findings);
}

export const explanation = (context: Context, over?: readonly Subject[]): Promise<views.ExplanationView> =>
  analyse(context, (conditioned) => views.explanationView(conditioned, over));

export const joint = (context: Context, first: Subject, second: Subject): Promise<Float64Array> =>
  analyse(context, (conditioned) => views.jointView(conditioned, [first, second]));

export const information = (context: Context, target: Subject): Promise<views.InformationView> =>
  analyse(context, (conditioned) => views.informationView(conditioned, target));

export const sensitivity = (context: Context, target: Subject, state: number): Promise<views.SensitivityView> =>
  analyse(context, (conditioned) => views.sensitivityView(conditioned, target, state));

export const structure = async (context: Context, target: Subject): Promise<views.StructureView> =>
  views.structureView(await conditionedOf(context), target);

export const strengths = ({ workspace }: Context): Map<Id, number> => strengthsOf(workspace.model);

export function impacts(context: Context, target: Subject): Promise<Impacts> {
  const { workspace, settings } = context;
  return drive(
    rankImpacts(workspace, workspace.model.findings, target, { ...settings.engine, eliminateLast: [] }),
    context,
  );
}

export const preview = ({ workspace }: Context, dependency: Dependency, object?: string): ParentPreview | undefined =>
  previewParents(workspace.population, dependency, object);

export const learn = (context: Context, prior: number): Promise<Learnt> =>
  drive(
    learnCpds(context.workspace.model, { prior, onStep: (logLikelihood) => context.tell({ logLikelihood }) }),
    context,
  );

export const generate = (context: Context, options: GenerationOptions): Promise<Record<Id, DataTable>> =>
  drive(generateData(context.workspace.model, options), context);
