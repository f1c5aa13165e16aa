import { isCancellation, messageOf } from '../../core/errors.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { currentSession } from '../state/project.ts';
import { queryClient } from '../state/query-client.ts';
import { useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import { warn } from '../ui/toasts.ts';
import { showLive } from './draw-view.ts';
import { type Errand, keyOf, type Problem, type Progress, usePose } from './state.ts';

let running: AbortController | undefined;

const isOnScreen = () => useView.getState().screen === 'pose';

function note(errand: Errand, problem?: Problem): void {
  const problems = new Map(usePose.getState().problems);
  if (problem) problems.set(keyOf(errand), problem);
  else problems.delete(keyOf(errand));
  usePose.setState({ problems });
  if (problem && !isOnScreen()) warn(problem.hasFailed ? problem.message : `${errand.id}: ${problem.message}`);
}

/** Never rejects: one bad video fails alone. */
async function carryOut(errand: Errand): Promise<void> {
  const session = currentSession();
  running = new AbortController();
  const signal = AbortSignal.any([running.signal, session.signal]);
  const report = (progress: Progress) => void (signal.aborted || usePose.setState({ progress }));
  note(errand);
  report({ stage: 'Starting', fraction: 0 });
  try {
    const notices = await errand.run(signal, report);
    if (notices.length > 0) note(errand, { message: notices.join(' '), hasFailed: false });
  } catch (error) {
    if (!isCancellation(error) && !session.signal.aborted) note(errand, { message: messageOf(error), hasFailed: true });
  }
  await queryClient.invalidateQueries({ queryKey: ['pose', 'status'] });
  showLive(undefined);
  const queue = usePose.getState().queue.filter((other) => other !== errand);
  usePose.setState({ queue, progress: undefined });
  // Someone who is watching follows the work to the next video.
  if (queue.length > 0 && isOnScreen() && useRecording.getState().id === errand.id) void showRecording(queue[0].id);
}

let isDraining = false;

/** A video can be resumed after the page is left, but the queue would be forgotten. */
const askBeforeLeaving = (event: BeforeUnloadEvent) => event.preventDefault();

async function drain(): Promise<void> {
  isDraining = true;
  addEventListener('beforeunload', askBeforeLeaving);
  for (let next; (next = usePose.getState().queue.at(0));) await carryOut(next);
  removeEventListener('beforeunload', askBeforeLeaving);
  isDraining = false;
}

/** One video at a time, in the order given, after those that are waiting. */
export function enqueue(errands: readonly Errand[]): void {
  const { queue } = usePose.getState();
  const added = errands.filter((errand) => !queue.some((other) => keyOf(other) === keyOf(errand)));
  usePose.setState({ queue: [...queue, ...added], ticked: new Set(), isTrying: false });
  if (isDraining || added.length === 0) return;
  void showRecording(added[0].id);
  void drain();
}

/** The errand under way stays in the queue until it has saved what it has. */
export function cancelQueue(): void {
  running?.abort();
  usePose.setState(({ queue, progress }) => ({
    queue: queue.slice(0, 1),
    progress: progress && { ...progress, stage: 'Stopping' },
  }));
}
