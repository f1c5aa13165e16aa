import { describeMultiscale } from '../../core/features/multiscale/description.ts';
import type { Job } from '../../core/job.ts';
import { doingVectors, fitDoingSpace, sampleSignals } from '../../core/mapping/doings.ts';
import type { Rows } from '../../core/mapping/rows.ts';
import { combineSurveys, surveyPose } from '../../core/pose/anatomy-survey.ts';
import { keyOf } from './store.ts';
import { type Series, skeletonOf, slotOf, type Study } from './study.ts';
import { joinRows } from './vectors.ts';

const SAMPLE = { animals: 8, frames: 5000 };

/** Reads any animal's vectors, in a space fitted on a few animals that have the skeleton of `example`. */
export function doingReader(study: Study, example: Series): (series: Series, job: Job) => Promise<Rows> {
  const skeleton = skeletonOf(example);
  const alike = study.series.filter((series) => skeletonOf(series) === skeleton);
  const chosen = alike.filter((_, i) => i % Math.ceil(alike.length / SAMPLE.animals) === 0);
  const key = keyOf(chosen.map(({ stamp, animal }) => [stamp, animal]));
  const read = async (series: Series) => ({ ...series, pose: (await study.readPose(series)).pose });

  async function fit() {
    const surveys = [];
    for (const series of chosen) surveys.push(surveyPose((await read(series)).pose, series.fps));
    const description = describeMultiscale(combineSurveys(surveys));
    const parts = [];
    for (const series of chosen)
      parts.push(...sampleSignals(description, await read(series), SAMPLE.frames / chosen.length));
    return fitDoingSpace(description, joinRows(parts));
  }

  return async (series, job) => {
    const compute = async () =>
      doingVectors(await study.store.get({ name: 'doings', key }, fit), await read(series), job);
    return study.store.get(slotOf(series, 'doings', key, series.stamp), compute, true);
  };
}
