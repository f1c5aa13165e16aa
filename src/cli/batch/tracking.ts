import { basename, resolve } from 'node:path';
import { memorySource } from '../../core/bytes.ts';
import { isInputError } from '../../core/errors.ts';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import type { Job } from '../../core/job.ts';
import { poseHash } from '../../formats/jabs/hash.ts';
import { type NetworkSource, withNetwork } from '../../formats/onnx/heatmap-network.ts';
import { readPoseFile } from '../../formats/registry.ts';
import { withSource } from '../../project/files.ts';
import { comparable } from '../../project/pairing.ts';
import { withoutExtension } from '../../project/paths.ts';
import type { PoseEvent } from '../../project/pose-inference/events.ts';
import { recipeKey } from '../../project/pose-inference/identity.ts';
import { describeNetwork } from '../../project/pose-inference/in-project.ts';
import { optionsFor } from '../../project/pose-inference/frame-poses.ts';
import { poseFileOf } from '../../project/pose-inference/pose-name.ts';
import type { Tracked } from '../../project/pose-inference/track-video.ts';
import { trackFile } from '../pose/infer-file.ts';
import { multiOptionsIn, poseArguments, type PoseFlags } from '../pose/infer-flags.ts';
import { threadsFor } from '../pose/infer-network.ts';
import type { Outcome, Work } from './batch.ts';
import type { Input } from './inputs.ts';
import { type Ledger, NOTES, openLedger, ownDirectory, SUMMARY } from './ledger.ts';
import { videoStampOf } from './stamps.ts';
import { estimateTracking } from './tracking-estimate.ts';

/** A batch that finds the poses in videos. */
export interface TrackingBatch {
  source: NetworkSource;
  card: NetworkCard;
  flags: PoseFlags;
  recipe: string;
  /** Absolute. */
  outDir: string;
}

/** Tries the network and the options once, so that a mistake in them does not fail every video. */
export async function trackingBatch(source: NetworkSource, flags: PoseFlags, outDir: string): Promise<TrackingBatch> {
  const { card } = await describeNetwork(source, { device: 'cpu', threads: 1 });
  const options = card.task === 'multi' ? optionsFor(card, multiOptionsIn(flags)) : undefined;
  return { source, card, flags, recipe: await recipeKey(source, options), outDir };
}

const nameOf = (video: string) => `video/${comparable(withoutExtension(basename(video)))}`;

export function videoInputs(paths: readonly string[]): Input[] {
  const positions = new Map(paths.map((path, position) => [path, position] as const).reverse());
  const uses = new Map<string, number>();
  for (const path of positions.keys()) uses.set(nameOf(path), (uses.get(nameOf(path)) ?? 0) + 1);
  return paths.flatMap((path, position) =>
    positions.get(path) === position ? [{ path, position, contested: uses.get(nameOf(path)) !== 1 }] : [],
  );
}

/** A pose file that can be read counts even if it has changed, since arena corners may have given it a scale. */
async function lastResult(ledger: Ledger, video: string) {
  const note = await ledger.tracked.read(video);
  const [file] = note?.result.files ?? [];
  if (!note || !(await ledger.folder.stat(file))) return undefined;
  if ((await withSource(ledger.folder, file, poseHash)) === note.poseHash) return { ...note, isWhole: true };
  if (!note.written) return undefined;
  const read = await withSource(ledger.folder, file, readPoseFile).catch((error: unknown) => {
    if (!isInputError(error)) throw error;
  });
  if (!read) return { ...note, isWhole: false };
  return read.pose.frames === note.result.frames ? { ...note, isWhole: true } : undefined;
}

/** What the paths of a video's results start with: nothing, unless the name is another video's in the output folder. */
export async function prefixFor(ledger: Ledger, { path, contested }: Input): Promise<string> {
  const own = ownDirectory(path);
  if (!contested && (await ledger.folder.list(own)).length === 0) await ledger.claim(nameOf(path), path);
  return (await ledger.owns(nameOf(path), path)) ? '' : `${own}/`;
}

const resultOf = ({ file, frames, animals, fps, notices }: Tracked) => ({
  files: [file],
  frames,
  animals,
  fps,
  notices,
  behaviors: [],
});

export function tracking({ source, card, flags, recipe, outDir }: TrackingBatch): Work {
  const ledger = openLedger(outDir);

  async function finished({ path }: Input) {
    const last = await lastResult(ledger, path);
    return last?.isWhole && last.recipe === recipe && last.videoStamp === (await videoStampOf(path))
      ? last.result
      : null;
  }

  async function process(input: Input, cores: number, job: Job): Promise<Outcome> {
    const video = input.path;
    const earlier = await finished(input);
    if (earlier) return { input, status: 'skipped', result: earlier };
    const videoStamp = await videoStampOf(video);
    const file = (await prefixFor(ledger, input)) + poseFileOf(basename(video), card);
    const last = await lastResult(ledger, video);
    const overwrite = flags.overwrite || (last?.isWhole === false && last.result.files[0] === file);
    let hash = '';
    const note = (tracked: Tracked, written: boolean) =>
      ledger.tracked.write(video, { recipe, videoStamp, poseHash: hash, written, result: resultOf(tracked) });
    // Noted first, or a crash just after the write would leave a pose file that seems to be someone else's.
    const beforeWriting = async (bytes: Uint8Array, tracked: Tracked) => {
      hash = await poseHash(memorySource(file, bytes));
      await ledger.folder.remove(SUMMARY);
      await note(tracked, false);
    };
    const checkpoints = `${NOTES}/checkpoints`;
    const request = { video, source, flags: { ...flags, overwrite }, outDir, file, checkpoints, beforeWriting };
    const onEvent = (event: PoseEvent) => event.kind === 'progress' && job.progress?.(event.done / event.total, '');
    const tracked = await withNetwork(source, { device: 'cpu', threads: threadsFor(source, cores) }, (network) =>
      trackFile(request, network, { signal: job.signal, onEvent }),
    );
    await note(tracked, true);
    return { input, status: 'done', result: resultOf(tracked) };
  }

  return {
    stage: 'Finding poses',
    recipe,
    arguments: ['--model', resolve(source.file), ...poseArguments(flags)],
    inputsOf: async (paths) => videoInputs(paths),
    process,
    finished,
    costs: (inputs, job) => estimateTracking(inputs, source, job),
  };
}
