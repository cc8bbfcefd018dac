import { X } from 'lucide-react';
import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';
import { show } from '../../store/view.ts';
import { IconButton } from './fields.tsx';

export const closeDialog = (): void => show({ dialog: null });

/** The browser's own dialog, which traps focus and needs none of the inline styles that our policy forbids. */
export function Modal({
  title,
  isWide,
  onClose = closeDialog,
  children,
}: {
  title: string;
  isWide?: boolean;
  onClose?(): void;
  children: ReactNode;
}): ReactElement {
  const ref = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const dialog = ref.current!;
    const opener = document.activeElement as HTMLElement | null;
    dialog.showModal();
    dialog.querySelector<HTMLElement>('input, select, .choice')?.focus();
    return () => void (document.activeElement === document.body && opener?.focus());
  }, []);
  return (
    <dialog
      ref={ref}
      className={isWide ? 'wide' : ''}
      aria-label={title}
      onCancel={onClose}
      onKeyDown={(event) => event.stopPropagation()}
    >
      <div className="stack">
        <div className="row">
          <h2 className="grow clip">{title}</h2>
          <IconButton label="Close" onClick={onClose}>
            <X />
          </IconButton>
        </div>
        {children}
      </div>
    </dialog>
  );
}
