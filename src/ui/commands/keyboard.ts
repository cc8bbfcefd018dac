import { useEffect } from 'react';
import { copySelection, deleteSelection, paste } from './clipboard.ts';
import { COMMANDS, type Command } from './commands.ts';

const isMac = /Mac|iPhone|iPad/.test(navigator.userAgent);

export const showKeys = (keys: string): string =>
  isMac ? keys.replace('Mod+', '⌘').replace('Shift+', '⇧') : keys.replace('Mod', 'Ctrl');

function keysOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  // Shift is part of how a sign such as ? is typed, and not a modifier of it.
  const isSign = key.length === 1 && !/[a-z]/i.test(key);
  return `${ctrlKey || metaKey ? 'Mod+' : ''}${shiftKey && !isSign ? 'Shift+' : ''}${key.length === 1 ? key.toUpperCase() : key}`;
}

const within = (selector: string): boolean => document.activeElement?.closest(selector) !== null;
const TYPING = 'input:not([type=checkbox], [type=radio]), textarea';
const OWNS_KEYS = `${TYPING}, select, [role=grid], [role=menu], dialog`;
/** These mean nothing to a text field, so they work there too. */
const ANYWHERE = ['Mod+S', 'Mod+Shift+S', 'Mod+O', 'Mod+K', 'Mod+F'];

function onKeyDown(event: KeyboardEvent): void {
  const keys = keysOf(event);
  const command = (Object.values(COMMANDS) as Command[]).find((candidate) => candidate.keys?.includes(keys));
  if (
    !command ||
    command.isClipboard ||
    event.defaultPrevented ||
    event.altKey ||
    document.querySelector('dialog[open]')
  )
    return;
  if (!ANYWHERE.includes(keys) && within(keys.startsWith('Mod+') ? TYPING : OWNS_KEYS)) return;
  if (command.isEnabled?.() === false) return;
  event.preventDefault();
  // What is being typed belongs in the file that is about to be saved.
  if (within(TYPING)) (document.activeElement as HTMLElement).blur();
  command.run();
}

function onClipboard(event: ClipboardEvent): void {
  const command = COMMANDS[event.type as 'cut' | 'copy' | 'paste'];
  if (within(OWNS_KEYS) || !command.isEnabled() || (event.type !== 'paste' && getSelection()?.toString())) return;
  event.preventDefault();
  if (event.type === 'paste') return paste(event.clipboardData!.getData('text/plain'));
  copySelection(event.clipboardData!);
  if (event.type === 'cut') deleteSelection();
}

export function useKeyboard(): void {
  useEffect(() => {
    const listening = new AbortController();
    window.addEventListener('keydown', onKeyDown, listening);
    for (const type of ['cut', 'copy', 'paste'] as const) document.addEventListener(type, onClipboard, listening);
    return () => listening.abort();
  }, []);
}
