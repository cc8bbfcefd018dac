import type { ReactElement } from 'react';
import { commandsIn } from './commands.ts';
import { CommandItems, Menu, type Entry } from './menus.tsx';

const MENUS: Record<string, readonly Entry[]> = {
  File: [
    'new',
    'open',
    'openFolder',
    'examples',
    'storedModels',
    '-',
    'save',
    'saveAs',
    ['Export', commandsIn('export', 'picture', 'posteriors')],
    'link',
  ],
  Edit: [
    'undo',
    'redo',
    '-',
    'cut',
    'copy',
    'paste',
    'duplicate',
    'rename',
    'delete',
    '-',
    'selectAll',
    'find',
    '-',
    ['Add', commandsIn('add')],
    ['Align', commandsIn('align')],
    'collapse',
    'layOut',
  ],
  View: [
    ...commandsIn('view'),
    '-',
    'fit',
    'zoomIn',
    'zoomOut',
    '-',
    'panel',
    'dock',
    'minimap',
    'snap',
    'structure',
    'strength',
    '-',
    ['Theme', commandsIn('theme')],
  ],
  Help: ['palette', 'shortcuts', 'examples'],
};

export function MenuBar(): ReactElement {
  return (
    <nav className="menu-bar" aria-label="Menus">
      {Object.entries(MENUS).map(([label, entries]) => (
        <Menu key={label} label={label}>
          <CommandItems entries={entries} />
        </Menu>
      ))}
    </nav>
  );
}
