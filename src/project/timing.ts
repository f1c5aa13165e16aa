import type { Behavior } from '../core/labels/behavior.ts';
import type { RecordingFacts } from '../formats/boutline/facts.ts';
import { type Settings, settingsOf } from '../formats/boutline/settings.ts';
import { versionInName } from '../formats/jabs/pose-name.ts';
import type { SaveContext } from './labels/label-files.ts';
import type { RecordingFiles } from './pairing.ts';
import { jabsVideoName } from './project.ts';

export const ASSUMED_FPS = 30;

/** Frames count as the pose file's do; the video's frame is `frame + offset`. */
export interface Timing {
  frames: number;
  fps: number;
  /** No file and no setting states a rate. */
  fpsAssumed: boolean;
  offset: number;
}

/** `givenFps` is the command line's --fps: it counts where the files state no rate. */
export function timingOf(id: string, { video, pose }: RecordingFacts, settings: Settings, givenFps?: number): Timing {
  const own = settingsOf(settings, id);
  const offset = video && pose ? (own.offset ?? 0) : 0;
  const fps = video?.fps ?? pose?.fps ?? givenFps ?? own.fps ?? settings.fps;
  const frames = Math.max(pose?.frames ?? 0, (video?.frames ?? 0) - offset);
  return { frames, fps: fps ?? ASSUMED_FPS, fpsAssumed: fps === undefined, offset };
}

/** How a video and its poses disagree, with both figures. */
export interface Mismatch {
  kind: 'length' | 'scale';
  message: string;
}

const count = (value: number) => Math.round(value).toLocaleString('en-US');

export function mismatchesOf({ video, pose }: RecordingFacts): Mismatch[] {
  if (!video || !pose) return [];
  const mismatches: Mismatch[] = [];
  if (video.frames !== pose.frames) {
    const message = `The video has ${count(video.frames)} frames, and the pose file has ${count(pose.frames)}.`;
    mismatches.push({ kind: 'length', message });
  }
  const picture = `The video is ${video.width} × ${video.height} pixels`;
  const { imageSize, extent } = pose;
  if (imageSize && (imageSize.width !== video.width || imageSize.height !== video.height)) {
    const message = `${picture}, and the poses were tracked at ${imageSize.width} × ${imageSize.height}.`;
    mismatches.push({ kind: 'scale', message });
  } else if (extent && !imageSize) {
    // Most pose files state no size. Points well outside the picture, or all in its top left quarter, give it away.
    const reach = Math.max(extent.right / video.width, extent.bottom / video.height);
    if (reach > 1.1 || reach < 0.52) {
      const message = `${picture}, and the poses reach ${count(extent.right)} × ${count(extent.bottom)}.`;
      mismatches.push({ kind: 'scale', message });
    }
  }
  return mismatches;
}

export function saveContext(files: RecordingFiles, facts: RecordingFacts, behaviors: readonly Behavior[]): SaveContext {
  const names = versionInName(files.pose ?? '') === undefined ? undefined : facts.pose?.animals;
  return {
    videoName: jabsVideoName(files),
    frames: facts.pose?.frames ?? facts.video?.frames ?? 0,
    gaps: facts.pose?.gaps ?? [],
    ...(names?.some((name, animal) => name !== String(animal)) && { externalIds: names }),
    pointBehaviors: behaviors.filter(({ kind }) => kind === 'point').map(({ name }) => name),
  };
}
