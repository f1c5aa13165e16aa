import type { ReactElement } from 'react';
import { create } from 'zustand';

/** One dialog at a time, so that any command can open one. */
export const useDialog = create<{ dialog?: ReactElement }>(() => ({}));

export const showDialog = (dialog: ReactElement): void => useDialog.setState({ dialog });

export const closeDialog = (): void => useDialog.setState({ dialog: undefined });
