import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { dismiss, useNotices } from '../../store/notices.ts';
import { IconButton } from '../common/fields.tsx';

export function Notices(): ReactElement {
  const notices = useNotices((state) => state.notices);
  return (
    <div className="notices" role="log" aria-label="Notices">
      {notices.map(({ id, kind, text, details, actions }) => (
        <div key={id} className={`notice is-${kind}`} role={kind === 'error' ? 'alert' : 'status'}>
          <div className="stack tight grow">
            <p>{text}</p>
            {details && (
              <ul tabIndex={0}>
                {details.map((line, i) => (
                  <li key={i}>{line}</li>
                ))}
              </ul>
            )}
            {actions && actions.length > 0 && (
              <div className="row wrap">
                {actions.map(({ label, run }) => (
                  <button key={label} className="button" onClick={run}>
                    {label}
                  </button>
                ))}
              </div>
            )}
          </div>
          <IconButton label="Dismiss" onClick={() => dismiss(id)}>
            <X />
          </IconButton>
        </div>
      ))}
    </div>
  );
}
