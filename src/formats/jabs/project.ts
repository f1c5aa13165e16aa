import { entriesOf, isObject, type JsonObject, own, withKey } from '../json.ts';
import { BACKGROUND_CLASS } from './training-export.ts';

// `jabs/project.json` is edited as parsed JSON, so that every key we do not know stays as it is.

/** The release of JABS whose layout we write. */
const LAYOUT_VERSION = '0.46.2';

/** JABS does not fill in missing settings, so a new behavior needs all of them. */
const SETTINGS = {
  balance_labels: false,
  cm_units: 0,
  fft: true,
  segmentation: false,
  social: false,
  static_objects: { corners: false, food_hopper: false, lixit: false },
  symmetric_behavior: false,
  window: true,
  window_size: 5,
};

export function behaviorNames(project: JsonObject): string[] {
  return entriesOf(project.behavior).map(([name]) => name);
}

export function selectedBehavior(project: JsonObject): string | undefined {
  return typeof project.selected_behavior === 'string' ? project.selected_behavior : undefined;
}

export function behaviorSettings(project: JsonObject, name: string): JsonObject | undefined {
  const settings = own(project.behavior, name);
  return isObject(settings) ? settings : undefined;
}

/** In a multi-class project no two behaviors share a frame, and "None" marks the frames that have none of them. */
export const isMulticlass = (project: JsonObject): boolean => own(project.settings, 'classifier_mode') === 'multiclass';

function completed(settings: unknown, defaults: JsonObject): JsonObject {
  const joined = (a: unknown, b: unknown) => Object.fromEntries([...entriesOf(a), ...entriesOf(b)]);
  const objects = joined(defaults.static_objects, own(settings, 'static_objects'));
  return { ...joined(defaults, settings), static_objects: objects };
}

export const defaultsOf = (project: JsonObject): JsonObject => completed(project.defaults, SETTINGS);

export function withWindowSizes(project: JsonObject, sizes: readonly unknown[]): JsonObject {
  const offered: unknown[] = Array.isArray(project.window_sizes) ? project.window_sizes : [SETTINGS.window_size];
  const added = new Set(sizes.filter((size) => Number.isInteger(size) && !offered.includes(size)));
  const all = added.size > 0 ? [...offered, ...added].sort((a, b) => Number(a) - Number(b)) : offered;
  return { ...project, window_sizes: all };
}

/** Adds a behavior, with the project's defaults for what `settings` lacks. One that is there is left as it is. */
export function withBehavior(project: JsonObject, name: string, settings?: JsonObject): JsonObject {
  if (behaviorSettings(project, name) || (isMulticlass(project) && name === BACKGROUND_CLASS)) return project;
  const complete = completed(settings, defaultsOf(project));
  return {
    version: LAYOUT_VERSION,
    selected_behavior: name,
    ...withWindowSizes(project, [complete.window_size]),
    behavior: withKey(project.behavior, name, complete),
  };
}

export function withoutBehavior(project: JsonObject, name: string, successor?: string): JsonObject {
  if (!behaviorSettings(project, name)) return project;
  const next = { ...project, behavior: withKey(project.behavior, name, undefined) };
  if (project.selected_behavior !== name) return next;
  return withKey(next, 'selected_behavior', successor ?? behaviorNames(next).at(0));
}

/** Versions of JABS up to 0.43 need each video's number of animals to load its predictions. */
export function withIdentityCount(project: JsonObject, videoName: string, identities: number): JsonObject {
  const video = own(project.video_files, videoName);
  if (own(video, 'identities') === identities) return project;
  return { ...project, video_files: withKey(project.video_files, videoName, withKey(video, 'identities', identities)) };
}

export function hasIdentityCount(project: JsonObject, videoName: string): boolean {
  return typeof own(own(project.video_files, videoName), 'identities') === 'number';
}

/** What the project file records of a pose file. */
export interface PoseTraits {
  identities: number;
  hasScale: boolean;
  social: boolean;
  segmentation: boolean;
  staticObjects: string[];
}

/** A default is on only if every pose file allows it. Unless `isWhole`, the stored ones speak for the other files. */
export function withPoseTraits(project: JsonObject, byVideo: ReadonlyMap<string, PoseTraits>, isWhole: boolean) {
  const stored = defaultsOf(project);
  const allow = (before: unknown, has: (traits: PoseTraits) => boolean) =>
    (isWhole || Boolean(before)) && [...byVideo.values()].every(has);
  const objects = Object.keys(SETTINGS.static_objects).map((name): [string, boolean] => [
    name,
    allow(own(stored.static_objects, name), ({ staticObjects }) => staticObjects.includes(name)),
  ]);
  const allowed = {
    cm_units: Number(allow(stored.cm_units, ({ hasScale }) => hasScale)),
    social: allow(stored.social, ({ social }) => social),
    segmentation: allow(stored.segmentation, ({ segmentation }) => segmentation),
    static_objects: Object.fromEntries(objects),
  };
  let next: JsonObject = { version: LAYOUT_VERSION, ...project, defaults: completed(allowed, stored) };
  for (const [video, { identities }] of byVideo) next = withIdentityCount(next, video, identities);
  return next;
}

export function videoMetadata(project: JsonObject, videoName: string): JsonObject | undefined {
  const metadata = own(own(project.video_files, videoName), 'metadata');
  return isObject(metadata) ? metadata : undefined;
}

export function withVideoMetadata(project: JsonObject, videoName: string, added: JsonObject): JsonObject {
  const video = withKey(own(project.video_files, videoName), 'metadata', {
    ...videoMetadata(project, videoName),
    ...added,
  });
  return { ...project, video_files: withKey(project.video_files, videoName, video) };
}

export function withExclusion(project: JsonObject, videoName: string, excluded: boolean): JsonObject {
  if (isExcludedFromTraining(project, videoName) === excluded) return project;
  return withVideoMetadata(project, videoName, { exclude_from_training: excluded });
}

export function isExcludedFromTraining(project: JsonObject, videoName: string): boolean {
  return videoMetadata(project, videoName)?.exclude_from_training === true;
}

/** With keys sorted at every depth, as JABS writes it. */
export function sortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sortedKeys);
  if (!isObject(value)) return value;
  const entries = entriesOf(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, inner]) => [key, sortedKeys(inner)]));
}
