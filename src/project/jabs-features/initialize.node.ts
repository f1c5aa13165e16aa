import { join } from 'node:path';
import { isInputError } from '../../core/errors.ts';
import { describeJabs, type JabsOffer, offerOf } from '../../core/features/jabs/description.ts';
import { DEFAULT_WINDOW_SIZE } from '../../core/features/jabs/window-size.ts';
import { type Job, partOf } from '../../core/job.ts';
import { defaultSettings, encodeBehaviorSettings } from '../../formats/jabs/features-settings.ts';
import { poseHash } from '../../formats/jabs/hash.ts';
import { withIdentityCount } from '../../formats/jabs/project.ts';
import { type JsonObject, withKey } from '../../formats/json.ts';
import { readFacts } from '../facts.ts';
import { withSource } from '../files.ts';
import type { RecordingFiles } from '../pairing.ts';
import { readPose } from '../poses.ts';
import { type Project, updateJabsProject } from '../project.ts';
import { mismatchesOf } from '../timing.ts';
import { type CacheTask, type CacheWriter, planCaches, writeCache } from './cache.node.ts';
import { checkMetadata, type Metadata, withMetadata } from './metadata.ts';
import { threadWriter } from './threads.node.ts';

export interface InitOptions {
  windowSizes: readonly number[];
  /** With one, the work is done in the calling thread. */
  threads?: number;
  force?: boolean;
  forcePixels?: boolean;
  skipFeatures?: boolean;
  /** What JABS will write its own caches as. Ours are HDF5, which it reads either way. */
  cacheFormat?: 'hdf5' | 'parquet';
  metadata?: Metadata;
}

export interface RecordingReport {
  name: string;
  frames: number;
  animals: number;
  /** What has to be put right. A recording with any gets no features. */
  problems: string[];
  warnings: string[];
}

interface Checked {
  files: RecordingFiles;
  report: RecordingReport;
  /** For a JABS pose file. */
  jabs?: { offer: JabsOffer; cmPerPixel?: number };
}

async function check({ folder }: Project, files: RecordingFiles): Promise<Checked> {
  const { id, pose: path } = files;
  // Reading the facts says what is wrong with a file that fails here.
  const poseFile = path ? await readPose(folder, { ...files, pose: path }).catch(() => undefined) : undefined;
  const facts = await readFacts(folder, files, poseFile);
  const mismatches = (kind: string) =>
    mismatchesOf(facts).flatMap((found) => (found.kind === kind ? found.message : []));
  const missing = path ? undefined : 'The video has no pose file.';
  const report = {
    name: id,
    frames: facts.pose?.frames ?? facts.video?.frames ?? 0,
    animals: facts.pose?.animals.length ?? 0,
    problems: [missing, facts.videoProblem, facts.poseProblem, ...mismatches('length')].filter(
      (text) => text !== undefined,
    ),
    warnings: [...(facts.pose?.notices ?? []), ...mismatches('scale')],
  };
  const pose = poseFile?.pose;
  return { files, report, jabs: pose?.jabs && { offer: offerOf(pose), cmPerPixel: pose.cmPerPixel } };
}

function initialized(stored: JsonObject, checked: Checked[], options: InitOptions): JsonObject {
  const offers = checked.flatMap(({ jabs }) => jabs?.offer ?? []);
  const had: unknown[] = Array.isArray(stored.window_sizes) ? stored.window_sizes : [DEFAULT_WINDOW_SIZE];
  const sizes = [...new Set([...had, ...options.windowSizes])].sort((a, b) => Number(a) - Number(b));
  let project: JsonObject = { behavior: {}, ...stored, window_sizes: sizes };
  if (offers.length > 0) project.defaults = encodeBehaviorSettings(defaultSettings(offers));
  if (options.cacheFormat) project.settings = withKey(project.settings, 'cache_format', options.cacheFormat);
  for (const { files, report, jabs } of checked) {
    // JABS sees only the videos at the top of the folder.
    if (jabs && files.video && !files.video.includes('/'))
      project = withIdentityCount(project, files.video, report.animals);
  }
  return options.metadata ? withMetadata(project, options.metadata) : project;
}

/** A file that cannot be written becomes a problem of its recording, and the others go on. */
async function writeAll(work: { task: CacheTask; report: RecordingReport }[], threads: number, job: Job) {
  const done = work.map(() => 0);
  const queue = work.entries();
  let written = 0;
  const lane = async (writer: CacheWriter) => {
    for (const [i, { task, report }] of queue) {
      job.signal?.throwIfAborted();
      const progress = (fraction: number) => {
        done[i] = fraction;
        job.progress?.(done.reduce((a, b) => a + b) / work.length, 'Computing features');
      };
      try {
        await writer.write(task, { signal: job.signal, progress });
        written++;
      } catch (error) {
        if (!isInputError(error)) throw error;
        if (!report.problems.includes(error.message)) report.problems.push(error.message);
      }
      progress(1);
    }
  };
  const length = Math.min(threads, work.length);
  const writers: CacheWriter[] = length > 1 ? Array.from({ length }, threadWriter) : [{ write: writeCache }];
  // Every lane is waited for, so that each removes its unfinished file before a failure ends the process.
  const outcomes = await Promise.allSettled(writers.map(lane));
  for (const writer of writers) writer.close?.();
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  job.signal?.throwIfAborted();
  return written;
}

/** Checks videos against poses, updates `jabs/project.json`, and fills JABS's feature cache. `root` is the folder's path. */
export async function initializeProject(project: Project, root: string, options: InitOptions, job: Job = {}) {
  if (options.metadata) checkMetadata(options.metadata, project.recordings);
  const checked: Checked[] = [];
  for (const files of project.recordings) {
    job.signal?.throwIfAborted();
    job.progress?.((0.05 * checked.length) / project.recordings.length, 'Checking recordings');
    checked.push(await check(project, files));
  }
  await updateJabsProject(project.folder, (stored) => initialized(stored, checked, options));

  const hasScale = checked.every(({ jabs }) => !jabs || jabs.offer.hasScale);
  const units = hasScale && !options.forcePixels ? 'cm' : 'pixels';
  const work = [];
  let files = 0;
  for (const { files: recording, report, jabs } of options.skipFeatures ? [] : checked) {
    if (!jabs || report.problems.length > 0) continue;
    job.signal?.throwIfAborted();
    const tasks = await planCaches({
      poseFile: join(root, recording.pose!),
      poseHash: await withSource(project.folder, recording.pose!, poseHash),
      animals: report.animals,
      cmPerPixel: jabs.cmPerPixel,
      description: describeJabs([jabs.offer], { units }),
      directory: join(root, 'jabs', 'features', recording.id),
      windowSizes: options.windowSizes,
      force: options.force,
    });
    files += report.animals;
    work.push(...tasks.map((task) => ({ task, report })));
  }
  const written = await writeAll(work, options.threads ?? 1, partOf(job, 0.05, 1));
  return {
    recordings: checked.map(({ report }) => report),
    features: { units, written, current: files - work.length },
  };
}
