import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Sampling } from '../../core/bouts/sampling.ts';
import { fileError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import { formatFrames, plural } from '../../core/words.ts';
import type { BehaviorQuery } from '../../project/clips/behavior.ts';
import { CLIP_FOLDER } from '../../project/clips/place.ts';
import { nameClips } from '../../project/clips/plan.ts';
import { sampleClips } from '../../project/clips/sample.ts';
import { writeClips } from '../../project/clips/write.ts';
import { paths } from '../../project/paths.ts';
import { findVideos } from '../../project/postprocess/find.ts';
import type { Project } from '../../project/project.ts';
import { type Outcome, warn } from '../command.ts';
import { refuseInputs } from '../input-guard.ts';
import { refuseExisting } from '../output.ts';
import { holdsRecordings, openUntouched, toDisk } from './clip-files.ts';

export interface SampleOptions {
  inputVideoFolder: string;
  outputVideoFolder: string;
  behavior: string;
  source: string;
  uncertain?: boolean;
  padLength: number;
  threshold: number;
  tolerance: number;
  longestBouts?: number;
  shortestBouts?: number;
  overlayBehavior?: boolean;
  renderPose?: boolean;
  preserveIndividual?: boolean;
  dryRun?: boolean;
  overwrite?: boolean;
}

const samplingOf = (options: SampleOptions): Sampling => ({
  mode: options.uncertain ? 'uncertain' : 'bouts',
  pad: options.padLength,
  threshold: options.threshold,
  tolerance: options.tolerance,
  individually: options.preserveIndividual ?? false,
  longest: options.longestBouts,
  shortest: options.shortestBouts,
});

async function openInput({ inputVideoFolder: input, outputVideoFolder: output }: SampleOptions): Promise<Project> {
  if (!(await stat(input).catch(() => null))?.isDirectory()) throw fileError(input, 'there is no such folder.');
  if (await holdsRecordings(input, output)) {
    const advice = `Choose a folder outside it, or ${join(input, CLIP_FOLDER)}.`;
    throw fileError(output, `clips here would be taken for recordings of ${input}. ${advice}`);
  }
  const project = await openUntouched(input);
  if (project.media.videos.length === 0) throw fileError(input, 'the folder holds no video.');
  return project;
}

/** A project's own file knows more, read as a source, but only of the behaviors that the project lists. */
async function predictionFiles(project: Project, behavior: string): Promise<Map<string, string>> {
  const isListed = project.settings.behaviors.some(({ name }) => name === behavior);
  return new Map(
    (await findVideos(project.folder)).flatMap(({ id, predictions }) =>
      predictions && !(isListed && predictions === paths.predictions(id)) ? [[id, predictions] as const] : [],
    ),
  );
}

export async function sampleToFolder(options: SampleOptions, job: Job): Promise<Outcome> {
  const { inputVideoFolder: input, outputVideoFolder: output, behavior, source } = options;
  const project = await openInput(options);
  const query: BehaviorQuery = { behavior, source, predictionFiles: await predictionFiles(project, behavior) };
  const sampled = await sampleClips(project, { ...query, ...samplingOf(options) }, partOf(job, 0, 0.05));
  sampled.problems.forEach(warn);
  if (sampled.searched === 0) {
    const others = sampled.others.length > 0 ? ` There are predictions of: ${sampled.others.join(', ')}.` : '';
    throw fileError(input, `no recording has “${behavior}” in the source “${source}”.${others}`);
  }

  const clips = nameClips(project, sampled.clips, true).map((clip) => ({
    ...clip,
    video: join(output, clip.video),
    pose: clip.pose && join(output, clip.pose),
  }));
  const planned = options.dryRun ? [] : clips;
  const outputs = planned.flatMap(({ video, pose }) => (pose ? [video, pose] : [video]));
  const inputs = [...project.media.videos, ...project.media.poses].map((path) => join(input, path));
  await refuseInputs(outputs, inputs);
  if (!options.overwrite) await refuseExisting(outputs);

  const { overlayBehavior, renderPose } = options;
  const look = { poses: Boolean(overlayBehavior || renderPose), behavior: overlayBehavior ? query : undefined };
  const { files, notices, problems } = await writeClips(project, planned, look, toDisk, partOf(job, 0.05, 1));
  [...notices, ...problems].forEach(warn);
  const made = new Set(files);
  const listed = options.dryRun ? clips : clips.filter(({ video }) => made.has(video));
  const failed = [...sampled.problems, ...problems];
  return {
    json: {
      files,
      clips: listed.map(({ recording, start, end, subjects, video, pose }) => ({
        recording,
        start,
        end,
        subjects,
        video,
        pose,
      })),
      notices,
      problems: failed,
    },
    text: [
      ...listed.map((clip) => `${clip.video}  ${formatFrames(clip)}`),
      `${options.dryRun ? 'Would write' : 'Wrote'} ${plural(listed.length, 'clip')}, from ${plural(sampled.searched, 'recording')} with ${behavior}.`,
    ].join('\n'),
    exitCode: failed.length > 0 ? 1 : 0,
  };
}
