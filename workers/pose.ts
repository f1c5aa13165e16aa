import { serve, whenGone } from '../src/app/session/life-lock.ts';
import type { NetworkTask } from '../src/core/heatmaps/network.ts';
import type { DeviceChoice, NetworkSource } from '../src/formats/onnx/heatmap-network.ts';
import { receiveFrames, stopped } from '../src/media/frames-relay.ts';
import type { FrameReader } from '../src/media/frames.ts';
import type { PoseEvent } from '../src/project/pose-inference/events.ts';
import {
  describeNetwork,
  type PoseSetup,
  trackInProject,
  type TrackingRequest,
  tryFrame,
  unfinishedVideos,
} from '../src/project/pose-inference/in-project.ts';
import { loadNetwork } from '../src/project/pose-inference/network.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';
import type { BrowserFolderRef } from '../src/storage/folder.ts';
import type { DecodingOrder } from './pose-frames.ts';

function workerFrames(ref: BrowserFolderRef, video: string): FrameReader {
  return (track, choice) =>
    receiveFrames((hear) => {
      const worker = new Worker(new URL('./pose-frames.ts', import.meta.url), { type: 'module' });
      worker.onmessage = ({ data }) =>
        'lock' in data ? whenGone(Promise.resolve(data.lock), () => hear(stopped('it was ended'))) : hear(data);
      worker.onerror = (event) => {
        event.preventDefault();
        hear(stopped(event.message ?? 'it did not load'));
      };
      worker.postMessage({ ref, video, known: track.packetList, choice } satisfies DecodingOrder);
      return { onTaken: () => worker.postMessage('taken'), end: () => worker.terminate() };
    });
}

const running = new Set<AbortController>();

const api = {
  async describe(
    from: NetworkSource | { ref: BrowserFolderRef; network: string },
    device: DeviceChoice,
    tasks?: NetworkTask[],
  ) {
    const source = 'ref' in from ? await loadNetwork(openBrowserFolder(from.ref), from.network) : from;
    return describeNetwork(source, { device, tasks });
  },

  tryFrame: (ref: BrowserFolderRef, request: PoseSetup & { video: string; frame: number }) =>
    tryFrame(openBrowserFolder(ref), request),

  /** After a GpuError the checkpoint is saved, and this worker is of no more use: go on in a new one, on the CPU. */
  async track(ref: BrowserFolderRef, request: TrackingRequest, onEvent: (event: PoseEvent) => void) {
    const controller = new AbortController();
    running.add(controller);
    const means = { signal: controller.signal, frames: workerFrames(ref, request.video), onEvent };
    return trackInProject(openBrowserFolder(ref), request, means).finally(() => running.delete(controller));
  },

  /** `track` saves its checkpoint, and then rejects. */
  cancel: () => running.forEach((controller) => controller.abort()),

  unfinished: (ref: BrowserFolderRef, videos: string[], setup: Omit<PoseSetup, 'device'>) =>
    unfinishedVideos(openBrowserFolder(ref), videos, setup),
};

export type PoseWorker = typeof api;

serve(api);
