import { useSyncExternalStore } from 'react';
import { usePreferences } from '../../store/preferences.ts';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

function currentTheme(): 'light' | 'dark' {
  const { theme } = usePreferences.getState();
  return theme === 'system' ? (prefersDark.matches ? 'dark' : 'light') : theme;
}

function subscribe(listener: () => void): () => void {
  const stop = usePreferences.subscribe(listener);
  prefersDark.addEventListener('change', listener);
  return () => {
    stop();
    prefersDark.removeEventListener('change', listener);
  };
}

const apply = (): void => void (document.documentElement.dataset.theme = currentTheme());
subscribe(apply);
apply();

export const useTheme = (): 'light' | 'dark' => useSyncExternalStore(subscribe, currentTheme);
