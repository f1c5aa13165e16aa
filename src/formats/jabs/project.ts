import { entriesOf, isObject, type JsonObject, own, withKey } from '../json.ts';

// `jabs/project.json` is edited as parsed JSON, so that every key we do not know stays as it is.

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

/** Adds a behavior, with `settings` or else the project's defaults. One that is there already is left as it is. */
export function withBehavior(project: JsonObject, name: string, settings?: JsonObject): JsonObject {
  if (behaviorSettings(project, name)) return project;
  const defaults = { ...SETTINGS, ...(isObject(project.defaults) ? project.defaults : {}) };
  return {
    window_sizes: [5],
    selected_behavior: name,
    ...project,
    behavior: withKey(project.behavior, name, settings ?? defaults),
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

export function isExcludedFromTraining(project: JsonObject, videoName: string): boolean {
  return own(own(own(project.video_files, videoName), 'metadata'), 'exclude_from_training') === true;
}

/** With keys sorted at every depth, as JABS writes it. */
export function sortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sortedKeys);
  if (!isObject(value)) return value;
  const entries = entriesOf(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, inner]) => [key, sortedKeys(inner)]));
}
