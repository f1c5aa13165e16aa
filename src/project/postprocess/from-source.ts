import { filterInFrames, runsOfTrack } from '../../core/bouts/filter.ts';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { trackOf, type Tracks } from '../../core/labels/labels.ts';
import { animalSubject, kindOf, type Subject } from '../../core/tracks/subject.ts';
import { listBehaviors } from '../behaviors.ts';
import { findRecording, type Project } from '../project.ts';
import type { SourceRecording } from '../sources/source.ts';
import { eachRecording, type SourceQuery } from '../sources/sources.ts';
import { tableNames } from './find.ts';
import { readCorrections } from './from-folder.ts';
import { gather, type Gathered, type GatherOptions, listNames, orProblem, type RecordingRuns } from './gather.ts';

const NO_FILTER = { interpolate: 0, stitch: 0, minBout: 0 };
const FILTERED_SOURCES = ['filtered', 'reviewed'];

/** Every animal has rows, known or not; a pair has them once something is known of it. */
export function subjectsOf(
  project: Project,
  behavior: string,
  { animals }: SourceRecording,
  tracks: Tracks,
): Subject[] {
  const found = [...(tracks.get(behavior)?.keys() ?? [])].sort(new Intl.Collator('en', { numeric: true }).compare);
  const listed = project.settings.behaviors.find(({ name }) => name === behavior);
  const kind = found.length > 0 ? kindOf(found[0]) : (listed?.subject ?? 'animal');
  if (kind !== 'animal') return kind === 'scene' ? ['scene'] : found;
  return [...new Set([...animals.map((_, animal) => animalSubject(animal)), ...found])];
}

/** The runs of any of a project's sources, as it gives them. */
export async function runsOfSource(
  project: Project,
  query: SourceQuery & { behaviors: readonly string[] },
  options: GatherOptions,
  job: Job,
): Promise<Gathered> {
  const problems: string[] = [];
  const names = tableNames(project.recordings.map(({ id }) => id));
  const silent = new Map(query.behaviors.map((behavior) => [behavior, [] as string[]]));
  async function* recordings(): AsyncGenerator<RecordingRuns> {
    for await (const { recording, tracks } of eachRecording(project, query, job, (text) => problems.push(text))) {
      const { id, fps, frames, animals } = recording;
      const name = names.get(id) ?? id;
      const corrections = options.distances ? await orProblem(problems, readCorrections(project.folder, id)) : [];
      if (!corrections) continue;
      const behaviors = query.behaviors.map((behavior) => {
        if (!tracks.has(behavior)) silent.get(behavior)?.push(name);
        const stored = project.settings.behaviors.find((one) => one.name === behavior)?.filter;
        return {
          filter: stored && FILTERED_SOURCES.includes(query.source) ? filterInFrames(stored, fps) : NO_FILTER,
          subjects: subjectsOf(project, behavior, recording, tracks).map((subject) => ({
            subject,
            runs: runsOfTrack(trackOf(tracks, behavior, subject), frames),
          })),
        };
      });
      yield { files: findRecording(project, id), name, fps, frames, animals: animals.length, corrections, behaviors };
    }
  }
  const gathered = await gather(project.folder, query.behaviors, recordings(), options, problems);
  const listed = listBehaviors(project).map(({ name }) => name);
  for (const { header, videos } of gathered.behaviors) {
    const { behavior } = header;
    const without = silent.get(behavior) ?? [];
    if (without.length === videos.length && !listed.includes(behavior))
      throw new InputError(`This project has no behavior “${behavior}”. It has: ${listed.join(', ') || 'none'}.`);
    if (without.length > 0)
      gathered.warnings.push(
        `This source says nothing about ${behavior} in ${listNames(without)}; those frames count as unknown.`,
      );
  }
  return gathered;
}
