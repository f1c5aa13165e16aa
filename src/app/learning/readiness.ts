import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { Lack } from '../../core/learn/training/lacking.ts';
import { currentSession, useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { ask } from './client.ts';
import { useLearning } from './store.ts';

const WARM_AFTER_MS = 400;
const ADVICE_AFTER_MS = 700;
/** Workers keep what they read. With several recordings of more coordinates than this, that would fill the tab. */
const MAX_WARMED_BYTES = 24 * 2 ** 20;

/** The recording that the user is waiting for has the processor to itself. */
const useIsOpening = () => useRecording(({ recording }) => !recording);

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

/** Changes once the labels or the settings on disk have, and have then been left alone for `pauseMs`. */
function useSavedRevision(pauseMs = 0): string {
  const [revision, setRevision] = useState(currentRevision);
  useEffect(() => {
    let timer: number | undefined;
    const wait = () => {
      clearTimeout(timer);
      if (useProject.getState().saveStatus.state !== 'saved') return;
      timer = window.setTimeout(() => setRevision(currentRevision()), pauseMs);
    };
    wait();
    const stop = useProject.subscribe(wait);
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [pauseMs]);
  return revision;
}

function currentRevision(): string {
  const { summaries, index } = useProject.getState();
  return `${numberOf(summaries)} ${numberOf(index)}`;
}

/** What the behavior lacks for training or for a fair score; undefined until that is known. */
export function useLacks(behavior: string | undefined): Lack[] | undefined {
  // While Train is blocked, the next label may free it. Otherwise this is only advice, and waits for a pause.
  const [isBlocked, setBlocked] = useState(true);
  const revision = useSavedRevision(isBlocked ? 0 : ADVICE_AFTER_MS);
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
  const lacks = data?.behavior === behavior ? data?.lacks : undefined;
  if (lacks && lacks.some(({ blocking }) => blocking) !== isBlocked) setBlocked(!isBlocked);
  return lacks;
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
  const isSaving = useProject(({ saveStatus }) => saveStatus.state !== 'saved');
  const isWanted = !useIsOpening() && !isBusy && !isSaving && !(isLong && hasOthers);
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
