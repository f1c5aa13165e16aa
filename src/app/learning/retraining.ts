import { useEffect } from 'react';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { useLearning } from './store.ts';
import { train } from './train.ts';

const PAUSE_MS = 1500;

/** Trains the behavior again once its labels have changed and the user pauses. Pass nothing to turn it off. */
export function useRetraining(behavior: string | undefined): void {
  useEffect(() => {
    if (behavior === undefined) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const schedule = () => {
      clearTimeout(timer);
      timer = setTimeout(() => {
        const { job } = useLearning.getState();
        if ((job && job.kind !== 'classifying') || useProject.getState().saveStatus.state !== 'saved') schedule();
        else void train([behavior], true);
      }, PAUSE_MS);
    };
    const stop = useRecording.subscribe((now, before) => {
      const edited = now.labels.tracks.get(behavior) !== before.labels.tracks.get(behavior);
      // The labels also change when another recording comes on screen.
      if (edited && now.id === before.id && before.pose) schedule();
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [behavior]);
}
