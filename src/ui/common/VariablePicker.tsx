import type { ReactElement } from 'react';
import type { Subject } from '../../model/model.ts';
import { isProbabilistic, schemaOf } from '../../model/schema.ts';
import { useAnswer } from '../../store/answer.ts';
import { useModel } from '../../store/document.ts';
import { Picker, type Option } from './Picker.tsx';

export function VariablePicker({
  label,
  value,
  onPick,
}: {
  label: string;
  value?: Subject;
  onPick(subject: Subject): void;
}): ReactElement {
  const schema = schemaOf(useModel());
  function* options(): Iterable<Option<Subject>> {
    for (const { id, classId } of schema.attributes.filter(isProbabilistic)) {
      for (const object of classId ? (useAnswer.getState().objects[classId]?.keys ?? []) : [null]) {
        yield { text: schema.groundName(id, object), value: { attribute: id, object } };
      }
    }
  }
  const text =
    value && schema.attributeById.has(value.attribute)
      ? schema.groundName(value.attribute, value.object)
      : 'Pick a variable';
  return (
    <div className="field">
      <span>{label}</span>
      <Picker label={label} text={text} options={options} onPick={onPick} />
    </div>
  );
}
