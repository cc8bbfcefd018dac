import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { discretized } from '../../engine/tensor/variable.ts';
import { addState, moveState, removeState, renameState, setIntegerRange, setTicks } from '../../model/edits/states.ts';
import type { ProbabilisticAttribute } from '../../model/model.ts';
import { parseTyped } from '../../model/numbers.ts';
import { edit, tryEdit } from '../../store/document.ts';
import { Section, TextField } from '../common/fields.tsx';
import { ListItem } from './parts.tsx';

export function StatesEditor({
  attribute: { id, type, states, ticks },
}: {
  attribute: ProbabilisticAttribute;
}): ReactElement {
  if (type === 'binary') return <p className="hint">Its states are 0 and 1.</p>;
  if (type === 'integer') {
    const [lowest, highest] = [states[0], states.at(-1)!];
    const setRange = (from: string, to: string): string | undefined =>
      tryEdit('Change the range', (model, say) => setIntegerRange(model, id, parseTyped(from), parseTyped(to), say));
    return (
      <div className="pair">
        <TextField label="From" value={lowest} onCommit={(text) => setRange(text, highest)} />
        <TextField label="To" value={highest} onCommit={(text) => setRange(lowest, text)} />
      </div>
    );
  }
  const onRename = (state: number) => (text: string) =>
    tryEdit('Rename a state', (model, say) => renameState(model, id, state, text, say));
  if (ticks) {
    const onCommit = (text: string): string | undefined =>
      tryEdit('Change the ticks', (model, say) =>
        setTicks(
          model,
          id,
          text
            .split(/[,;\s]+/)
            .filter(Boolean)
            .map(parseTyped),
          say,
        ),
      );
    return (
      <>
        <TextField label="Ticks" value={ticks.join(', ').replaceAll('Infinity', 'inf')} onCommit={onCommit} />
        <p className="hint">
          The states are the intervals between these numbers, which rise or fall. A number given twice is a state of its
          own. The ends may be -inf and inf.
        </p>
        {type === 'enumerated' &&
          discretized('', ticks).states.map((interval, i) => (
            <TextField key={i} label={`Name of ${interval}`} value={states[i]} onCommit={onRename(i)} />
          ))}
      </>
    );
  }
  const onMove = (from: number, to: number): boolean =>
    edit('Reorder states', (model, say) => moveState(model, id, from, to, say));
  return (
    <Section title="States">
      {states.map((state, i) => (
        <ListItem
          key={i}
          list="states"
          name={state}
          position={i}
          count={states.length}
          onMove={onMove}
          onRemove={
            states.length > 1 ? () => edit('Remove a state', (model, say) => removeState(model, id, i, say)) : undefined
          }
        >
          <TextField label={`State ${i + 1}`} isBare className="grow" value={state} onCommit={onRename(i)} />
        </ListItem>
      ))}
      <button className="quiet add" onClick={() => edit('Add a state', (model, say) => addState(model, id, say))}>
        <Plus /> Add a state
      </button>
    </Section>
  );
}
