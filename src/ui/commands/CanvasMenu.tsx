import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { show, useView } from '../../store/view.ts';
import { canvas, focusCanvas } from '../canvas/control.ts';
import { addShape } from '../canvas/drawing.ts';
import { FindingItems } from '../findings/FindingItems.tsx';
import { commandsIn, SHAPES } from './commands.ts';
import { CommandItems, Item, type Entry } from './menus.tsx';

const ON_SELECTION: readonly Entry[] = [
  'rename',
  'collapse',
  ['Align', commandsIn('align')],
  '-',
  'cut',
  'copy',
  'duplicate',
  'delete',
];
const ON_CANVAS: readonly Entry[] = ['-', 'paste', 'selectAll', 'layOut', 'fit', 'clearFindings'];

/** The menu of a right click on the canvas, or of a card's own button. */
export function CanvasMenu(): ReactElement | null {
  const menu = useView((state) => state.menu);
  if (!menu) return null;
  const { view, selection } = useView.getState();
  const isEditing = view === 'Model';
  const onClosed = (event: Event): void => {
    event.preventDefault();
    if (document.activeElement === document.body) focusCanvas();
  };
  return (
    <DropdownMenu.Root key={`${menu.x} ${menu.y}`} open modal={false} onOpenChange={() => show({ menu: null })}>
      <DropdownMenu.Trigger
        className="menu-anchor"
        aria-label="Canvas menu"
        tabIndex={-1}
        style={{ left: menu.x, top: menu.y }}
      />
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu"
          side="right"
          align="start"
          collisionPadding={8}
          onCloseAutoFocus={onClosed}
          onFocusOutside={(event) => event.preventDefault()}
        >
          {menu.subject && <FindingItems subject={menu.subject} />}
          {menu.subject && <CommandItems entries={[['Analyse', commandsIn('analyse')]]} />}
          {isEditing &&
            selection.length === 0 &&
            SHAPES.map((shape) => (
              <Item
                key={shape}
                text={`Add ${shape} here`}
                onSelect={() => setTimeout(addShape, 0, shape, canvas.current!.toCanvas(menu))}
              />
            ))}
          <CommandItems
            entries={!isEditing ? ['fit', 'clearFindings'] : selection.length > 0 ? ON_SELECTION : ON_CANVAS}
          />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
