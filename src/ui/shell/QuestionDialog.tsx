import type { ReactElement } from 'react';
import { useQuestion } from '../../store/questions.ts';
import { Modal } from '../common/Modal.tsx';

export function QuestionDialog(): ReactElement | null {
  const { question, reply } = useQuestion();
  if (!question || !reply) return null;
  return (
    <Modal key={question.title} title={question.title} onClose={() => reply()}>
      <p>{question.text}</p>
      {question.choices.map(({ answer, label, hint }) => (
        <button key={answer} className="choice" onClick={() => reply(answer)}>
          <strong>{label}</strong>
          <span className="hint">{hint}</span>
        </button>
      ))}
    </Modal>
  );
}
