import { InputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import { similarSearch } from '../../core/mapping/similar.ts';
import { animalsOf, animalSubject } from '../../core/tracks/subject.ts';
import type { MapPlan } from '../../formats/map-plan/schema.ts';
import type { Project } from '../project.ts';
import { doingReader } from './doings.ts';
import { OPENING, runStagesOn } from './run.ts';
import { withSavedPlan } from './saved-plan.ts';
import { eachSeries, openStudy, type Series, seriesOf } from './study.ts';
import { basisOf, selectAll, vectorsOf } from './vectors.ts';
import type { FoundBouts, SimilarQuery } from './views.ts';

const LIMIT = 60;

/** A sleeping animal's small movements differ in their rhythm, so they are compared by the map's spectra. */
async function openSearch(project: Project, plan: MapPlan, recording: string, animal: number, job: Job) {
  const opened = await openStudy(project, plan, partOf(job, 0, OPENING));
  if (opened.settings.dormancy.method === 'off')
    return { study: opened, read: doingReader(opened, seriesOf(opened, recording, animal)) };
  const { study } = await runStagesOn(opened, { stage: 'activity' }, job);
  const basis = await basisOf(study, { signal: job.signal });
  return { study, read: (series: Series, part: Job) => vectorsOf(study, basis, selectAll(study, basis, series), part) };
}

/** Searches every frame of every animal. It needs no map. */
export function similarBouts(
  project: Project,
  { bout, limit = LIMIT }: SimilarQuery,
  job: Job = {},
): Promise<FoundBouts> {
  const animals = animalsOf(bout.subject);
  if (animals.length === 0) throw new InputError('This bout is of the whole scene. Choose one of an animal.');
  return withSavedPlan(project, async (saved) => {
    // A bout may come from outside the part of the project that is mapped.
    const isInside =
      (saved.recordings?.includes(bout.recording) ?? true) && (saved.animals?.includes(animals[0]) ?? true);
    const plan = isInside ? saved : { ...saved, recordings: undefined, animals: undefined };
    const { study, read } = await openSearch(project, plan, bout.recording, animals[0], partOf(job, 0, 0.3));
    const own = seriesOf(study, bout.recording, animals[0]);
    const search = similarSearch<Series>(await read(own, partOf(job, 0.3, 0.4)), bout, { fps: own.fps, limit });
    await eachSeries(study, partOf(job, 0.4, 1), 'Searching', async (series, part) =>
      search.add(series, await read(series, part), { fps: series.fps, exclude: series === own ? [bout] : [] }),
    );
    return {
      bouts: search.results().map(({ key, start, end, distance }) => ({
        recording: key.recording,
        subject: animalSubject(key.animal),
        start,
        end,
        score: 1 / (1 + distance),
      })),
      recordings: [
        ...new Map(study.series.map(({ recording: id, fps, frames }) => [id, { id, fps, frames }])).values(),
      ],
      problems: study.problems,
    };
  });
}
