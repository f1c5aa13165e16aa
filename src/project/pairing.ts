import { groupBy, byName } from '../core/collections.ts';
import { baseName, directoryOf, withoutExtension } from './paths.ts';

/** A video, a pose file, or both. */
export interface RecordingFiles {
  /** The relative path without its extension (and, with no video, without the tracker's suffix). */
  id: string;
  video?: string;
  pose?: string;
  /** Which of its videos, for a pose file that holds several. */
  poseVideo?: string;
}

/** In order of preference, for two videos with one stem in one folder. */
const VIDEO_EXTENSIONS = [
  'mp4',
  'avi',
  'mov',
  'mkv',
  'webm',
  'm4v',
  'wmv',
  'mpg',
  'mpeg',
  'mts',
  'm2ts',
  'ts',
  'ogv',
  'flv',
];
const POSE_EXTENSIONS = ['h5', 'hdf5', 'slp', 'nwb', 'parquet', 'csv', 'csv.gz', 'tsv'];
const TRACKER_SUFFIX = /(_pose_est_v\d+|(?<=.)_?(DLC|DeepCut)(_|(?=[a-z]{3})).*|(\.(predictions|analysis|pkg))+)$/;
const NEVER_A_POSE = /(_behavior\.h5|_training_\d+_\d+\.h5|^features\.h5|^CollectedData_.*)$/i;

const extensionOf = (path: string) => path.slice(withoutExtension(path).length + 1).toLowerCase();

export const isVideoName = (path: string): boolean => VIDEO_EXTENSIONS.includes(extensionOf(path));

export function mayBePose(path: string): boolean {
  return POSE_EXTENSIONS.includes(extensionOf(path)) && !NEVER_A_POSE.test(baseName(path));
}

/** The path without its extension and without what the tracker added to the video's name. */
export function poseStem(path: string): string {
  return directoryOf(path) + (baseName(withoutExtension(path)).replace(TRACKER_SUFFIX, '') || baseName(path));
}

/** Whether the name alone shows that a tracker wrote the file. */
export function isNamedAsPose(path: string): boolean {
  return extensionOf(path) === 'slp' || poseStem(path) !== withoutExtension(path);
}

/** Names compare without case, and alike whether accents are composed (Linux, Windows) or not (macOS). */
export const comparable = (name: string): string => name.normalize('NFC').toLowerCase();

/** The best of several pose files for one recording comes first. */
export function byPreference(a: string, b: string): number {
  const version = (path: string) => Number(/_pose_est_v(\d+)\./.exec(path)?.[1] ?? 0);
  const filtered = (path: string) => Number(/_filtered\./.test(path));
  const format = (path: string) => POSE_EXTENSIONS.indexOf(extensionOf(path));
  return version(b) - version(a) || filtered(b) - filtered(a) || format(a) - format(b) || byName(b, a);
}

function videoRecordings(videos: readonly string[]): RecordingFiles[] {
  const rank = (path: string) => VIDEO_EXTENSIONS.indexOf(extensionOf(path));
  const taken = new Set<string>();
  return videos
    .toSorted((a, b) => rank(a) - rank(b) || byName(a, b))
    .map((video) => {
      const id = taken.has(comparable(withoutExtension(video))) ? video : withoutExtension(video);
      taken.add(comparable(id));
      return { id, video };
    });
}

const POSE_WORDS = /([ ._-](track(s|ed|ing)?|poses?|preds?|predictions|filtered|keypoints|proofread|dlc|sleap))+$/;

/**
 * Whether a pose file's stem is a video's name after some prefix, or before a word such as "tracked". Any other
 * ending may name another recording: "cage_2" is not "cage".
 */
function mentions(stem: string, name: string): boolean {
  return [stem, stem.replace(POSE_WORDS, '')].some(
    (text) => text.endsWith(name) && !/[\p{L}\p{N}]$/u.test(text.slice(0, -name.length)),
  );
}

/** Pairs by name: the same stem in the same folder, else in a folder without videos, else with a prefix. */
export function pairFiles(videoPaths: readonly string[], posePaths: readonly string[]): RecordingFiles[] {
  // DeepLabCut draws its poses on a copy of the video, which is not another recording.
  const recordings = videoRecordings(videoPaths.filter((path) => !/(DLC|DeepCut).*_(labeled|full)\.\w+$/.test(path)));
  const loose = groupBy(posePaths.toSorted(byPreference), (path) => comparable(poseStem(path)));
  const nameOf = ({ video = '' }: RecordingFiles) => comparable(baseName(withoutExtension(video)));
  const claim = (recording: RecordingFiles, stem: string) => {
    recording.pose = loose.get(stem)?.[0];
    loose.delete(stem);
  };
  for (const recording of recordings) claim(recording, comparable(recording.id));
  for (const recording of recordings) if (!recording.pose) claim(recording, comparable(recording.video ?? ''));

  // From here on a pair is made only when neither side has another candidate: a wrong pose is worse than none.
  const videoFolders = new Set(recordings.map(({ id }) => comparable(directoryOf(id))));
  const isApart = (stem: string) => !videoFolders.has(directoryOf(stem));
  const rules = [
    (stem: string, recording: RecordingFiles) => isApart(stem) && baseName(stem) === nameOf(recording),
    (stem: string, recording: RecordingFiles) =>
      directoryOf(stem) === comparable(directoryOf(recording.id)) && mentions(baseName(stem), nameOf(recording)),
    (stem: string, recording: RecordingFiles) => isApart(stem) && mentions(baseName(stem), nameOf(recording)),
  ];
  for (const fits of rules) {
    const waiting = recordings.filter(({ pose }) => !pose);
    const matches = [...loose.keys()].flatMap((stem) => {
      const fitting = waiting.filter((recording) => fits(stem, recording));
      const longest = Math.max(...fitting.map((recording) => nameOf(recording).length));
      const best = fitting.filter((recording) => nameOf(recording).length === longest);
      return best.length === 1 ? [{ stem, recording: best[0] }] : [];
    });
    for (const [only, ...rivals] of groupBy(matches, ({ recording }) => recording.id).values()) {
      if (rivals.length === 0) claim(only.recording, only.stem);
    }
  }
  const poseOnly = [...loose.values()].map(([pose]) => ({ id: poseStem(pose), pose }));
  return [...recordings, ...poseOnly].sort((a, b) => byName(a.id, b.id));
}
