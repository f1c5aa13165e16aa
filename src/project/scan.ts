import { beginStep, type Job } from '../core/job.ts';
import { listPoseVideos, sniffPoseFormat } from '../formats/registry.ts';
import type { Folder } from '../storage/folder.ts';
import { listFiles, mapLimited, withSource } from './files.ts';
import { comparable, isNamedAsPose, isVideoName, mayBePose, pairFiles, poseStem } from './pairing.ts';
import { baseName, withoutExtension } from './paths.ts';

export interface MediaFiles {
  videos: string[];
  poses: string[];
  /** The pose files that no video is named after and that hold several videos. */
  bundles?: Bundle[];
}

export interface Bundle {
  pose: string;
  /** As the file names them. */
  videos: string[];
}

const OWN_FOLDERS = new Set(['jabs', 'boutline', 'rotta']);
/** DeepLabCut's working folders, which hold tables that look like poses. */
const TRACKER_FOLDERS = /^(labeled-data|training-datasets|dlc-models.*|evaluation-results.*|node_modules|__MACOSX)$/;

/** Finds videos and pose files, going by names wherever they are enough: projects live on slow network drives. */
export async function scanFolder(folder: Folder, job: Job = {}): Promise<MediaFiles> {
  const files = await listFiles(folder, '', (path) => {
    job.signal?.throwIfAborted();
    return OWN_FOLDERS.has(baseName(path)) || TRACKER_FOLDERS.test(baseName(path));
  });
  const videos = files.filter(isVideoName);
  const candidates = files.filter(mayBePose);

  const videoStems = new Set(videos.map((path) => comparable(withoutExtension(path))));
  const rivals = new Map<string, number>();
  for (const stem of candidates.map((path) => comparable(poseStem(path))))
    rivals.set(stem, 1 + (rivals.get(stem) ?? 0));
  const isOnlyMatch = (path: string) => {
    const stem = comparable(poseStem(path));
    return videoStems.has(stem) && rivals.get(stem) === 1;
  };

  let seen = 0;
  const verdicts = await mapLimited(candidates, 16, async (path) => {
    const fraction = seen++ / candidates.length;
    if (isNamedAsPose(path) || isOnlyMatch(path)) return true;
    beginStep(job, fraction, 'Looking for pose files');
    // A file that cannot even be sniffed stays in, so that the user hears what is wrong with it.
    return withSource(folder, path, sniffPoseFormat).then(Boolean, () => true);
  });
  const poses = candidates.filter((_, i) => verdicts[i]);
  const bundles = await findBundles(folder, videos, poses);
  return { videos, poses, ...(bundles.length > 0 && { bundles }) };
}

/** The videos in a SLEAP file that holds several. What is wrong with a file is told when its poses are read. */
export function videosIn(folder: Folder, pose: string): Promise<string[]> {
  return /\.slp$/i.test(pose) ? withSource(folder, pose, listPoseVideos).catch(() => []) : Promise.resolve([]);
}

async function findBundles(folder: Folder, videos: string[], poses: string[]): Promise<Bundle[]> {
  const unnamed = poses.filter((path) => /\.slp$/i.test(path) && !isVideoName(poseStem(path)));
  if (unnamed.length === 0) return [];
  const paired = new Set(pairFiles(videos, poses).map(({ video, pose }) => video && pose));
  const loose = unnamed.filter((path) => !paired.has(path));
  const found = await mapLimited(loose, 4, async (pose) => ({ pose, videos: await videosIn(folder, pose) }));
  return found.filter((bundle) => bundle.videos.length > 1);
}
