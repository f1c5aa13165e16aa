import { InputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import { similarSearch } from '../../core/mapping/similar.ts';
import { animalsOf, animalSubject } from '../../core/tracks/subject.ts';
import type { Project } from '../project.ts';
import { runStages } from './run.ts';
import { withSavedPlan } from './saved-plan.ts';
import { eachSeries, type Series, seriesOf } from './study.ts';
import { basisOf, selectAll, vectorsOf } from './vectors.ts';
import type { FoundBouts, SimilarQuery } from './views.ts';

const LIMIT = 60;

/** Searches every frame of every animal, with the plan's features. It needs no map, and shares a map's stages. */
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
    const { study } = await runStages(project, { plan, stage: 'activity' }, job);
    const own = seriesOf(study, bout.recording, animals[0]);
    const basis = await basisOf(study, { signal: job.signal });
    const read = (series: Series, part: Job) => vectorsOf(study, basis, selectAll(study, basis, series), part);
    const { width, values } = await read(own, partOf(job, 0.3, 0.4));
    const query = values.slice(Math.max(0, bout.start) * width, bout.end * width);
    const search = similarSearch<Series>(
      { count: query.length / width, width, values: query },
      { fps: own.fps, limit },
    );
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
