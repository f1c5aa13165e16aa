import { withFile } from '../../storage/file-source.node.ts';
import { fileError, InputError } from '../../core/errors.ts';
import type { Landmark } from '../../core/pose/pose.ts';
import { readDeepLabCutSkeleton } from '../../formats/deeplabcut/config.ts';
import { readFacts } from '../../project/facts.ts';
import { comparable } from '../../project/pairing.ts';
import { baseName } from '../../project/paths.ts';
import { findRecording, type Project } from '../../project/project.ts';
import { idsWithPoses, landmarksFor, namedEdges, rateForAll, scaleFor } from '../../project/setup/change.ts';
import { type SetupChange, skeletonFor } from '../../project/setup/change.ts';
import { type Plan, planPair, planReconnect } from '../../project/setup/pairs.ts';
import { UsageError } from '../command.ts';
import { namedRecording } from './named-recording.ts';

export interface SetupFlags {
  pair?: [string, string][];
  reconnect?: [string, string][];
  recording?: string[];
  fps?: number;
  scale?: number;
  /** The scale that the line gives. */
  length?: number;
  landmark?: Landmark[];
  outline?: Landmark[];
  edge?: [string, string][];
  skeleton?: string;
  tags?: string;
  keyColumn?: string;
  partial?: boolean;
  clear?: string[];
  dryRun?: boolean;
}

/** Takes a change into the project, so that the next step sees it. */
export type Apply = (change: SetupChange, notes?: string[]) => void;

function poseCalled({ media }: Project, name: string): string {
  const wanted = comparable(name.replaceAll('\\', '/'));
  const whole = media.poses.filter((path) => comparable(path) === wanted);
  const found = whole.length > 0 ? whole : media.poses.filter((path) => comparable(baseName(path)) === wanted);
  if (found.length > 1) throw new InputError(`“${name}” could be ${found.join(' or ')}. Give one of those.`);
  return found[0] ?? name;
}

export async function correctPairs(project: Project, flags: SetupFlags, apply: Apply): Promise<void> {
  const take = ({ change, notes }: Plan) => apply(change, notes);
  for (const [name, poses] of flags.pair ?? []) {
    const { video } = namedRecording(project, name);
    if (!video) throw fileError(name, 'it is not a video. Give --pair the video first, then its pose file.');
    const [pose, poseVideo] = poses.split('::');
    const choice = pose === '' || pose === 'none' ? null : { pose: poseCalled(project, pose), poseVideo };
    take(await planPair(project, { video, choice }));
  }
  for (const [labels, name] of flags.reconnect ?? [])
    take(await planReconnect(project, { labels, recording: namedRecording(project, name).id }));
}

async function keypointSets(project: Project, ids: readonly string[]): Promise<string[][]> {
  const sets = new Map<string, string[]>();
  for (const id of ids) {
    const { pose } = await readFacts(project.folder, findRecording(project, id));
    if (pose) sets.set(JSON.stringify(pose.keypoints.toSorted()), pose.keypoints);
  }
  return [...sets.values()];
}

async function setSkeletons(project: Project, ids: string[], flags: SetupFlags, apply: Apply): Promise<void> {
  const { edge = [], skeleton, clear } = flags;
  const isWanted = edge.length > 0 || skeleton !== undefined;
  if (!isWanted && !clear?.includes('skeleton')) return;
  const sets = await keypointSets(project, ids);
  let fitting = 0;
  for (const keypoints of sets) {
    if (clear?.includes('skeleton')) apply(skeletonFor(project.settings, keypoints));
    if (!edge.flat().every((name) => keypoints.includes(name))) continue;
    const read = skeleton ? await withFile(skeleton, (source) => readDeepLabCutSkeleton(source, keypoints)) : [];
    const edges = [...namedEdges(keypoints, read), ...edge];
    if (edges.length === 0) continue;
    apply(skeletonFor(project.settings, keypoints, edges));
    fitting++;
  }
  if (isWanted && fitting === 0) {
    const known = sets.map((keypoints) => keypoints.join(', ')).join('; ') || 'none';
    throw new InputError(`${skeleton ?? '--edge'}: the lines do not join keypoints of the poses, which are: ${known}.`);
  }
}

export async function setValues(project: Project, flags: SetupFlags, apply: Apply): Promise<void> {
  const { fps, scale, length, landmark = [], outline = [], clear = [] } = flags;
  if (scale && length) throw new UsageError('Give --scale or --length, not both.');
  const chosen = flags.recording?.map((name) => namedRecording(project, name).id);
  const ids = chosen ?? idsWithPoses(project);
  const all = chosen ?? project.recordings.map(({ id }) => id);
  if (fps || clear.includes('fps'))
    apply(chosen ? { recordings: chosen.map((id) => ({ id, fps })) } : rateForAll(project.settings, fps));
  if (clear.includes('scale')) apply(scaleFor(all, undefined));
  if (clear.includes('landmarks')) apply({ recordings: all.map((id) => ({ id, landmarks: undefined })) });
  if (clear.includes('tags')) apply({ recordings: all.map((id) => ({ id, tags: undefined })) });
  if (scale ?? length) apply(scaleFor(ids, scale ?? length));
  if (landmark.length + outline.length > 0) apply(landmarksFor(project.settings, ids, [...landmark, ...outline]));
  await setSkeletons(project, ids, flags, apply);
}
