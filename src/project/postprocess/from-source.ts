import { runsOfTrack } from '../../core/bouts/filter.ts';
import { byName } from '../../core/collections.ts';
import { InputError } from '../../core/errors.ts';
import { filterOfRule } from '../../core/expressions/rule.ts';
import { expressionText } from '../../core/expressions/text.ts';
import type { Job } from '../../core/job.ts';
import { trackOf, type Tracks } from '../../core/labels/labels.ts';
import { animalSubject, kindOf, type Subject } from '../../core/tracks/subject.ts';
import { listBehaviors } from '../behaviors.ts';
import { filtersOf } from '../predictions/filters.ts';
import { findRecording, type Project } from '../project.ts';
import { ruleNames, storedRule } from '../rules/stored.ts';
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
  const found = [...(tracks.get(behavior)?.keys() ?? [])].sort(byName);
  const listed = project.settings.behaviors.find(({ name }) => name === behavior);
  const kind = found.length > 0 ? kindOf(found[0]) : (listed?.subject ?? 'animal');
  if (kind !== 'animal') return kind === 'scene' ? ['scene'] : found;
  return [...new Set([...animals.map((_, animal) => animalSubject(animal)), ...found])];
}

/** What the header says of the behaviors that a rule source gives. */
async function rulesOf(project: Project, { source, behaviors }: SourceQuery) {
  const names = /^(reviewed:)?rule(:|$)/.test(source)
    ? ruleNames(project).filter((name) => behaviors?.includes(name))
    : [];
  const rules = await Promise.all(names.map((name) => storedRule(project, name)));
  return new Map(
    rules.map((rule) => [rule.behavior, { filter: filterOfRule(rule), text: expressionText(rule.definition) }]),
  );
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
  const rules = await rulesOf(project, query);
  async function* recordings(): AsyncGenerator<RecordingRuns> {
    for await (const { recording, tracks } of eachRecording(project, query, job, (text) => problems.push(text))) {
      const { id, fps, frames, animals } = recording;
      const name = names.get(id) ?? id;
      const corrections = options.distances ? await orProblem(problems, readCorrections(project.folder, id)) : [];
      if (!corrections) continue;
      const filters = FILTERED_SOURCES.includes(query.source) ? filtersOf(project, fps) : new Map<string, never>();
      const behaviors = query.behaviors.map((behavior) => {
        if (!tracks.has(behavior)) silent.get(behavior)?.push(name);
        return {
          filter: filters.get(behavior) ?? rules.get(behavior)?.filter ?? NO_FILTER,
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
    header.rules = rules.get(behavior)?.text;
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
