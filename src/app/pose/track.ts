import { queryOptions } from '@tanstack/react-query';
import { proxy } from 'comlink';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { roughDuration } from '../../core/time-left.ts';
import { formatCount } from '../../core/words.ts';
import type { PoseEvent, PoseProgress } from '../../project/pose-inference/events.ts';
import { factsQuery } from '../recordings/facts.ts';
import { currentSession } from '../state/project.ts';
import { queryClient } from '../state/query-client.ts';
import { useView } from '../state/view.ts';
import { warn } from '../ui/toasts.ts';
import { adoptPoses, filesOf } from './adopt.ts';
import type { Setup } from './choices.ts';
import { poseWorker } from './client.ts';
import { showLive } from './draw-view.ts';
import { poseSketch } from './sketch.ts';
import type { Errand, Progress } from './state.ts';

/** A worker that has not saved its checkpoint this long after a cancel is stuck or dead, and is ended. */
const CANCEL_MS = 30_000;

function progressOf({ done, total, framesPerSecond, secondsLeft }: PoseProgress): Progress {
  const parts = [
    `${formatCount(done)} of ${formatCount(total)}`,
    framesPerSecond && `${framesPerSecond.toFixed(framesPerSecond < 10 ? 1 : 0)} frames/s`,
    secondsLeft && `${roughDuration(secondsLeft)} left`,
  ];
  const stage = done < total ? 'Tracking' : 'Writing the poses of';
  return { stage, fraction: done / total, detail: parts.filter(Boolean).join(' · ') };
}

export interface Tracking {
  id: string;
  video: string;
  setup: Setup;
  card: NetworkCard;
  /** The user has agreed to lose the pose file that is there. */
  replace: boolean;
  /** Does not go on from where an earlier run stopped. */
  fresh: boolean;
}

/** Two videos with one stem are told apart by their extensions, and so are their pose files. */
export const stemOf = ({ id, video }: Pick<Tracking, 'id' | 'video'>) => (id === video ? video : undefined);

/** Leaves out what the Label screen says about the video anyway. */
async function aboutPoses(id: string, notices: string[]): Promise<string[]> {
  const files = filesOf(id);
  if (!files || notices.length === 0) return notices;
  const { video } = await queryClient.fetchQuery(factsQuery(files));
  return notices.filter((notice) => !video?.notices.includes(notice));
}

export function trackErrand({ id, video, setup, card, replace, fresh }: Tracking): Errand {
  async function run(signal: AbortSignal, report: (progress: Progress) => void): Promise<string[]> {
    const { ref, signal: life } = currentSession();
    let isOver = false;
    const onEvent = (event: PoseEvent) => {
      if (isOver) return;
      if (event.kind === 'progress') return report(progressOf(event));
      if (useView.getState().screen !== 'pose') return showLive(undefined);
      showLive({ id, frame: event.frame, picture: event.picture, sketch: poseSketch(event.poses, card) });
    };
    const attempt = (changes: { device?: 'cpu'; fresh: boolean }) => {
      const input = { video, stem: stemOf({ id, video }), ...setup, replace, ...changes };
      signal.throwIfAborted();
      return poseWorker.call((api) => api.track(ref, input, proxy(onEvent)));
    };
    const cancel = () => {
      poseWorker.call((api) => api.cancel()).catch(() => undefined);
      setTimeout(() => isOver || poseWorker.stop(), CANCEL_MS);
    };
    signal.addEventListener('abort', cancel);
    const { file, notices } = await attempt({ fresh })
      .catch((error: unknown) => {
        if (!(error instanceof Error) || error.name !== 'GpuError') throw error;
        // onnxruntime does not recover from a lost device.
        poseWorker.stop();
        warn(`${error.message} Tracking goes on with WebAssembly.`);
        return attempt({ device: 'cpu', fresh: false });
      })
      .finally(() => {
        isOver = true;
        signal.removeEventListener('abort', cancel);
      });
    life.throwIfAborted();
    await adoptPoses(id, file);
    return aboutPoses(id, notices);
  }
  return { id, goal: 'animals', run };
}

/** By video, the share that an earlier run with this network and these options got through. */
export const unfinishedQuery = (videos: string[], setup: Setup | undefined) =>
  queryOptions({
    queryKey: ['pose', 'status', 'unfinished', videos, setup],
    gcTime: 0,
    async queryFn() {
      const found = setup ? await poseWorker.call((api) => api.unfinished(currentSession().ref, videos, setup)) : [];
      return new Map(found.map(({ video, done, total }) => [video, done / total]));
    },
  });
