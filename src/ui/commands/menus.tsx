import { Check, ChevronRight } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { commandOf, type CommandId } from './commands.ts';
import { showKeys } from './keyboard.ts';

/** A command, a rule, or a submenu with its title. */
export type Entry = CommandId | '-' | readonly [string, readonly Entry[]];

/** A command may have moved the focus on purpose, to a name field for instance. */
function keepMovedFocus(event: Event): void {
  if (document.activeElement !== document.body) event.preventDefault();
}

/** Not modal: a modal menu injects a style sheet, which our policy forbids. */
export function Menu({
  label,
  trigger = label,
  className = 'quiet',
  children,
}: {
  label: string;
  trigger?: ReactNode;
  className?: string;
  children: ReactNode;
}): ReactElement {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger className={className} aria-label={label}>
        {trigger}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="start" sideOffset={4} onCloseAutoFocus={keepMovedFocus}>
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

export function Item({
  text,
  keys,
  isChecked,
  ...rest
}: {
  text: string;
  keys?: string;
  isChecked?: boolean;
  disabled?: boolean;
  onSelect(): void;
}): ReactElement {
  const checkable = isChecked === undefined ? {} : { role: 'menuitemcheckbox', 'aria-checked': isChecked };
  return (
    <DropdownMenu.Item className="menu-item" {...checkable} {...rest}>
      <span className="clip">{text}</span>
      {isChecked && <Check />}
      {keys && <kbd aria-hidden>{showKeys(keys)}</kbd>}
    </DropdownMenu.Item>
  );
}

export function Submenu({ text, children }: { text: string; children: ReactNode }): ReactElement {
  return (
    <DropdownMenu.Sub>
      <DropdownMenu.SubTrigger className="menu-item">
        <span className="grow">{text}</span>
        <ChevronRight />
      </DropdownMenu.SubTrigger>
      <DropdownMenu.Portal>
        <DropdownMenu.SubContent className="menu">{children}</DropdownMenu.SubContent>
      </DropdownMenu.Portal>
    </DropdownMenu.Sub>
  );
}

export const Rule = (): ReactElement => <DropdownMenu.Separator className="menu-rule" />;
export const Label = ({ text }: { text: string }): ReactElement => (
  <DropdownMenu.Label className="menu-label clip">{text}</DropdownMenu.Label>
);

export function CommandItems({ entries }: { entries: readonly Entry[] }): ReactNode {
  return entries.map((entry, i) => {
    if (entry === '-') return <Rule key={i} />;
    if (typeof entry !== 'string') {
      return (
        <Submenu key={i} text={entry[0]}>
          <CommandItems entries={entry[1]} />
        </Submenu>
      );
    }
    const { title, keys, isEnabled, isChecked, run } = commandOf(entry);
    // The part before a colon is the submenu's own title. Running after the menu has closed lets a command take the focus.
    return (
      <Item
        key={i}
        text={title.replace(/^\w+: /, '')}
        keys={keys?.[0]}
        isChecked={isChecked?.()}
        disabled={isEnabled?.() === false}
        onSelect={() => setTimeout(run)}
      />
    );
  });
}
