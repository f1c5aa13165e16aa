import { byName } from '../../core/collections.ts';
import type { Settings } from '../../formats/boutline/settings.ts';
import { agreement } from '../../formats/pose-videos.ts';
import { byPreference, comparable, pairFiles, type RecordingFiles } from '../pairing.ts';
import { directoryOf, withoutExtension } from '../paths.ts';
import type { Bundle, MediaFiles } from '../scan.ts';
import { fileNamePart } from '../../core/words.ts';

/** Tells poses apart: by file and, where that holds several videos, by video. */
export const poseKey = ({ pose, poseVideo }: Pick<RecordingFiles, 'pose' | 'poseVideo'>): string =>
  JSON.stringify([pose, poseVideo]);

/** The one item that scores highest, if any scores at all. */
export function onlyBest<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  const scores = items.map(score);
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return best > 0 && scores.indexOf(best) === scores.lastIndexOf(best) ? items[scores.indexOf(best)] : undefined;
}

/** Gives each video of a pose file to the video of its name, or else makes it a recording of its own. */
function spread(recordings: RecordingFiles[], { pose, videos }: Bundle): void {
  const stems = videos.map((name) => fileNamePart(withoutExtension(name.split(/[/\\]/).at(-1)!)));
  videos.forEach((poseVideo, index) => {
    const match = onlyBest(recordings, ({ video }) => (video ? agreement(poseVideo, video) : 0));
    if (match?.video && onlyBest(videos, (name) => agreement(name, match.video!)) === poseVideo) {
      if (!match.pose) Object.assign(match, { pose, poseVideo });
      return;
    }
    const isShared = stems.indexOf(stems[index]) !== stems.lastIndexOf(stems[index]);
    const id = directoryOf(pose) + stems[index] + (isShared ? ` (${index + 1})` : '');
    if (!recordings.some((other) => comparable(other.id) === comparable(id))) recordings.push({ id, pose, poseVideo });
  });
}

function pairByName({ videos, poses, bundles = [] }: MediaFiles): RecordingFiles[] {
  const recordings = pairFiles(videos, poses).filter(({ pose }) => !bundles.some((bundle) => bundle.pose === pose));
  for (const bundle of bundles.toSorted((a, b) => byPreference(a.pose, b.pose))) spread(recordings, bundle);
  return recordings;
}

/** The recordings whose files the user has named outright. */
function pinnedRecordings({ videos, poses }: MediaFiles, settings: Settings): RecordingFiles[] {
  return settings.recordings
    .filter(({ video }) => video !== undefined)
    .map(({ id, video, pose, poseVideo }) => ({
      id,
      video: videos.find((path) => path === video),
      pose: poses.find((path) => path === pose),
      poseVideo,
    }))
    .filter(({ video, pose }) => video ?? pose);
}

/** Pairs by name, then applies the user's choices of files and removals. */
export function listRecordings(media: MediaFiles, settings: Settings): RecordingFiles[] {
  const byId = new Map(settings.recordings.map((entry) => [entry.id, entry]));
  const pinned = pinnedRecordings(media, settings);
  const pinnedIds = new Set(pinned.map(({ id }) => id));
  const pinnedVideos = new Set(pinned.map(({ video }) => video));
  const pinnedPoses = new Set(pinned.map(poseKey));
  const others = pairByName(media).flatMap((found): RecordingFiles[] => {
    const video = pinnedVideos.has(found.video) ? undefined : found.video;
    const id = pinnedIds.has(found.id) ? video : found.id;
    if (id === undefined) return [];
    const entry = byId.get(id);
    if (entry?.pose !== undefined && entry.video === undefined)
      return [{ id, video, pose: entry.pose ?? undefined, poseVideo: entry.poseVideo }];
    return [pinnedPoses.has(poseKey(found)) ? { id, video } : { ...found, id, video }];
  });
  const inUse = new Set([...pinned, ...others.filter(({ video }) => video)].map(poseKey));
  return [...pinned, ...others.filter((files) => files.video ?? (files.pose && !inUse.has(poseKey(files))))]
    .filter(({ id }) => !byId.get(id)?.removed)
    .sort((a, b) => byName(a.id, b.id));
}
