import { fileAnimalAt } from '../../core/labels/corrections.ts';
import type { Pose } from '../../core/pose/pose.ts';
import type { Outline } from '../../formats/jabs/pose-segmentation.ts';
import { projectWorker } from '../session/project-worker.ts';
import { currentSession } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { reportError } from '../ui/toasts.ts';
import { outlineCache } from './outline-cache.ts';

const caches = new WeakMap<Pose, ReturnType<typeof outlineCache>>();

/** With a worker of its own, so that playing never delays the next recording. It ends when the recording is left. */
function openCache(filePose: Pose, path: string) {
  const { ref } = currentSession();
  const worker = projectWorker();
  const isShown = () => useRecording.getState().recording?.filePose === filePose;
  const stopWatching = useRecording.subscribe(() => {
    if (isShown()) return;
    stopWatching();
    worker.stop();
  });
  const cache = outlineCache({
    frames: filePose.frames,
    read: (range) =>
      isShown() ? worker.call((api) => api.outlines(ref, path, filePose.animals.length, range)) : Promise.resolve([]),
    onArrival: () => useRecording.setState(({ outlineArrivals }) => ({ outlineArrivals: outlineArrivals + 1 })),
    onFailure: reportError,
  });
  caches.set(filePose, cache);
  return cache;
}

/** The outlines of exactly this frame, under the corrected identities. None until they have been read. */
export function outlinesAt(frame: number): Outline[][] {
  const { recording, labels } = useRecording.getState();
  const { filePose, files } = recording ?? {};
  if (!filePose?.hasSegmentation || !files?.pose) return [];
  const inFile = (caches.get(filePose) ?? openCache(filePose, files.pose))(frame) ?? [];
  return inFile.map((_, animal) => inFile.at(fileAnimalAt(labels.corrections, animal, frame)) ?? []);
}
