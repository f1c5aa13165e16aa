import type { Job } from '../../core/job.ts';
import { stillIntervals } from '../../core/mapping/stillness.ts';
import { type Interval, runsOf, subtract } from '../../core/tracks/interval.ts';
import type { Project } from '../project.ts';
import { readAnnotations } from './annotations.ts';
import { DORMANT, MICRO_ACTIVITY, stateTracks, trackOf } from './map-tracks.ts';
import { withSavedPlan } from './saved-plan.ts';
import { cleanedPose, knownFrames, poseSlot } from './signals.ts';
import { activityOf, dormancyOf } from './states.ts';
import { openStudy, type Series, seriesOf, slotOf, type Study } from './study.ts';
import type { AnimalQuery, MapStates, StillParts, StillQuery } from './views.ts';

const stillOf = (study: Study, series: Series, job: Job) =>
  study.store.get(slotOf(series, 'still', poseSlot(study, series).key), async () =>
    stillIntervals(await cleanedPose(study, series, job), series.fps),
  );

/** From the cleaned pose alone. A sleeper's small movements are not still, so they are not skipped. */
export function stillParts(project: Project, { recording, animal }: StillQuery, job: Job = {}): Promise<StillParts> {
  return withSavedPlan(project, async (plan) => {
    const study = await openStudy(project, { ...plan, animals: undefined }, job, recording);
    const { frames } = study.series[0];
    const whole = [{ start: 0, end: frames }];
    let parts: Interval[] = whole;
    for (const series of animal === undefined ? study.series : [seriesOf(study, recording, animal)])
      parts = subtract(parts, subtract(whole, await stillOf(study, series, job)));
    return { parts, frames };
  });
}

/** Reads no other recording, unless a forest has to learn from them. */
export function mapStates(project: Project, { recording, animal }: AnimalQuery, job: Job = {}): Promise<MapStates> {
  return withSavedPlan(project, async (saved) => {
    const plan = { ...saved, animals: undefined };
    let opened = await openStudy(project, plan, job, recording);
    const { dormancy, activity } = opened.settings;
    if ([dormancy.method, activity.method].includes('supervised'))
      opened = await openStudy(
        project,
        { ...plan, recordings: plan.recordings && [...plan.recordings, recording] },
        job,
      );
    const series = seriesOf(opened, recording, animal);
    if (opened.settings.dormancy.method === 'off') {
      const known = runsOf(await knownFrames(opened, series, job), 1);
      return { dormant: trackOf(await stillOf(opened, series, job), known), active: [] };
    }
    const study = Object.assign(opened, { annotations: await readAnnotations(opened, job) });
    const member = { series, blind: false };
    const tracks = stateTracks({
      dormancy: await dormancyOf(study, member, job),
      activity: study.settings.activity.method === 'off' ? undefined : await activityOf(study, member, job),
    });
    const [dormant, active] = [DORMANT, MICRO_ACTIVITY].map(
      (name) => tracks.find(({ behavior }) => behavior === name)?.track ?? [],
    );
    return { dormant, active };
  });
}
