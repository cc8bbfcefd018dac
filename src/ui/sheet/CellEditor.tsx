import { Popover } from 'radix-ui';
import { useId, useState, type KeyboardEvent, type ReactElement } from 'react';
import { firstMatches } from '../common/matching.ts';

export interface Draft {
  readonly text: string;
  /** Begun by typing over the cell, so the arrow keys leave it and do not move the caret. */
  readonly isTyped: boolean;
  readonly error?: string;
}

interface CellEditorProps {
  readonly draft: Draft;
  readonly choices?: readonly string[];
  readonly onDraft: (draft: Draft | undefined) => void;
  /** `event` is the key that ended the edit, if one did. */
  readonly onCommit: (text: string, event?: KeyboardEvent) => void;
}

const MOST_CHOICES = 8;

export function CellEditor({ draft, choices, onDraft, onCommit }: CellEditorProps): ReactElement {
  const [highlighted, setHighlighted] = useState(-1);
  const listId = useId();
  const matches = choices
    ? firstMatches(choices, draft.isTyped ? draft.text : '', String).slice(0, draft.isTyped ? MOST_CHOICES : undefined)
    : [];
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    event.stopPropagation();
    if (event.nativeEvent.isComposing) return;
    if (key === 'Escape') onDraft(undefined);
    else if (matches.length > 0 && (key === 'ArrowDown' || key === 'ArrowUp')) {
      event.preventDefault();
      setHighlighted(Math.max(0, Math.min(matches.length - 1, highlighted + (key === 'ArrowDown' ? 1 : -1))));
    } else if (key === 'Enter' || key === 'Tab' || (draft.isTyped && key.startsWith('Arrow'))) {
      event.preventDefault();
      onCommit(matches[highlighted] ?? draft.text, event);
    }
  };
  const keepFocus = (event: { preventDefault(): void }): void => event.preventDefault();
  return (
    <Popover.Root open={matches.length > 0 || draft.error !== undefined}>
      <Popover.Anchor asChild>
        <input
          className="cell-editor"
          aria-label="Cell"
          aria-invalid={draft.error !== undefined}
          {...(matches.length > 0 && {
            role: 'combobox',
            'aria-expanded': true,
            'aria-controls': listId,
            'aria-activedescendant': highlighted < 0 ? undefined : `${listId}-${highlighted}`,
          })}
          autoFocus
          autoComplete="off"
          value={draft.text}
          onFocus={({ target }) =>
            draft.isTyped ? target.setSelectionRange(draft.text.length, draft.text.length) : target.select()
          }
          onChange={({ target }) => {
            setHighlighted(-1);
            onDraft({ text: target.value, isTyped: draft.isTyped || choices !== undefined });
          }}
          onKeyDown={onKeyDown}
          onPointerDown={(event) => event.stopPropagation()}
          onBlur={() => onCommit(draft.text)}
        />
      </Popover.Anchor>
      <Popover.Portal>
        <Popover.Content
          className="menu cell-choices"
          aria-label="Choices"
          align="start"
          onOpenAutoFocus={keepFocus}
          onCloseAutoFocus={keepFocus}
          onMouseDown={keepFocus}
        >
          {draft.error && (
            <p className="error" role="alert">
              {draft.error}
            </p>
          )}
          {matches.length > 0 && (
            <div id={listId} role="listbox" aria-label="Choices">
              {matches.map((choice, i) => (
                <div
                  key={i}
                  ref={(element) => void (i === highlighted && element?.scrollIntoView({ block: 'nearest' }))}
                  id={`${listId}-${i}`}
                  className="menu-item"
                  role="option"
                  aria-selected={i === highlighted}
                  onPointerDown={(event) => event.stopPropagation()}
                  onClick={() => onCommit(choice)}
                >
                  {choice}
                </div>
              ))}
            </div>
          )}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
