import { join, relative, resolve, sep } from 'node:path';
import type { Job } from '../../core/job.ts';
import { cornerFrames } from '../../core/heatmaps/arena.ts';
import type { NetworkSource } from '../../formats/onnx/heatmap-network.ts';
import { probeVideo } from '../../media/probe.ts';
import type { VideoInfo } from '../../media/video.ts';
import { recipeKey } from '../../project/pose-inference/identity.ts';
import { describeNetwork } from '../../project/pose-inference/in-project.ts';
import { withFile } from '../../storage/file-source.node.ts';
import { UsageError } from '../command.ts';
import { ARENA_FLAGS, arenaFlags, type ArenaTask } from '../pose/arena-flags.ts';
import type { Report } from '../pose/arena-videos.ts';
import { type BoliFlags, runBoli } from '../pose/boli.ts';
import { runCorners } from '../pose/corners.ts';
import { feeding, poseArguments } from '../pose/infer-flags.ts';
import { threadsFor } from '../pose/infer-network.ts';
import { runObjects } from '../pose/objects.ts';
import type { Outcome, Work } from './batch.ts';
import type { Input } from './inputs.ts';
import { openLedger, SUMMARY } from './ledger.ts';
import { estimateTracking } from './tracking-estimate.ts';
import { videoStampOf } from './stamps.ts';
import { prefixFor, videoInputs } from './tracking.ts';

/** A batch that finds corners, boli or objects in videos. */
export interface ArenaBatch {
  finds: ArenaTask;
  source: NetworkSource;
  flags: Omit<BoliFlags, 'model'>;
  recipe: string;
  /** Absolute. */
  outDir: string;
}

const RUNS = { corners: runCorners, boli: runBoli, objects: runObjects };

/** Tries the network and the options once, so that a mistake in them does not fail every video. */
export async function arenaBatch(batch: Omit<ArenaBatch, 'recipe'>): Promise<ArenaBatch> {
  const { finds, source, flags } = batch;
  const own = poseArguments(flags, ARENA_FLAGS[finds]());
  const used = [...own, ...poseArguments(flags, feeding()), '--overwrite'];
  const unused = [...poseArguments(flags), ...poseArguments(flags, arenaFlags())].find((one) => !used.includes(one));
  if (unused) throw new UsageError(`${unused.split('=')[0]} does not go with a network that finds ${finds}.`);
  await describeNetwork(source, { tasks: [finds], device: 'cpu', threads: 1 });
  return { ...batch, recipe: [finds, await recipeKey(source, undefined), ...own].join(' ') };
}

export function arenaWork({ finds, source, flags, recipe, outDir }: ArenaBatch): Work {
  const ledger = openLedger(outDir);
  const notes = ledger.found(finds);

  async function finished({ path }: Input) {
    const note = await notes.read(path);
    if (!note?.result || note.recipe !== recipe || note.videoStamp !== (await videoStampOf(path))) return null;
    const files = await Promise.all(note.result.files.map((file) => ledger.folder.stat(file)));
    return files.every(Boolean) ? note.result : null;
  }

  async function process(input: Input, cores: number, job: Job): Promise<Outcome> {
    const video = input.path;
    const earlier = await finished(input);
    if (earlier) return { input, status: 'skipped', result: earlier };
    const [videoStamp, last] = [await videoStampOf(video), await notes.read(video)];
    const { frames, fps } = await withFile(video, probeVideo);
    const own = {
      ...flags,
      model: source.file,
      threads: threadsFor(source, cores),
      outDir: join(outDir, await prefixFor(ledger, input)),
      // Only what a run that was cut off left behind. Finished corners may have been corrected by hand.
      overwrite: flags.overwrite || (last !== null && !last.result),
      isQuiet: true,
      async beforeWriting() {
        await ledger.folder.remove(SUMMARY);
        await notes.write(video, { recipe, videoStamp });
      },
    };
    const [report] = ((await RUNS[finds](video, own, job)).json as { results: Report[] }).results;
    const files = report.files.map((file) => relative(outDir, file).replaceAll(sep, '/'));
    const notices = report.notices.map((notice) => notice.replace(`${video}: `, ''));
    const result = { files, frames, fps, notices, behaviors: [] };
    await notes.write(video, { recipe, videoStamp, result });
    return { input, status: 'done', result };
  }

  const framesSeen = (frames: number, { fps }: VideoInfo) =>
    ({
      corners: cornerFrames(frames).length,
      boli: Math.ceil(frames / (60 * fps * (flags.sampleIntervalMin ?? 1))),
      objects: frames,
    })[finds];

  return {
    stage: `Finding ${finds}`,
    recipe,
    arguments: [
      ...['--model', resolve(source.file), `--find=${finds}`],
      ...poseArguments(flags),
      ...poseArguments(flags, arenaFlags()),
    ],
    inputsOf: async (paths) => videoInputs(paths),
    process,
    finished,
    costs: (inputs, job) => estimateTracking(inputs, source, job, { tasks: [finds], framesSeen }),
  };
}
