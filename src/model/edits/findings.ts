import { newId } from '../create.ts';
import type { Claim, Finding, Id, Model, Subject } from '../model.ts';
import { checkedName, patched } from './basics.ts';

export const sameSubject = (a: Subject, b: Subject): boolean => a.attribute === b.attribute && a.object === b.object;

export const isHiding = ({ kind }: Pick<Claim, 'kind'>): boolean => kind === 'ignore';

/** Of the findings that pass the test, the subject's own, else one on every object. */
function nearest(findings: readonly Finding[], subject: Subject, test: (claim: Claim) => boolean): Finding | undefined {
  const candidates = findings.filter((finding) => finding.attribute === subject.attribute && test(finding));
  return candidates.find(({ object }) => object === subject.object) ?? candidates.find(({ object }) => object === null);
}

/** What was said of a subject's state, by observation or intervention. */
export const statementOn = (findings: readonly Finding[], subject: Subject): Finding | undefined =>
  nearest(findings, subject, (claim) => !isHiding(claim));

/** The finding that shows on a subject: an intervention, else an observation, else that its cell is ignored. */
export function findingOn(findings: readonly Finding[], subject: Subject): Finding | undefined {
  return (
    nearest(findings, subject, ({ kind }) => kind === 'do') ??
    statementOn(findings, subject) ??
    nearest(findings, subject, isHiding)
  );
}

/** Ignoring concerns the data alone, so it neither replaces a statement about the state nor is replaced by one. */
function replaces(newer: Finding, older: Finding): boolean {
  const covers = newer.attribute === older.attribute && (newer.object === null || newer.object === older.object);
  return covers && isHiding(newer) === isHiding(older);
}

export function setFinding(model: Model, { attribute, object }: Subject, claim: Claim): Model {
  const finding = { attribute, object, ...claim };
  return { ...model, findings: [...model.findings.filter((other) => !replaces(finding, other)), finding] };
}

/** Takes back one finding, or given a bare subject, all that are its own. */
export function retract(model: Model, target: Subject | Finding): Model {
  const isMeant = (finding: Finding): boolean =>
    sameSubject(finding, target) && (!('kind' in target) || target.kind === finding.kind);
  return { ...model, findings: model.findings.filter((finding) => !isMeant(finding)) };
}

/** The state that a finding or the data hold a variable in. */
export function heldState({ finding, dataState }: { finding?: Finding; dataState?: number }): number | undefined {
  return finding ? ('state' in finding ? finding.state : undefined) : dataState;
}

/** What pressing a bar does. `dataState` is the state that the subject's data cell holds, if any. */
export function toggleState(model: Model, subject: Subject, state: number, dataState?: number): Model {
  const stated = statementOn(model.findings, subject);
  if (stated && heldState({ finding: stated }) === state) return retract(model, stated);
  if (state !== dataState) return setFinding(model, subject, { kind: 'state', state });
  if (!findingOn(model.findings, subject)) return setFinding(model, subject, { kind: 'ignore' });
  const cleared = retract(model, subject);
  return findingOn(cleared.findings, subject) ? setFinding(model, subject, { kind: 'state', state }) : cleared;
}

/** Changes or drops the present findings and those of every scenario. */
export function mapFindings(model: Model, change: (finding: Finding) => Finding | undefined): Model {
  const mapped = (findings: readonly Finding[]): readonly Finding[] => {
    const changed = findings.flatMap((finding) => change(finding) ?? []);
    return changed.length === findings.length && changed.every((finding, i) => finding === findings[i])
      ? findings
      : changed;
  };
  const scenarios = model.scenarios.map((scenario) => ({ ...scenario, findings: mapped(scenario.findings) }));
  return { ...model, findings: mapped(model.findings), scenarios };
}

export function sameFindings(a: readonly Finding[], b: readonly Finding[]): boolean {
  const spell = (findings: readonly Finding[]): string =>
    findings
      .map((finding) => JSON.stringify(finding, Object.keys(finding).sort()))
      .sort()
      .join();
  return a.length === b.length && spell(a) === spell(b);
}

const scenarioNames = (model: Model, except?: Id): string[] =>
  model.scenarios.filter(({ id }) => id !== except).map(({ name }) => name);

export function saveScenario(model: Model, text: string): Model {
  const name = checkedName(text, scenarioNames(model), 'a scenario');
  return { ...model, scenarios: [...model.scenarios, { id: newId(), name, findings: model.findings }] };
}

export function renameScenario(model: Model, id: Id, text: string): Model {
  return {
    ...model,
    scenarios: patched(model.scenarios, id, { name: checkedName(text, scenarioNames(model, id), 'a scenario') }),
  };
}

export function removeScenario(model: Model, id: Id): Model {
  return { ...model, scenarios: model.scenarios.filter((scenario) => scenario.id !== id) };
}
