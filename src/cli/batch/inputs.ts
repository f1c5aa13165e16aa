import { realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { mapLimited } from '../../project/files.ts';
import { comparable, isVideoName, pairFiles, poseStem } from '../../project/pairing.ts';
import { scanFolder } from '../../project/scan.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';

/** One recording of a batch. Paths are absolute. */
export interface Input {
  /** As the list names it. */
  path: string;
  /** Its place in the list, from 0. */
  position: number;
  /** Left out for a video with no pose file beside it. */
  pose?: string;
  /** Another input would get an output of the same name. */
  contested: boolean;
}

export interface Shard {
  /** From 1 to `count`. */
  number: number;
  count: number;
}

/** Equal for two poses whose outputs could have one name: "a_pairs_behavior.h5" belongs to "a" or to "a_pairs". */
export const nameKey = (pose: string): string => comparable(poseStem(basename(pose))).replace(/(_pairs)+$/, '');

/** Video name -> pose name. The listed videos need not be there: on a cluster, often only the poses are. */
async function pairsIn(directory: string, listed: string[]): Promise<Map<string | undefined, string | undefined>> {
  const folder = nodeFolder(directory);
  const list = async (path: string) => (await folder.list(path)).filter(({ kind }) => kind === 'file');
  const { videos, poses } = await scanFolder({ ...folder, list }).catch(() => ({ videos: [], poses: [] }));
  return new Map(pairFiles([...new Set([...videos, ...listed])], poses).map(({ video, pose }) => [video, pose]));
}

/** Video path -> pose path, reading each folder once. */
async function posesBeside(videos: readonly string[]): Promise<Map<string, string>> {
  const byDirectory = new Map<string, string[]>(videos.map((video) => [dirname(video), []]));
  for (const video of videos) byDirectory.get(dirname(video))?.push(basename(video));
  const found = new Map<string, string>();
  await mapLimited([...byDirectory], 8, async ([directory, names]) => {
    for (const [video, pose] of await pairsIn(directory, names))
      if (video && pose) found.set(join(directory, video), join(directory, pose));
  });
  return found;
}

/** The recordings that a list's paths stand for. One that is listed twice counts once. */
export async function inputsOf(paths: readonly string[]): Promise<Input[]> {
  const videos = paths.filter(isVideoName);
  const poses = await posesBeside(videos);
  const unpaired = videos.filter((video) => !poses.has(video));
  const targets = await Promise.all(unpaired.map((video) => realpath(video).catch(() => video)));
  const besideTargets = await posesBeside(targets.filter((target, i) => target !== unpaired[i]));
  unpaired.forEach((video, i) => {
    const pose = besideTargets.get(targets[i]);
    if (pose) poses.set(video, pose);
  });

  const distinct = new Map<string, Omit<Input, 'contested'>>();
  const uses = new Map<string, number>();
  paths.forEach((path, position) => {
    const pose = isVideoName(path) ? poses.get(path) : path;
    if (distinct.has(pose ?? path)) return;
    distinct.set(pose ?? path, { path, position, pose });
    if (pose) uses.set(nameKey(pose), (uses.get(nameKey(pose)) ?? 0) + 1);
  });
  return [...distinct.values()].map((input) => ({
    ...input,
    contested: input.pose !== undefined && uses.get(nameKey(input.pose)) !== 1,
  }));
}

/** Goes by the place in the list alone, so shards agree even if files come and go while they run. */
export function inShard<T extends Pick<Input, 'position'>>(inputs: readonly T[], { number, count }: Shard): T[] {
  return inputs.filter(({ position }) => position % count === number - 1);
}
