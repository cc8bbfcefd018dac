import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { retract, setFinding, statementOn } from '../../model/edits/findings.ts';
import type { Subject } from '../../model/model.ts';
import { formatCount, formatLogProbability } from '../../model/numbers.ts';
import { schemaOf } from '../../model/schema.ts';
import { useAnswer } from '../../store/answer.ts';
import { edit, useModel } from '../../store/document.ts';
import { showObject } from '../../store/view.ts';
import { goTo } from '../canvas/control.ts';
import { COMMANDS } from '../commands/commands.ts';
import { IconButton } from '../common/fields.tsx';
import { describeFinding, FINDING_KINDS } from './kinds.ts';

function goToSubject(classId: string | null, { attribute, object }: Subject): void {
  if (classId) showObject(classId, object);
  goTo(attribute);
}

export function EvidenceProbability(): ReactElement | null {
  const logEvidence = useAnswer(({ beliefs, isCurrent }) => (isCurrent ? beliefs?.logEvidence : undefined));
  if (logEvidence === undefined) return null;
  return (
    <span
      className="hint number"
      title={`Data cells count as evidence too. The natural logarithm is ${logEvidence.toPrecision(8)}.`}
      data-log-evidence={logEvidence}
    >
      P(evidence) = {formatLogProbability(logEvidence)}
    </span>
  );
}

export function EvidenceList(): ReactElement {
  const model = useModel();
  const schema = schemaOf(model);
  const cells = useAnswer(({ beliefs }) =>
    Object.values(beliefs?.attributes ?? {}).reduce((sum, { filledCount }) => sum + filledCount, 0),
  );
  return (
    <div className="dock-list">
      <div className="row">
        <p className="hint grow">
          {model.findings.length === 0 && 'No findings. Click a bar to observe its state, and again to retract. '}
          {cells > 0 && `${formatCount(cells)} filled data cells count as evidence too.`}
        </p>
        {model.findings.length > 0 && (
          <button className="button" onClick={COMMANDS.clearFindings.run}>
            Clear findings
          </button>
        )}
      </div>
      <ul className="list chips" aria-label="Findings">
        {model.findings.map((finding, i) => {
          const { Icon } = FINDING_KINDS[finding.kind];
          const text = describeFinding(schema, finding);
          return (
            <li key={i} className="chip" data-kind={finding.kind}>
              <Icon />
              <button
                className="clip"
                onClick={() => goToSubject(schema.attribute(finding.attribute).classId, finding)}
              >
                {text}
              </button>
              <IconButton
                label={`Retract ${text}`}
                onClick={() => edit('Retract a finding', (current) => retract(current, finding))}
              >
                <X />
              </IconButton>
            </li>
          );
        })}
      </ul>
    </div>
  );
}

/** One button for each side of a conflict. A data cell is ignored, since it cannot be retracted. */
export function ConflictButtons({ conflict }: { conflict: readonly Subject[] }): ReactElement {
  const model = useModel();
  const schema = schemaOf(model);
  const buttons = conflict
    .slice(0, 8)
    .filter(({ attribute }) => schema.attributeById.has(attribute))
    .map((subject, i) => {
      const finding = statementOn(model.findings, subject);
      return (
        <button
          key={i}
          className="button"
          onClick={() =>
            edit('Retract a finding', (current) =>
              finding ? retract(current, finding) : setFinding(current, subject, { kind: 'ignore' }),
            )
          }
        >
          {finding
            ? `Retract ${describeFinding(schema, finding)}`
            : `Ignore ${schema.groundName(subject.attribute, subject.object)}`}
        </button>
      );
    });
  return <>{buttons}</>;
}
