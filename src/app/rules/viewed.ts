import type { Pose } from '../../core/pose/pose.ts';
import { totalFrames } from '../../core/tracks/interval.ts';
import { boutsOf, type Track } from '../../core/tracks/track.ts';
import { plural } from '../../core/words.ts';
import { learningSettings } from '../../formats/boutline/models-settings.ts';
import type { Viewed } from '../../project/rules/preview.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { ASSUMED_FPS } from '../../project/timing.ts';

// A pose is a new object whenever it is read again or its identities are swapped.
const poseNumbers = new WeakMap<Pose, number>();
let poses = 0;

function numberOf(pose: Pose): number {
  if (!poseNumbers.has(pose)) poseNumbers.set(pose, ++poses);
  return poseNumbers.get(pose)!;
}

export const useFps = (): number => useRecording((state) => state.recording?.fps ?? ASSUMED_FPS);

/** The recording on screen as the tasks of rules take it. Its `stamp` is empty while it has no poses. */
export function useViewed(): Viewed {
  const recording = useRecording((state) => state.id ?? '');
  const pose = useRecording((state) => state.pose);
  const fps = useFps();
  const { anatomy } = learningSettings(useProject((state) => state.index.settings));
  return { recording, stamp: pose ? JSON.stringify([numberOf(pose), fps, anatomy]) : '' };
}

/** "12 bouts, 31.5 s" */
export function boutsText(track: Track, fps: number): string {
  const bouts = boutsOf(track);
  return `${plural(bouts.length, 'bout')}, ${(totalFrames(bouts) / fps).toFixed(1)} s`;
}
