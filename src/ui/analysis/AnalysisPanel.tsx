import { useEffect, useState, type ReactElement } from 'react';
import type { Subject } from '../../model/model.ts';
import { isProbabilistic, schemaOf, type Schema } from '../../model/schema.ts';
import { useDocument } from '../../store/document.ts';
import { ANALYSES, show, showObject, useView } from '../../store/view.ts';
import { SelectField } from '../common/fields.tsx';
import { VariablePicker } from '../common/VariablePicker.tsx';
import { Compare } from './Compare.tsx';
import { Explanation } from './Explanation.tsx';
import { Fragments } from './Fragments.tsx';
import { Joint } from './Joint.tsx';
import { Impact, Information, Structure } from './rankings.tsx';
import { Sensitivity } from './Sensitivity.tsx';
import { useSelectedVariables } from './useOverlay.ts';
import './analysis.css';

export interface TargetProps {
  readonly schema: Schema;
  readonly target: Subject;
}

type Name = keyof typeof ANALYSES;

const MEANINGS: Record<Name, string> = {
  compare: 'The present findings beside another scenario: a second bar on every card, and the largest changes here.',
  explanation: 'The one combination of states that is most probable as a whole. It is starred on the cards.',
  impact: "How far each finding moved the target's posterior: what it would be without that finding.",
  joint: 'How two variables go together: the probability of each pair of their states.',
  information: 'How much observing each variable would tell you about the target. The cards are shaded by it.',
  sensitivity: 'The numbers in the tables that move this posterior most. Click one to go to its cell.',
  structure:
    'Its Markov blanket shields the target from all else. What is d-separated cannot move it, given the findings.',
  fragments: "Try changes on a part of the model. The part's bars show under the full model's, which stays as it is.",
};

const WHOLE_MODEL = { compare: Compare, explanation: Explanation, fragments: Fragments };
const TARGETED = {
  impact: Impact,
  joint: Joint,
  information: Information,
  sensitivity: Sensitivity,
  structure: Structure,
};

export function AnalysisPanel(): ReactElement {
  const analysis = useView((state) => state.analysis);
  const Whole = analysis in WHOLE_MODEL ? WHOLE_MODEL[analysis as keyof typeof WHOLE_MODEL] : undefined;
  return (
    <>
      <SelectField<Name>
        label="Analysis"
        isBare
        value={analysis}
        options={Object.entries(ANALYSES) as [Name, string][]}
        onChange={(picked) => show({ analysis: picked })}
      />
      <p className="hint">{MEANINGS[analysis]}</p>
      {Whole ? <Whole /> : <WithTarget analysis={analysis as keyof typeof TARGETED} />}
    </>
  );
}

/** The target follows the selection, and stays when that is cleared or moves to a table's cell. */
function WithTarget({ analysis }: { analysis: keyof typeof TARGETED }): ReactElement {
  const schema = useDocument(({ model }) => schemaOf(model));
  const [selected] = useSelectedVariables();
  const [chosen, setChosen] = useState(selected);
  const [attribute, object] = [selected?.attribute, selected?.object];
  const isVisitingCell = useView(({ visited }) => visited === attribute);
  useEffect(
    () => void (attribute && !isVisitingCell && setChosen({ attribute, object })),
    [attribute, object, isVisitingCell],
  );
  const owner = chosen && schema.attributeById.get(chosen.attribute);
  const target = owner && isProbabilistic(owner) ? chosen : undefined;
  const onPick = (subject: Subject): void => {
    const { classId } = schema.attribute(subject.attribute);
    if (classId) showObject(classId, subject.object);
    show({ selection: [subject.attribute], visited: null });
  };
  const Content = TARGETED[analysis];
  return (
    <>
      <VariablePicker label="Target" value={target} onPick={onPick} />
      {target ? (
        <Content key={target.attribute} schema={schema} target={target} />
      ) : (
        <p className="hint">Click a card's name, or pick a variable above.</p>
      )}
    </>
  );
}
