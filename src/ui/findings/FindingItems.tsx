import type { ReactElement } from 'react';
import { numericValues } from '../../engine/tensor/variable.ts';
import { findingOn, retract, setFinding } from '../../model/edits/findings.ts';
import type { Claim, Subject } from '../../model/model.ts';
import { schemaOf } from '../../model/schema.ts';
import { useAnswer } from '../../store/answer.ts';
import { edit, useModel } from '../../store/document.ts';
import { show } from '../../store/view.ts';
import { Item, Label, Rule, Submenu } from '../commands/menus.tsx';

const MOST_STATES_LISTED = 200;

/** The part of a card's menu that states what is known of it. */
export function FindingItems({ subject }: { subject: Subject }): ReactElement {
  const model = useModel();
  const schema = schemaOf(model);
  const { id, states, ticks, classId, name } = schema.probabilistic(subject.attribute);
  const { beliefs, objects } = useAnswer.getState();
  const data = beliefs?.attributes[id]?.data;
  const hasCell =
    classId !== null && subject.object !== null && (data?.[objects[classId].keys.indexOf(subject.object)] ?? -1) >= 0;
  const finding = findingOn(model.findings, subject);
  const state = (target: Subject, claim: Claim) => () =>
    edit('Change a finding', (current) => setFinding(current, target, claim));
  const each = (kind: 'state' | 'do'): ReactElement[] =>
    states
      .slice(0, MOST_STATES_LISTED)
      .map((text, i) => <Item key={i} text={text} onSelect={state(subject, { kind, state: i })} />);
  return (
    <>
      <Label text={schema.groundName(id, subject.object)} />
      <Submenu text="Observe">{each('state')}</Submenu>
      <Item text="Rule states out…" onSelect={() => show({ dialog: { kind: 'exclude', subject } })} />
      <Item text="Give likelihoods…" onSelect={() => show({ dialog: { kind: 'likelihood', subject } })} />
      {(ticks || numericValues(states)) && (
        <Item text="Give a number or a range…" onSelect={() => show({ dialog: { kind: 'range', subject } })} />
      )}
      <Submenu text="Intervene">{each('do')}</Submenu>
      {hasCell && <Item text="Ignore this data cell" onSelect={state(subject, { kind: 'ignore' })} />}
      {data?.some((cell) => cell >= 0) && (
        <Item
          text={`Ignore the whole ${name} column`}
          onSelect={state({ attribute: id, object: null }, { kind: 'ignore' })}
        />
      )}
      {finding && (
        <Item
          text={finding.kind === 'ignore' ? 'Use the data again' : 'Retract'}
          onSelect={() => edit('Retract a finding', (current) => retract(current, finding))}
        />
      )}
      <Rule />
    </>
  );
}
