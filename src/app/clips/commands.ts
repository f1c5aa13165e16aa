import { type Interval, intervalAt } from '../../core/tracks/interval.ts';
import { predictedBouts } from '../../core/tracks/prediction.ts';
import type { Command } from '../commands/command.ts';
import { currentPrediction, runAtPlayhead } from '../labeling/current.ts';
import { pause } from '../player/transport.ts';
import { usePlayback } from '../state/playback.ts';
import { useRecording } from '../state/recording.ts';
import { selectedRange } from '../state/view.ts';

/** The selection, or else the labeled or predicted bout at the playhead. */
function chosenRange(): Interval | undefined {
  const [labeled, prediction] = [runAtPlayhead(), currentPrediction()];
  const predicted = prediction && intervalAt(predictedBouts(prediction), usePlayback.getState().frame);
  return selectedRange() ?? (labeled?.present ? labeled : predicted);
}

export const clipsCommands: Command[] = [
  {
    id: 'save-clip',
    name: 'Save as clip…',
    group: 'Project',
    words: 'snippet cut export video mp4 movie',
    keys: ['Shift+s'],
    blocked() {
      if (!useRecording.getState().recording?.video) return 'Open a recording with a video to save a clip.';
      return chosenRange() ? undefined : 'To save a clip, select some frames or go into a bout.';
    },
    async run() {
      pause();
      const [range, { recording }] = [chosenRange(), useRecording.getState()];
      if (range && recording) (await import('./ClipDialog.tsx')).showClipDialog(recording, range);
    },
  },
];
