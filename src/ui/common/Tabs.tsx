import type { KeyboardEvent, ReactElement, ReactNode } from 'react';

interface TabsProps<Name> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly active: Name | null;
  readonly onPick: (name: Name) => void;
  readonly render?: (name: Name) => ReactNode;
}

export function Tabs<Name extends string>({
  label,
  names,
  active,
  onPick,
  render = String,
}: TabsProps<Name>): ReactElement {
  const onKeyDown = (event: KeyboardEvent<HTMLElement>, position: number): void => {
    const step = { ArrowRight: 1, ArrowLeft: names.length - 1 }[event.key];
    if (!step) return;
    const next = (position + step) % names.length;
    (event.currentTarget.parentElement!.children[next] as HTMLElement).focus();
    onPick(names[next]);
  };
  return (
    <div className="tabs" role="tablist" aria-label={label}>
      {names.map((name, position) => (
        <button
          key={name}
          role="tab"
          aria-selected={name === active}
          tabIndex={name === (active ?? names[0]) ? 0 : -1}
          onClick={() => onPick(name)}
          onKeyDown={(event) => onKeyDown(event, position)}
        >
          {render(name)}
        </button>
      ))}
    </div>
  );
}
