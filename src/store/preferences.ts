import { create } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';
import { readLocal, writeLocal } from './local.ts';

export interface Preferences {
  readonly theme: 'system' | 'light' | 'dark';
  readonly snaps: boolean;
  readonly showsMinimap: boolean;
  readonly showsStructure: boolean;
  readonly showsStrength: boolean;
  readonly shadesCells: boolean;
  readonly dockHeight: number;
}

const DEFAULTS: Preferences = {
  theme: 'system',
  snaps: true,
  showsMinimap: true,
  showsStructure: true,
  showsStrength: false,
  shadesCells: true,
  dockHeight: 220,
};

export const usePreferences = create<Preferences>()(
  persist(() => DEFAULTS, {
    name: 'relata-preferences',
    storage: createJSONStorage(() => ({
      getItem: (key) => readLocal('localStorage', key),
      setItem: (key, value) => void writeLocal('localStorage', key, value),
      removeItem: (key) => void writeLocal('localStorage', key, null),
    })),
  }),
);
