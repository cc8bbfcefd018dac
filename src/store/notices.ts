import { create } from 'zustand';

export interface Notice {
  readonly id: number;
  readonly kind: 'info' | 'error' | 'report';
  readonly text: string;
  readonly details?: readonly string[];
  readonly actions?: readonly { readonly label: string; run(): void }[];
}

const INFO_MILLISECONDS = 7000;
const MOST_SHOWN = 3;

export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

let count = 0;

/** Information goes away by itself. An error or a report stays until it is dismissed. */
export function notify(notice: Omit<Notice, 'id'>): void {
  const id = ++count;
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter(({ text }) => text !== notice.text), { ...notice, id }].slice(-MOST_SHOWN),
  }));
  if (notice.kind === 'info') setTimeout(() => dismiss(id), INFO_MILLISECONDS);
}

export function dismiss(id: number): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

/** The reports on a model's import and export would mislead beside another model. */
export function dismissReports(): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter(({ details }) => !details) }));
}

export const inform = (text: string): void => notify({ kind: 'info', text });
export const complain = (text: string): void => notify({ kind: 'error', text });
