import { newId } from '../create.ts';
import type { Claim, Finding, Id, Model, Subject } from '../model.ts';
import { checkedName, patched } from './basics.ts';

export const sameSubject = (a: Subject, b: Subject): boolean => a.attribute === b.attribute && a.object === b.object;

/** The finding that holds for a subject: its own, else one on every object. */
export function findingOn(findings: readonly Finding[], { attribute, object }: Subject): Finding | undefined {
  const candidates = findings.filter((finding) => finding.attribute === attribute);
  return (
    candidates.find((finding) => finding.object === object) ?? candidates.find((finding) => finding.object === null)
  );
}

export function setFinding(model: Model, { attribute, object }: Subject, claim: Claim): Model {
  const replaces = (other: Finding): boolean =>
    other.attribute === attribute && (object === null || other.object === object);
  return {
    ...model,
    findings: [...model.findings.filter((other) => !replaces(other)), { attribute, object, ...claim }],
  };
}

export function retract(model: Model, subject: Subject): Model {
  return { ...model, findings: model.findings.filter((finding) => !sameSubject(finding, subject)) };
}

/** The state that a finding or the data hold a variable in. */
export function heldState({ finding, dataState }: { finding?: Finding; dataState?: number }): number | undefined {
  return finding ? ('state' in finding ? finding.state : undefined) : dataState;
}

/** What pressing a bar does. `dataState` is the state that the subject's data cell holds, if any. */
export function toggleState(model: Model, subject: Subject, state: number, dataState?: number): Model {
  const held = findingOn(model.findings, subject);
  const isOwn = held !== undefined && sameSubject(held, subject);
  if (heldState({ finding: held, dataState }) === state)
    return isOwn ? retract(model, subject) : setFinding(model, subject, { kind: 'ignore' });
  const cleared = retract(model, subject);
  const restoresData = isOwn && state === dataState && !findingOn(cleared.findings, subject);
  return restoresData ? cleared : setFinding(model, subject, { kind: 'state', state });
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
