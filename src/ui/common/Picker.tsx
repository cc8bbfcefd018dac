import { Command } from 'cmdk';
import { ChevronDown } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useState, type ReactElement } from 'react';
import { firstMatches } from './matching.ts';

export interface Option<Value> {
  readonly text: string;
  readonly value: Value;
}

interface PickerProps<Value> {
  readonly label: string;
  readonly text: string;
  /** Called only while the list is open, and read only as far as it shows. */
  readonly options: () => Iterable<Option<Value>>;
  readonly onPick: (value: Value) => void;
  readonly className?: string;
}

/** A button that opens a list to search, for choices too many for a `<select>`. */
export function Picker<Value>({
  label,
  text,
  options,
  onPick,
  className = 'button picker',
}: PickerProps<Value>): ReactElement {
  const [query, setQuery] = useState<string>();
  const matches = query === undefined ? [] : firstMatches(options(), query, (option) => option.text);
  const pick = (value: Value): void => {
    setQuery(undefined);
    onPick(value);
  };
  return (
    <Popover.Root open={query !== undefined} onOpenChange={(isOpen) => setQuery(isOpen ? '' : undefined)}>
      <Popover.Trigger
        className={className}
        aria-label={text === label ? label : `${label}: ${text}`}
        onClick={(event) => event.stopPropagation()}
      >
        <span className="clip">{text}</span>
        <ChevronDown />
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="menu"
          aria-label={label}
          align="start"
          sideOffset={4}
          onKeyDown={(event) => event.stopPropagation()}
          onClick={(event) => event.stopPropagation()}
        >
          <Command label={label} shouldFilter={false}>
            <Command.Input placeholder="Type to find" value={query ?? ''} onValueChange={setQuery} />
            <Command.List>
              <Command.Empty className="menu-label">Nothing matches.</Command.Empty>
              {matches.map((option, i) => (
                <Command.Item key={i} value={String(i)} onSelect={() => pick(option.value)}>
                  <span className="clip">{option.text}</span>
                </Command.Item>
              ))}
            </Command.List>
          </Command>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
