import { useEffect } from 'react';
import type { Subject } from '../../core/tracks/subject.ts';
import { useProject } from '../state/project.ts';
import { type Signal, useRecording } from '../state/recording.ts';
import { reportError } from '../ui/toasts.ts';
import { ask } from './client.ts';
import { toggleLane, useLearning } from './store.ts';
import type { BehaviorVersion } from './versions.ts';
import { inPlainWords } from './wording.ts';

const PREFIX = 'feature:';

let showing = false;

function showLanes(own: Signal[]): void {
  const { signals } = useRecording.getState();
  const others = signals.filter(({ id }) => !id.startsWith(PREFIX));
  if (own.length === 0 && others.length === signals.length) return;
  showing = true;
  useRecording.setState({ signals: [...others, ...own] });
  showing = false;
}

type RecordingState = ReturnType<typeof useRecording.getState>;

/** The timeline closes a lane by taking its signal away. */
function forgetClosedLanes(now: RecordingState, before: RecordingState): void {
  if (showing || now.signals === before.signals || now.pose !== before.pose) return;
  const has = ({ signals }: RecordingState, feature: string) => signals.some(({ id }) => id === PREFIX + feature);
  for (const feature of useLearning.getState().lanes)
    if (has(before, feature) && !has(now, feature)) toggleLane(feature);
}

/** Keeps a lane for each chosen feature, for the subject and the recording on screen. */
export function useFeatureLanes(model: BehaviorVersion | undefined, subject: Subject | undefined): void {
  const lanes = useLearning((state) => state.lanes);
  const pose = useRecording((state) => state.pose);
  const [version, behavior] = [model?.version, model?.info.name];
  useEffect(() => useRecording.subscribe(forgetClosedLanes), []);
  useEffect(() => {
    const { id: recording } = useRecording.getState();
    if (!version || behavior === undefined || !subject || !pose || recording === undefined) return showLanes([]);
    const controller = new AbortController();
    const read = async (feature: string): Promise<Signal[]> => {
      await useProject.getState().session?.labels.idle();
      const values = await ask('signal', { version, behavior, recording, subject, feature }, controller);
      return values ? [{ id: PREFIX + feature, name: inPlainWords(feature), values }] : [];
    };
    Promise.all(lanes.map(read)).then((found) => {
      if (!controller.signal.aborted && useRecording.getState().pose === pose) showLanes(found.flat());
    }, reportError);
    return () => controller.abort();
  }, [lanes, pose, version, behavior, subject]);
}
