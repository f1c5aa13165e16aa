import { InputError } from '../../../core/errors.ts';
import type { Pose } from '../../../core/pose/pose.ts';
import { cutPose, type Framing, framingOf } from '../../../core/review/framing.ts';
import { ByteCache } from '../../../project/learning/byte-cache.ts';
import { poseSetupOf, withSetup } from '../../../project/setup/pose-setup.ts';
import { drawSkeleton } from '../../player/draw-pose.ts';
import { currentSession, useProject } from '../../state/project.ts';
import { useRecording } from '../../state/recording.ts';
import { prepareCanvas } from '../../ui/live.ts';
import { theme } from '../../ui/theme.ts';

export interface Moment {
  recording: string;
  animal: number;
  frame: number;
  fps: number;
}

/** A moment's frames, counted from 0. */
export interface SkeletonLoop {
  pose: Pose;
  animal: number;
  framing?: Framing;
}

export const LOOP_SIZE = { width: 176, height: 144 };

const REACH_SECONDS = 0.6;
const LIMIT_BYTES = 128 << 20;
/** A framing leaves room for a picture's surroundings, which a skeleton has none of. */
const CLOSER = 1.6;
const AS_IT_IS = { scale: [1, 1], shift: [0, 0] } as const;

const bytesOf = ({ animals }: Pose) => animals.reduce((sum, { coordinates }) => sum + 1.5 * coordinates.byteLength, 0);

async function readPose(id: string): Promise<Pose> {
  const { reader, ref } = currentSession();
  const files = useProject.getState().index.recordings.find((recording) => recording.id === id);
  const path = files?.pose;
  if (!files || !path) throw new InputError(`“${id}” no longer has a pose file.`);
  return (await reader.call((api) => api.pose(ref, { ...files, pose: path }))).pose;
}

/** Cuts loops from pose files, and keeps the last few files, since a pointer crosses many recordings' points. */
export function loopCutter(): (moment: Moment) => Promise<SkeletonLoop> {
  const poses = new ByteCache<Pose>(LIMIT_BYTES, bytesOf);
  return async ({ recording: id, animal, frame, fps }) => {
    const { labels, disk } = currentSession();
    const open = useRecording.getState().id === id ? useRecording.getState().recording?.filePose : undefined;
    const [whole, { corrections }] = await Promise.all([
      open ?? poses.get(id, () => readPose(id)),
      labels.get(id) ?? disk.peek(id),
    ]);
    const reach = Math.ceil(REACH_SECONDS * fps);
    const span = { start: Math.max(0, frame - reach), end: frame + reach };
    const pose = cutPose(
      withSetup(whole, poseSetupOf(useProject.getState().index.settings, id)),
      span,
      corrections,
      AS_IT_IS,
    );
    return { pose, animal, framing: framingOf(pose, [animal], { start: 0, end: pose.frames }, fps) };
  };
}

export function drawLoop(canvas: HTMLCanvasElement, { pose, animal, framing }: SkeletonLoop, frame: number): void {
  const { width, height } = LOOP_SIZE;
  const context = prepareCanvas(canvas, LOOP_SIZE);
  context.fillStyle = theme.stage;
  context.fillRect(0, 0, width, height);
  if (!framing) return;
  const scale = (CLOSER * height) / (framing.side || 1);
  const project = (x: number, y: number): [number, number] => [
    width / 2 + (x - framing.x[frame]) * scale,
    height / 2 + (y - framing.y[frame]) * scale,
  ];
  const overlay = { context, project, pose, frame };
  pose.animals.forEach((other, i) => i !== animal && drawSkeleton(overlay, other, false));
  drawSkeleton(overlay, pose.animals[animal], true);
  context.fillStyle = theme.muted;
  context.fillRect(0, height - 2, (width * (frame + 1)) / pose.frames, 2);
  canvas.dataset.frame = String(frame);
}
