import { sameFindings } from '../../model/edits/findings.ts';
import type { Model, Scenario } from '../../model/model.ts';
import { edit } from '../../store/document.ts';

export const activeScenario = (model: Model): Scenario | undefined =>
  model.scenarios.find(({ findings }) => sameFindings(findings, model.findings));

export function describePresent(model: Model): string {
  const { length } = model.findings;
  return activeScenario(model)?.name ?? (length === 0 ? 'No findings' : `${length} finding${length === 1 ? '' : 's'}`);
}

export const switchScenario = ({ findings }: Pick<Scenario, 'findings'>): void =>
  void edit('Switch scenario', (model) => ({ ...model, findings }));
