import { lowerFirst } from '../../core/pairs/mutual.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { sameCorrections } from '../../core/labels/corrections.ts';
import type { Focus, Preview } from '../../project/learning/preview.ts';
import { reloadPredictions } from '../recordings/show-recording.ts';
import { isMutual } from '../social/mutual.ts';
import { usePlayback } from '../state/playback.ts';
import { currentSession, useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { currentBehavior, subjectFor, useView } from '../state/view.ts';
import { announce, reportError } from '../ui/toasts.ts';
import { classifyBacklog, owe, warnAll } from './classify.ts';
import { ask } from './client.ts';
import { runJob } from './jobs.ts';
import { stopWarming } from './readiness.ts';
import { reloadVersions } from './versions.ts';

/** When more is in view, the first answers are for this many frames around the playhead. */
const PREVIEW_FRAMES = 3600;

function previewRange(): Interval {
  const { start, end } = useView.getState().window;
  const { frame } = usePlayback.getState();
  const from = Math.max(0, Math.floor(Math.max(start, Math.min(frame - PREVIEW_FRAMES / 2, end - PREVIEW_FRAMES))));
  return { start: from, end: Math.min(Math.ceil(end), from + PREVIEW_FRAMES) };
}

function currentFocus(): Focus | undefined {
  const { id, pose } = useRecording.getState();
  const subject = subjectFor(currentBehavior());
  return id !== undefined && pose && subject ? { recording: id, subject, range: previewRange() } : undefined;
}

function showPreview({ recording, subject, start, frames, corrections, behaviors }: Preview): void {
  const { id, labels, predictions: before } = useRecording.getState();
  if (id !== recording || !sameCorrections(corrections, labels.corrections)) return;
  const predictions = new Map(before);
  for (const { behavior, threshold, ...part } of behaviors) {
    const own = isMutual(behavior) ? lowerFirst(subject) : subject;
    const old = before.get(behavior)?.get(own);
    const kept = old?.states.length === frames ? old : undefined;
    const states = kept?.states.slice() ?? new Int8Array(frames).fill(-1);
    const probability = kept?.probability.slice() ?? new Float32Array(frames).fill(NaN);
    states.set(part.states, start);
    probability.set(part.probability, start);
    predictions.set(behavior, new Map(before.get(behavior)).set(own, { states, probability, threshold }));
  }
  useRecording.setState({ predictions });
  performance.mark('boutline:first-predictions');
}

/** Trains the named behaviors, or all that can be trained, and then classifies the project with the new model. */
export function train(behaviors?: string[], background = false): Promise<void> {
  performance.mark('boutline:train');
  stopWarming();
  return runJob('training', 'Starting', async (control) => {
    const { signal } = control;
    let previewed = false;
    try {
      await currentSession().labels.saved();
      const { version, warnings, skipped } = await ask(
        'train',
        { behaviors, background, focus: currentFocus() },
        {
          signal,
          onEvent(event) {
            control.onEvent(event);
            if (event.kind !== 'preview' || signal.aborted) return;
            previewed = true;
            showPreview(event.preview);
          },
        },
      );
      owe(version.currentFor);
      await reloadVersions();
      performance.mark('boutline:scores');
      if (!background) warnAll(warnings);
      if (!behaviors && skipped.length > 0) announce(skipped.map(({ message }) => message).join(' '));
      await classifyBacklog(control);
    } catch (error) {
      // What is on screen goes back to what is saved.
      if (previewed && useProject.getState().session) reloadPredictions().catch(reportError);
      if (signal.aborted) return;
      reportError(error);
      // This job may have taken the place of one that was classifying.
      await classifyBacklog(control);
    }
  });
}
