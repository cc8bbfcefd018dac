import { createRoot } from 'react-dom/client';
import { start } from '../store/start.ts';
// First, so that each feature's styles override these.
import './common/theme.css';
import './common/controls.css';
import { App } from './shell/App.tsx';
import { CrashScreen } from './shell/CrashScreen.tsx';

void start();

createRoot(document.getElementById('root')!).render(
  <CrashScreen>
    <App />
  </CrashScreen>,
);

// Caching the whole app for offline use waits until the first answer has had its turn.
const OFFLINE_DELAY_MILLISECONDS = 1500;
if (import.meta.env.PROD)
  setTimeout(
    () => void navigator.serviceWorker?.register('./service-worker.js').catch(() => {}),
    OFFLINE_DELAY_MILLISECONDS,
  );
