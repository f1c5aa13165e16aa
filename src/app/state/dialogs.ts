import type { ReactElement } from 'react';
import { create } from 'zustand';

/** One dialog at a time, so that any command can open one. */
export const useDialog = create<{ dialog?: ReactElement }>(() => ({}));

/** What had the focus before the first of a chain of dialogs. A dialog itself knows only the one that it replaced. */
let opener: HTMLElement | undefined;

function giveFocusBack(): void {
  if (useDialog.getState().dialog) return;
  if (document.activeElement === document.body) opener?.focus({ preventScroll: true });
  opener = undefined;
}

export function showDialog(dialog: ReactElement): void {
  const focused = document.activeElement;
  if (focused instanceof HTMLElement && focused !== document.body) opener ??= focused;
  useDialog.setState({ dialog });
}

export function closeDialog(): void {
  useDialog.setState({ dialog: undefined });
  if (opener) requestAnimationFrame(giveFocusBack);
}
