import type { Inquiry } from '../inquiry.ts';
import { stagesOf } from '../progress.ts';
import type { Analysis, QueryForm } from './analysis.ts';
import { compare } from './compare.ts';
import { explanation } from './explanation.ts';
import { fragments } from './fragments.ts';
import { impact } from './impact.ts';
import { information } from './information.ts';
import { joint } from './joint.ts';
import { sensitivity } from './sensitivity.ts';
import { structure } from './structure.ts';

/** Every analysis. The types of the query, the answer and the page's jobs all follow from this. */
export const ANALYSES = { compare, explanation, impact, joint, information, sensitivity, structure, fragments };

type Analyses = typeof ANALYSES;
export type AnalysisName = keyof Analyses;
export type RequestOf<Name extends AnalysisName> = Parameters<Analyses[Name]['run']>[0];
export type ViewOf<Name extends AnalysisName> = Awaited<ReturnType<Analyses[Name]['view']>>;

type QueryableName = { [Name in AnalysisName]: Analyses[Name] extends { query: object } ? Name : never }[AnalysisName];
type FormOf<Name extends QueryableName> = Analyses[Name]['query'];
export type AnalysisQueries = {
  readonly [Name in QueryableName as FormOf<Name>['key']]?: Parameters<FormOf<Name>['request']>[0];
};
export type AnalysisAnswers = { [Name in QueryableName]?: Awaited<ReturnType<FormOf<Name>['answer']>> };

export type AnyAnalysis = Analysis<unknown, unknown, unknown>;
export interface Queryable extends AnyAnalysis {
  readonly name: QueryableName;
  readonly query: QueryForm<unknown, unknown, keyof AnalysisQueries, unknown, unknown>;
}

/** Those that a query can ask for. */
export const QUERYABLE: readonly Queryable[] = Object.entries(ANALYSES).flatMap(([name, analysis]) =>
  'query' in analysis ? [{ ...analysis, name: name as QueryableName }] : [],
);

/** Runs an analysis, and gives what `present` makes of its result. */
export async function analyse<Presented>(
  analysis: AnyAnalysis,
  request: unknown,
  inquiry: Inquiry,
  present: (result: unknown, inquiry: Inquiry) => Presented | Promise<Presented>,
): Promise<Presented> {
  const stages = stagesOf(inquiry.control, { run: 9, present: 1 });
  const result = await analysis.run(request, { ...inquiry, control: stages.run });
  return present(result, { ...inquiry, control: stages.present });
}
