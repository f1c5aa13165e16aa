import type { Command } from '../commands/command.ts';
import { usePlayback } from '../state/playback.ts';
import { usePreferences } from '../state/preferences.ts';
import { useRecording } from '../state/recording.ts';
import { selectedRange } from '../state/view.ts';
import { BUILT_IN_SIGNALS, toggleSignal } from './signals.ts';
import { fitWindow, revealRange, zoomWindow } from './window.ts';

function zoomAboutPlayhead(factor: number): void {
  const { frame } = usePlayback.getState();
  revealRange({ start: frame, end: frame + 1 });
  zoomWindow(factor, frame + 0.5);
}

const SCREENS = ['label', 'discover'] as const;

export const timelineCommands: Command[] = [
  {
    id: 'timeline-in',
    name: 'Zoom into the timeline',
    group: 'View',
    screen: SCREENS,
    keys: ['+', '='],
    repeats: true,
    run: () => zoomAboutPlayhead(1.6),
  },
  {
    id: 'timeline-out',
    name: 'Zoom out of the timeline',
    group: 'View',
    screen: SCREENS,
    keys: ['-'],
    repeats: true,
    run: () => zoomAboutPlayhead(1 / 1.6),
  },
  {
    id: 'timeline-fit',
    name: 'Fit the selection, or the whole recording',
    group: 'View',
    screen: SCREENS,
    words: 'timeline zoom',
    keys: ['\\'],
    run: () => fitWindow(selectedRange() ?? { start: 0, end: useRecording.getState().recording?.frames ?? 1 }),
  },
  ...BUILT_IN_SIGNALS.map(({ id, name }): Command => ({
    id: `lane-${id}`,
    name: `${name} lane`,
    group: 'View',
    screen: SCREENS,
    words: 'signal timeline show hide',
    blocked: () => (useRecording.getState().pose ? undefined : 'This needs a pose file.'),
    checked: () => usePreferences.getState().signalLanes.includes(id),
    run: () => toggleSignal(id),
  })),
];
