import type { Interval } from '../../core/tracks/interval.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { versionInName } from '../../formats/jabs/pose-name.ts';
import { comparable } from '../pairing.ts';
import { findRecording, type ProjectIndex } from '../project.ts';

/** Frames of a recording, counted as its pose file does. */
export interface Clip extends Interval {
  recording: string;
  /** The only subject to draw. */
  only?: Subject;
}

/** With the paths of its files, inside the folder that clips go to. */
export interface NamedClip extends Clip {
  video: string;
  pose?: string;
}

/** The part of `range` that has pictures; it may be empty. */
export function withinVideo({ start, end }: Interval, videoFrames: number, offset: number): Interval {
  return { start: Math.max(start, -offset), end: Math.min(end, videoFrames - offset) };
}

/** `name`, or the first of `name-2`, `name-3`, … that is not in `taken`, which holds `comparable` names. */
export function takeName(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(comparable(free)); count++) free = `${name}-${count}`;
  taken.add(comparable(free));
  return free;
}

/** Each is named for its recording and first frame, so that a folder of clips opens as a project. */
export function nameClips<T extends Clip>(
  project: ProjectIndex,
  clips: readonly T[],
  withPoses: boolean,
  taken = new Set<string>(),
): (T & NamedClip)[] {
  return clips.map((clip) => {
    const name = takeName(`${clip.recording}_${clip.start}`, taken);
    const pose = withPoses ? findRecording(project, clip.recording).pose : undefined;
    const version = versionInName(pose ?? '');
    const ending = version === undefined ? '.csv' : `_pose_est_v${version}.h5`;
    return { ...clip, video: `${name}.mp4`, pose: pose && name + ending };
  });
}
