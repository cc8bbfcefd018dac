import { CircleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { useDocument } from '../../store/document.ts';
import { downloadDirectly } from '../../store/files.ts';
import { useSaving } from '../../store/saving/autosave.ts';
import type { Trouble } from '../../store/saving/storage.ts';
import { show } from '../../store/view.ts';

const TROUBLES: Record<Trouble, string> = {
  full: "The browser's storage is full, so your changes are not being saved.",
  unavailable: "The browser's storage is blocked or failing, so your changes are not being saved.",
  outdated: 'A newer Relata is in use in this browser, so your changes here are not being saved. Reload to get it.',
};
const HELD = 'Waiting for your stored models. If an older Relata is open in another tab, close that tab.';

export function SavingBanner(): ReactElement | null {
  const { trouble, isHeld } = useSaving();
  const hasModel = useDocument(({ opening, past }) => opening > 0 || past.length > 0);
  const text = isHeld ? HELD : trouble && TROUBLES[trouble];
  if (!text) return null;
  return (
    <div className="banner" role="alert">
      <CircleAlert />
      <span>{text}</span>
      {hasModel && (
        <button className="button primary" onClick={() => void downloadDirectly()}>
          Download the model
        </button>
      )}
      {trouble === 'full' && (
        <button className="button" onClick={() => show({ dialog: { kind: 'storedModels' } })}>
          Make room…
        </button>
      )}
    </div>
  );
}
