import type { Sample, Sampling } from '../../core/bouts/sampling.ts';
import { boutStretches, keepExtremes, predictedStretches, samplesOf } from '../../core/bouts/sampling.ts';
import { fileError, InputError, isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { boutsOf } from '../../core/tracks/track.ts';
import { readFacts } from '../facts.ts';
import type { RecordingFiles } from '../pairing.ts';
import type { Project } from '../project.ts';
import { findSource } from '../sources/sources.ts';
import { timingOf } from '../timing.ts';
import { type BehaviorQuery, type BehaviorTracks, RAW_PREDICTIONS, readBehavior } from './behavior.ts';
import { type Clip, withinVideo } from './plan.ts';

export interface SampledClip extends Clip, Sample {
  fps: number;
  /** The names of the recording's animals. */
  animals: readonly string[];
}

export interface Sampled {
  clips: SampledClip[];
  /** The number of recordings in which the source knows the behavior. */
  searched: number;
  /** The behaviors that the other recordings have predictions of. */
  others: string[];
  problems: string[];
}

function samplesIn({ tracks, predictions }: BehaviorTracks, frames: number, sampling: Sampling): Sample[] {
  const stretches = predictions
    ? [...predictions].map(([subject, own]) => [subject, predictedStretches(own, sampling)] as const)
    : [...tracks].map(([subject, track]) => [subject, boutStretches(boutsOf(track), frames, sampling)] as const);
  return samplesOf(new Map(stretches), frames, sampling);
}

async function sampleRecording(project: Project, files: RecordingFiles, read: BehaviorTracks, sampling: Sampling) {
  const facts = await readFacts(project.folder, files);
  const { frames, fps, offset } = timingOf(files.id, facts, project.settings);
  const samples = samplesIn(read, frames, sampling);
  const { video, videoProblem } = facts;
  if (videoProblem) throw new InputError(videoProblem);
  if (!video && samples.length > 0) throw fileError(files.pose ?? files.id, 'it has no video to cut clips from.');
  return samples.flatMap((sample): SampledClip[] => {
    const range = withinVideo(sample, video?.frames ?? 0, offset);
    if (Math.max(range.start, sample.stretch.start) >= Math.min(range.end, sample.stretch.end)) return [];
    const only = sampling.individually ? sample.subjects[0] : undefined;
    return [{ ...sample, ...range, recording: files.id, only, fps, animals: facts.pose?.animals ?? [] }];
  });
}

/** Chooses clips over a whole project, and writes nothing. A recording that cannot be read fails alone. */
export async function sampleClips(project: Project, query: BehaviorQuery & Sampling, job: Job): Promise<Sampled> {
  await findSource(project, query.source);
  if (query.mode === 'uncertain' && query.source !== RAW_PREDICTIONS) {
    throw new InputError(`Only raw predictions can be uncertain. Use the source “${RAW_PREDICTIONS}”.`);
  }
  const found: SampledClip[][] = [];
  const [others, problems] = [new Set<string>(), [] as string[]];
  let searched = 0;
  for (const [i, files] of project.recordings.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / project.recordings.length, 'Choosing clips');
    try {
      const read = await readBehavior(project, files.id, query);
      if ('others' in read) read.others.forEach((name) => others.add(name));
      else {
        searched++;
        found.push(await sampleRecording(project, files, read, query));
      }
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(error.message);
    }
  }
  return { clips: keepExtremes(found.flat(), query), searched, others: [...others], problems };
}
