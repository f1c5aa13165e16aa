import type { Landmark } from '../../core/pose/pose.ts';
import { type RecordingSettings, type Settings, settingsOf } from '../../formats/boutline/settings.ts';
import type { ProjectIndex } from '../project.ts';
import { fitsSkeleton, type Skeleton } from './pose-setup.ts';

/** Settings to set, as plain data. A key whose value is undefined is taken away. */
export interface SetupChange {
  project?: Pick<Settings, 'fps' | 'skeletons'>;
  recordings?: RecordingSettings[];
}

export function applyChange(settings: Settings, { project, recordings = [] }: SetupChange): Settings {
  const entries = new Map(settings.recordings.map((entry) => [entry.id, entry]));
  for (const update of recordings) {
    const entry = { ...entries.get(update.id), ...update };
    if (Object.values(entry).filter((value) => value !== undefined).length > 1) entries.set(update.id, entry);
    else entries.delete(update.id);
  }
  return { ...settings, ...project, recordings: [...entries.values()] };
}

function valuesBefore<T extends Record<string, unknown>>(before: Record<string, unknown>, update: T): T {
  return Object.fromEntries(Object.keys(update).map((key) => [key, before[key]])) as T;
}

/** The change that takes `change` back, and leaves everything else as it is by then. */
export function inverseOf(settings: Settings, { project = {}, recordings = [] }: SetupChange): SetupChange {
  return {
    project: valuesBefore(settings, project),
    recordings: recordings.map((update) => valuesBefore(settingsOf(settings, update.id), update)),
  };
}

export const idsWithPoses = ({ recordings }: Pick<ProjectIndex, 'recordings'>): string[] =>
  recordings.filter(({ pose }) => pose).map(({ id }) => id);

/** The rate of all recordings whose files state none, in place of the rates that single ones were given. */
export function rateForAll(settings: Settings, fps: number | undefined): SetupChange {
  const own = settings.recordings.filter((entry) => entry.fps !== undefined);
  return { project: { fps }, recordings: own.map(({ id }) => ({ id, fps: undefined })) };
}

export const scaleFor = (ids: readonly string[], cmPerPixel: number | undefined): SetupChange => ({
  recordings: ids.map((id) => ({ id, cmPerPixel })),
});

/** Puts landmarks in place of those of the same names, and takes away the user's that are named in `drop`. */
export function landmarksFor(
  settings: Settings,
  ids: readonly string[],
  put: readonly Landmark[],
  drop: readonly string[] = [],
): SetupChange {
  const recordings = ids.map((id) => {
    const byName = new Map(settingsOf(settings, id).landmarks?.map((landmark) => [landmark.name, landmark]));
    for (const name of drop) byName.delete(name);
    for (const landmark of put) byName.set(landmark.name, landmark);
    return { id, landmarks: byName.size > 0 ? [...byName.values()] : undefined };
  });
  return { recordings };
}

/** Without edges, poses with these keypoints go back to their file's lines. */
export function skeletonFor(settings: Settings, keypoints: string[], edges?: Skeleton['edges']): SetupChange {
  const skeletons = (settings.skeletons ?? []).filter((skeleton) => !fitsSkeleton(skeleton, keypoints));
  if (edges) skeletons.push({ keypoints, edges });
  return { project: { skeletons: skeletons.length > 0 ? skeletons : undefined } };
}

export const namedEdges = (keypoints: readonly string[], edges: readonly [number, number][]): Skeleton['edges'] =>
  edges.map(([from, to]) => [keypoints[from], keypoints[to]]);
