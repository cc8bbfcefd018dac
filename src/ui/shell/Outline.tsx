import { Diamond, Square } from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type MouseEvent, type ReactElement } from 'react';
import type { Attribute, ModelClass } from '../../model/model.ts';
import { schemaOf, titleOf } from '../../model/schema.ts';
import { useDocument } from '../../store/document.ts';
import { select, show, useView } from '../../store/view.ts';
import { focusCanvas, goTo } from '../canvas/control.ts';

const ROW_HEIGHT = 24;
/** Enough for a tall screen. Rows of one height need no virtualiser, which would add to the first load. */
const ROWS_DRAWN = 100;

export function Outline(): ReactElement {
  const schema = useDocument(({ model }) => schemaOf(model));
  const selection = useView((state) => state.selection);
  const [query, setQuery] = useState('');
  const [first, setFirst] = useState(0);
  const { rows, best } = useMemo(() => {
    const wanted = query.trim().toLowerCase();
    const matches = ({ name, label }: Attribute | ModelClass): boolean =>
      `${name}\n${label}`.toLowerCase().includes(wanted);
    const inClasses = schema.classes.flatMap((modelClass) => {
      const members = schema
        .attributesOf(modelClass.id)
        .filter((attribute) => matches(modelClass) || matches(attribute));
      return members.length > 0 || matches(modelClass) ? [modelClass, ...members] : [];
    });
    const found = [...schema.attributesOf(null).filter(matches), ...inClasses];
    return { rows: found, best: found.find(({ name }) => name.toLowerCase() === wanted) ?? found.find(matches) };
  }, [schema, query]);

  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key === 'Enter' && best) goTo(best.id);
    if (key !== 'Enter' && key !== 'Escape') return;
    setQuery('');
    focusCanvas();
  };
  const onClick = ({ shiftKey, ctrlKey, metaKey }: MouseEvent, item: Attribute | ModelClass): void => {
    const { view } = useView.getState();
    if (shiftKey || ctrlKey || metaKey)
      select(selection.includes(item.id) ? selection.filter((id) => id !== item.id) : [...selection, item.id]);
    else if (view === 'Data') show({ selection: [item.id], dataClass: 'ends' in item ? item.id : item.classId });
    else if (view === 'Engine') show({ selection: [item.id] });
    else goTo(item.id);
  };
  return (
    <>
      <input
        id="find"
        type="search"
        aria-label="Find by name"
        placeholder="Find"
        autoComplete="off"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
        onKeyDown={onKeyDown}
      />
      <div
        onScroll={({ currentTarget }) => setFirst(Math.max(0, Math.floor(currentTarget.scrollTop / ROW_HEIGHT) - 10))}
        className="outline"
        role="group"
        aria-label="Outline"
      >
        <div style={{ height: rows.length * ROW_HEIGHT }}>
          {rows.slice(first, first + ROWS_DRAWN).map((item, i) => {
            const kind = 'ends' in item ? 'is-class' : item.classId ? 'is-member' : '';
            return (
              <button
                key={item.id}
                className={kind}
                style={{ top: (first + i) * ROW_HEIGHT }}
                title={item.name}
                aria-current={selection.includes(item.id)}
                onClick={(event) => onClick(event, item)}
              >
                {'ends' in item && (item.kind === 'entity' ? <Square /> : <Diamond />)}
                <span className="clip">{titleOf(item)}</span>
              </button>
            );
          })}
        </div>
        {rows.length === 0 && query && <p className="hint">Nothing has that name.</p>}
      </div>
    </>
  );
}
