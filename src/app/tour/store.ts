import { create } from 'zustand';
import { pause } from '../player/transport.ts';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useView } from '../state/view.ts';

/** A first visit starts with the tour open. The card ends it when `step` is past its last. */
export const useTour = create(() => ({ isOpen: !usePreferences.getState().hasSeenTour, step: 0 }));

export const useIsTouring = (): boolean => useTour((state) => state.isOpen);

export const tourBlocked = (): string | undefined =>
  useProject.getState().index.recordings.length > 0 ? undefined : 'The tour needs a folder with a recording.';

export function startTour(): void {
  pause();
  useView.setState({ screen: 'label' });
  useTour.setState({ isOpen: true, step: 0 });
}

export const stepTour = (by: number): void => useTour.setState(({ step }) => ({ step: Math.max(0, step + by) }));

export const endTour = (): void => useTour.setState({ isOpen: false });
