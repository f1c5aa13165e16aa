import { useQuery } from '@tanstack/react-query';
import { useCallback } from 'react';
import type { FoundPose } from '../../core/heatmaps/found-pose.ts';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { plural } from '../../core/words.ts';
import { videoFrameOf } from '../player/transport.ts';
import { usePlayback } from '../state/playback.ts';
import { currentSession } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import type { Setup } from './choices.ts';
import { poseWorker } from './client.ts';
import { isSure, keypointsOf, poseSketch } from './sketch.ts';
import { useSketch } from './Viewer.tsx';

// One at a time, so that frames that were scrubbed past drop out before the network sees them.
let turn: Promise<unknown> = Promise.resolve();

function tryFrame(video: string, frame: number, setup: Setup, signal: AbortSignal): Promise<FoundPose[]> {
  const found = turn.then(async () => {
    signal.throwIfAborted();
    return (await poseWorker.call((api) => api.tryFrame(currentSession().ref, { video, frame, ...setup }))).poses;
  });
  turn = found.catch(() => undefined);
  return found;
}

function verdict(poses: FoundPose[], { task, keypoints }: NetworkCard): string {
  const sure = poses.flatMap(keypointsOf).filter(isSure);
  if (sure.length === 0) return 'no animal found';
  const confidence = sure.reduce((sum, point) => sum + point[2], 0) / sure.length;
  const points = `${sure.length} of ${poses.length * keypoints.length} points`;
  return task === 'multi'
    ? `${plural(poses.length, 'animal')}, ${points}`
    : `${points}, confidence ${confidence.toFixed(2)}`;
}

/** Runs the network on the frame in view, and again when the frame or an option changes. Nothing is saved. */
export function Trial({ setup, card }: { setup: Setup; card: NetworkCard }) {
  const recording = useRecording((state) => state.recording);
  const frame = usePlayback((state) =>
    recording && !state.playing ? videoFrameOf(recording, state.frame) : undefined,
  );
  const { id, video } = recording?.files ?? {};
  const { data: poses, error } = useQuery({
    queryKey: ['pose', 'trial', video, frame, setup],
    queryFn: ({ signal }) => tryFrame(video!, frame!, setup, signal),
    enabled: frame !== undefined,
    gcTime: 0,
  });
  useSketch(
    useCallback(
      (shown, at) => (shown === id && at === frame && poses ? poseSketch(poses, card) : {}),
      [id, frame, poses, card],
    ),
  );
  const text = poses ? `Frame ${frame}: ${verdict(poses, card)}` : `Looking at frame ${frame}…`;
  return (
    <p className={error ? 'problem' : 'muted digits'} role="status" aria-label="Trial">
      {error?.message ?? (frame === undefined ? 'Stop on a frame to try it.' : text)}
    </p>
  );
}
