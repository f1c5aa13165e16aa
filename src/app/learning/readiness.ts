import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { Lack } from '../../core/learn/training/lacking.ts';
import { currentSession, useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { ask } from './client.ts';
import { useLearning } from './store.ts';

const WARM_AFTER_MS = 400;
/** Workers keep what they read. With several recordings of more coordinates than this, that would fill the tab. */
const MAX_WARMED_BYTES = 24 * 2 ** 20;

/** The recording that the user is waiting for has the processor to itself. */
const useIsOpening = () => useRecording(({ id, recording }) => id !== undefined && !recording);

const numbers = new WeakMap<object, number>();
let count = 0;

/** The same number for as long as it is the same object. */
function numberOf(value: object): number {
  if (!numbers.has(value)) numbers.set(value, ++count);
  return numbers.get(value) ?? 0;
}

/** Resolves once the labels that these numbers stand for are on disk. */
async function savedRevisions() {
  const revisions = new Map([...useProject.getState().summaries].map(([id, summary]) => [id, numberOf(summary)]));
  await currentSession().labels.saved();
  return revisions;
}

/** Changes whenever the labels or the settings on disk have. */
function useSavedRevision(): string {
  const read = () => {
    const { summaries, index } = useProject.getState();
    return `${numberOf(summaries)} ${numberOf(index)}`;
  };
  const [revision, setRevision] = useState(read);
  useEffect(() => useProject.subscribe(({ saveStatus }) => saveStatus.state === 'saved' && setRevision(read())), []);
  return revision;
}

/** What the behavior lacks for training or for a fair score; undefined until that is known. */
export function useLacks(behavior: string | undefined): Lack[] | undefined {
  const revision = useSavedRevision();
  const isOpening = useIsOpening();
  const { data } = useQuery({
    queryKey: ['lacks', behavior, revision],
    queryFn: async () => ({
      behavior,
      lacks: await ask('lacks', { behavior: behavior ?? '', revisions: await savedRevisions() }),
    }),
    enabled: behavior !== undefined && !isOpening,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return data?.behavior === behavior ? data?.lacks : undefined;
}

let warming: AbortController | undefined;

export const stopWarming = (): void => warming?.abort();

/** In the pauses between edits, has the workers read and compute what pressing Train would make them. */
export function useWarmWorkers(behavior: string | undefined): void {
  const revision = useSavedRevision();
  const recording = useRecording((state) => state.pose && state.id);
  const isLong = useRecording(
    ({ pose }) => (pose?.animals.length ?? 0) * (pose?.animals[0]?.coordinates.byteLength ?? 0) > MAX_WARMED_BYTES,
  );
  const hasOthers = useProject(({ index }) => index.recordings.length > 1);
  const isBusy = useLearning((state) => Boolean(state.job));
  const isWanted = !useIsOpening() && !isBusy && !(isLong && hasOthers);
  useEffect(() => {
    if (behavior === undefined || !isWanted) return;
    const controller = (warming = new AbortController());
    const timer = setTimeout(() => {
      // Whatever fails here fails again, and is reported, when Train is pressed.
      savedRevisions()
        .then((revisions) => ask('warm', { behavior, recording, revisions }, controller))
        .then(
          () => performance.mark('boutline:warm'),
          () => undefined,
        );
    }, WARM_AFTER_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [behavior, recording, revision, isWanted]);
}
