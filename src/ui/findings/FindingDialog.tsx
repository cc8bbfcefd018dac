import { useState, type FormEvent, type ReactElement } from 'react';
import { InputError } from '../../engine/error.ts';
import { observationOf } from '../../grounding/observations.ts';
import { findingOn, setFinding } from '../../model/edits/findings.ts';
import type { Claim, Finding, ProbabilisticAttribute, Subject } from '../../model/model.ts';
import { parseTyped } from '../../model/numbers.ts';
import { schemaOf } from '../../model/schema.ts';
import { tryEdit, useModel } from '../../store/document.ts';
import { closeDialog, Modal } from '../common/Modal.tsx';

type Kind = 'likelihood' | 'range' | 'exclude';

const WORDING: Record<Kind, readonly [string, string]> = {
  exclude: ['Rule out states of', 'Tick the states that it cannot be in.'],
  likelihood: [
    'Likelihoods for',
    'How likely what you saw is under each state. Only the ratios matter to the posteriors.',
  ],
  range: ['A number or a range for', 'Give one number, or one or both ends of a range. The ends count as inside.'],
};

function claimOf(kind: Kind, { states }: ProbabilisticAttribute, form: FormData): Claim {
  const number = (name: string, blank: number): number => {
    const text = String(form.get(name) ?? '').trim();
    if (text !== '' && Number.isNaN(parseTyped(text))) throw new InputError(`"${text}" is not a number.`);
    return text === '' ? blank : parseTyped(text);
  };
  if (kind === 'exclude') return { kind: 'excluded', weights: states.map((_, i) => Number(!form.has(String(i)))) };
  if (kind === 'likelihood') return { kind, weights: states.map((_, i) => number(String(i), 0)) };
  const value = number('value', NaN);
  return Number.isNaN(value)
    ? { kind, low: number('low', -Infinity), high: number('high', Infinity) }
    : { kind: 'number', value };
}

export function FindingDialog({ kind, subject }: { kind: Kind; subject: Subject }): ReactElement {
  const model = useModel();
  const [error, setError] = useState<string>();
  const attribute = schemaOf(model).probabilistic(subject.attribute);
  const name = schemaOf(model).groundName(attribute.id, subject.object);
  const held: Partial<Record<'value' | 'low' | 'high', number> & { weights: readonly number[] }> &
    Partial<Pick<Finding, 'kind'>> = findingOn(model.findings, subject) ?? {};
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const refusal = tryEdit('Change a finding', (current) => {
      const claim = claimOf(kind, attribute, new FormData(event.currentTarget));
      const observation = observationOf(
        { ...attribute, name, size: attribute.states.length },
        { ...subject, ...claim },
      );
      if (typeof observation === 'object' && !observation!.some(Boolean))
        throw new InputError('That leaves no state possible.');
      return setFinding(current, subject, claim);
    });
    if (refusal) setError(refusal);
    else closeDialog();
  };
  const field = (key: string, label: string, value: number | undefined): ReactElement => (
    <label key={key} className="row">
      <span className="grow clip">{label}</span>
      <span className="grow">
        <input name={key} inputMode="decimal" autoComplete="off" defaultValue={Number.isFinite(value) ? value : ''} />
      </span>
    </label>
  );
  const tick = (state: string, i: number): ReactElement => (
    <label key={i} className="row">
      <input type="checkbox" name={String(i)} defaultChecked={held.weights?.[i] === 0} /> {state}
    </label>
  );
  return (
    <Modal title={`${WORDING[kind][0]} ${name}`}>
      <form className="stack" onSubmit={submit}>
        <p className="hint">{WORDING[kind][1]}</p>
        {kind === 'exclude' && attribute.states.map(tick)}
        {kind === 'likelihood' && attribute.states.map((state, i) => field(String(i), state, held.weights?.[i] ?? 1))}
        {kind === 'range' && [
          field('value', 'Exactly', held.value),
          field('low', 'At least', held.low),
          field('high', 'At most', held.high),
        ]}
        {error && (
          <p className="error" role="alert">
            {error}
          </p>
        )}
        <button className="button primary">Apply</button>
      </form>
    </Modal>
  );
}
