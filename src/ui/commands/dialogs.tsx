import { Command as List } from 'cmdk';
import type { ReactElement } from 'react';
import { closeDialog, Modal } from '../common/Modal.tsx';
import { COMMANDS, type Command } from './commands.ts';
import { showKeys } from './keyboard.ts';

const all = (): Command[] => Object.values(COMMANDS);

export function CommandPalette(): ReactElement {
  const choose = ({ run }: Command): void => {
    closeDialog();
    setTimeout(run);
  };
  const rank = (title: string, query: string): number =>
    Number(
      query
        .toLowerCase()
        .split(/\s+/)
        .every((word) => title.toLowerCase().includes(word)),
    ) / title.length;
  return (
    <Modal title="Commands">
      <List label="Command" filter={(title, query) => (query ? rank(title, query) : 1)}>
        <List.Input placeholder="Type a command" />
        <List.List>
          <List.Empty className="menu-label">No command matches.</List.Empty>
          {all()
            .filter(({ isEnabled }) => isEnabled?.() !== false)
            .map((command) => (
              <List.Item key={command.title} value={command.title} onSelect={() => choose(command)}>
                {command.title}
                {command.keys && <kbd>{showKeys(command.keys[0])}</kbd>}
              </List.Item>
            ))}
        </List.List>
      </List>
    </Modal>
  );
}

const GESTURES = [
  ['Observe a state, or retract it', 'Click its bar'],
  ['Make a dependency or a link', "Drag a node's dot"],
  ['Pan', 'Scroll, or Space+drag'],
  ['Zoom', 'Mod+scroll, or pinch'],
  ['Select several', 'Drag a box, or Shift+click'],
  ['Go from node to node', 'Tab, then Enter'],
  ['Move the selection', 'Arrow keys'],
  ['In a grid: edit a cell', 'Type, or F2'],
  ['In a grid: select a range', 'Shift+arrows'],
  ['In a grid: fill down', 'Mod+D'],
];

export function ShortcutList(): ReactElement {
  const rows = [...GESTURES, ...all().flatMap(({ title, keys }) => (keys ? [[title, keys[0]]] : []))];
  return (
    <Modal title="Keyboard and mouse" isWide>
      <dl className="shortcuts">
        {rows.map(([title, keys]) => (
          <div key={title} className="row">
            <dt className="grow">{title}</dt>
            <dd>
              <kbd>{showKeys(keys)}</kbd>
            </dd>
          </div>
        ))}
      </dl>
    </Modal>
  );
}
