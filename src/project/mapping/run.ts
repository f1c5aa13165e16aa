import { type Job, partOf } from '../../core/job.ts';
import type { Rows } from '../../core/mapping/rows.ts';
import { type MapPlan, type Stage, STAGES } from '../../formats/map-plan/schema.ts';
import type { Project } from '../project.ts';
import { type FileReader, readAnnotations } from './annotations.ts';
import { clustersOf, framesOn, layoutOf, MIN_MAPPED_FRAMES, planViews, type View } from './layout.ts';
import {
  cleanedPose,
  featuresSlot,
  knownFrames,
  movement,
  movementSlot,
  power,
  powerSlot,
  snapshots,
} from './signals.ts';
import { activityOf, type AnnotatedStudy, dormancyOf, mappedFrames } from './states.ts';
import { eachSeries, openStudy, type Series, type Study } from './study.ts';
import { type Basis, basisOf, selectMapped, vectorsOf } from './vectors.ts';
import { scoresOf } from './votes.ts';

export interface MapInput {
  plan: MapPlan;
  /** The last stage to run; all of them when left out. What it builds on comes from the cache, or is computed. */
  stage?: Stage;
  readFile?: FileReader;
}

/** What was run. The results are asked for stage by stage, and come from the cache. */
export interface MapResult {
  study: AnnotatedStudy;
  /** From the wavelets on. */
  basis?: Basis;
  /** From the embedding on. */
  views: View[];
  /** Whether the run got so far. */
  reached(stage: Stage): boolean;
  scores(series: Series): Promise<Rows | undefined>;
}

/** All that needs one animal's pose alone, in one pass, so that the pose is read once. Nothing is read back. */
async function prepare(study: Study, series: Series, reached: MapResult['reached'], job: Job): Promise<void> {
  const { store, settings } = study;
  await knownFrames(study, series, partOf(job, 0, 0.3));
  if (!reached('features')) return void (await cleanedPose(study, series, job));
  if (settings.dormancy.method !== 'off' && !(await store.has(movementSlot(study, series))))
    await movement(study, series, job);
  if (!(await store.has(featuresSlot(study, series)))) await snapshots(study, series, partOf(job, 0.3, 0.4));
  if (reached('activity') && settings.activity.method !== 'off' && !(await store.has(powerSlot(study, series))))
    await power(study, series, partOf(job, 0.4, 1));
}

/** A job that keeps to one name for its stage. */
const named = (job: Job, stage: string): Job => ({ ...job, progress: (fraction) => job.progress?.(fraction, stage) });

/** Sleep that was only guessed at gives way to a map of every frame, if it leaves nothing to map. */
async function dropEmptySleep(study: AnnotatedStudy, job: Job): Promise<void> {
  const { plan, settings } = study;
  const isAsked = plan.dormancy?.method ?? plan.activity?.method ?? plan.annotations?.files;
  if (isAsked || plan.defaults === 'basty' || settings.dormancy.method === 'off') return;
  let count = 0;
  for (const series of study.series) count += (await mappedFrames(study, { series, blind: false }, job)).length;
  if (count >= MIN_MAPPED_FRAMES) return;
  study.settings = {
    ...settings,
    dormancy: { ...settings.dormancy, method: 'off' },
    activity: { ...settings.activity, method: 'off' },
  };
  study.notices.push('The animals keep still, and no small movements stand out, so every frame is mapped.');
}

/** The share of a run's progress that opening the study takes. */
export const OPENING = 0.08;

export async function runStages(project: Project, { plan, ...rest }: MapInput, job: Job = {}): Promise<MapResult> {
  return runStagesOn(await openStudy(project, plan, partOf(job, 0, OPENING)), rest, job);
}

/** `runStages` for a study that is open. Its progress goes on from `OPENING`. */
export async function runStagesOn(
  opened: Study,
  { stage, readFile }: Omit<MapInput, 'plan'>,
  job: Job,
): Promise<MapResult> {
  const reached = (own: Stage) => STAGES.indexOf(own) <= STAGES.indexOf(stage ?? 'votes');
  const study = Object.assign(opened, {
    annotations: await readAnnotations(opened, partOf(job, OPENING, 0.1), readFile),
  });
  const result: MapResult = { study, views: [], reached, scores: () => Promise.resolve(undefined) };
  const { dormancy, activity, clustering } = study.settings;

  await eachSeries(study, partOf(job, 0.1, 0.25), 'Measuring poses', (series, own) =>
    prepare(study, series, reached, own),
  );
  study.forgetPoses();
  if (reached('dormancy') && (dormancy.method !== 'off' || activity.method !== 'off')) {
    const detect = reached('activity') ? activityOf : dormancyOf;
    await eachSeries(study, partOf(job, 0.25, 0.28), 'Finding still periods', (series, own) =>
      detect(study, { series, blind: false }, own),
    );
  }
  if (!reached('wavelets')) return result;

  await dropEmptySleep(study, { signal: job.signal });
  const basis = await basisOf(study, named(partOf(job, 0.28, 0.35), 'Computing spectra'));
  await basis.get();
  await eachSeries(study, partOf(job, 0.35, 0.55), 'Computing spectra', async (series, own) => {
    const selection = await selectMapped(study, basis, { series, blind: false }, own);
    if (!(await study.store.has(selection.slot))) await vectorsOf(study, basis, selection, own);
  });
  if (!reached('embedding')) return { ...result, basis };

  const views = await planViews(study, basis, { signal: job.signal });
  const total = views.reduce((sum, view) => sum + framesOn(view), 0);
  let done = 0;
  for (const view of views) {
    const part = partOf(partOf(job, 0.55, 0.92), done / total, (done += framesOn(view)) / total);
    const label = views.length > 1 ? `Making map ${views.indexOf(view) + 1} of ${views.length}` : 'Making the map';
    await layoutOf(study, basis, view, named(partOf(part, 0, 0.9), label));
    if (reached('clusters') && clustering.method !== 'off')
      await clustersOf(study, basis, view, named(partOf(part, 0.9, 1), label));
  }
  if (!reached('votes')) return { ...result, basis, views };

  const scores = (series: Series, own: Job = { signal: job.signal }) => scoresOf(study, basis, views, series, own);
  if (study.annotations.bySeries.size > 0) await eachSeries(study, partOf(job, 0.92, 1), 'Voting', scores);
  return { ...result, basis, views, scores };
}
