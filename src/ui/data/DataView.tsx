import { useState, type ReactElement } from 'react';
import { formatCount } from '../../model/numbers.ts';
import { exportAs, exportTable } from '../../store/files.ts';
import { useModel } from '../../store/document.ts';
import { show, useView } from '../../store/view.ts';
import { COMMANDS } from '../commands/commands.ts';
import { Item, Menu, Rule } from '../commands/menus.tsx';
import { Modal } from '../common/Modal.tsx';
import { Tabs } from '../common/Tabs.tsx';
import { DataTable } from './DataTable.tsx';
import { GenerateForm } from './GenerateForm.tsx';
import { LearnForm } from './LearnForm.tsx';
import './data.css';

export function DataView(): ReactElement {
  const model = useModel();
  const chosen = useView(({ dataClass }) => dataClass);
  const [task, setTask] = useState<'learn' | 'generate'>();
  const modelClass = model.classes.find(({ id }) => id === chosen) ?? model.classes[0];
  const load = (
    <button className="button" onClick={COMMANDS.open.run}>
      Load CSV or SQLite…
    </button>
  );
  if (!modelClass) {
    return (
      <div className="empty">
        <p>
          {
            'Data belong to entities and relationships, and this model has none.\nLoad a table of cases with a column per variable, or a database to propose a schema from.'
          }
        </p>
        {load}
      </div>
    );
  }
  const { id } = modelClass;
  const label = (classId: string): ReactElement => (
    <>
      {model.classes.find((other) => other.id === classId)!.name}
      {model.tables[classId] && <span className="count">{formatCount(model.tables[classId].rowCount)}</span>}
    </>
  );
  const close = (): void => setTask(undefined);
  return (
    <div className="data-view">
      <div className="data-head row wrap">
        <Tabs
          label="Table"
          names={model.classes.map((other) => other.id)}
          active={id}
          onPick={(dataClass) => show({ dataClass })}
          render={label}
        />
        <span className="grow" />
        {load}
        <Menu label="Export" className="button">
          <Item text="This table as CSV" disabled={!model.tables[id]} onSelect={() => void exportTable(id, false)} />
          <Item
            text="This table with its predictions"
            disabled={!model.tables[id]}
            onSelect={() => void exportTable(id, true)}
          />
          <Rule />
          <Item text="All tables as CSV files" onSelect={() => void exportAs('csv.zip')} />
          <Item text="All tables as SQLite" onSelect={() => void exportAs('sqlite')} />
        </Menu>
        <button className="button" onClick={() => setTask('generate')}>
          Generate…
        </button>
        <button className="button primary" onClick={() => setTask('learn')}>
          Learn…
        </button>
      </div>
      <DataTable key={id} model={model} modelClass={modelClass} />
      {task && (
        <Modal
          title={task === 'learn' ? 'Learn the probabilities from the data' : 'Generate data from the model'}
          onClose={close}
        >
          {task === 'learn' ? <LearnForm /> : <GenerateForm onDone={close} />}
        </Modal>
      )}
    </div>
  );
}
