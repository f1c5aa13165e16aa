import type { Job } from '../../core/job.ts';
import type { Stage } from '../../formats/map-plan/schema.ts';
import type { Project } from '../project.ts';
import type { Tasks } from '../task.ts';
import type * as view from './views.ts';

const pending =
  <Input, Result>() =>
  () =>
    Promise.reject<(project: Project, input: Input, job: Job) => Promise<Result>>(new Error('Not built yet.'));

export const mappingTasks = {
  mapPlan: pending<undefined, view.MapPlanText>(),
  saveMapPlan: pending<{ text: string } | { choices: Partial<view.MapChoices> }, view.MapPlanText>(),
  runMap: pending<{ stage?: Stage } | undefined, view.MapRun>(),
  mapStates: pending<view.AnimalQuery, view.MapStates>(),
  mapReport: pending<undefined, view.MapReport | null>(),
  mapFiles: pending<undefined, view.MapFile[]>(),
  loadMap: pending<view.PointsQuery, view.MapPoints | null>(),
  mapPath: pending<view.ViewQuery & view.AnimalQuery, view.MapPath | null>(),
  mapColors: pending<view.ColorQuery, view.MapColors>(),
  mapBouts: pending<view.RegionQuery, view.FoundBouts>(),
  similarBouts: pending<view.SimilarQuery, view.FoundBouts>(),
  spectrogram: pending<view.SpectrogramQuery, view.Spectrogram>(),
  stillParts: pending<view.StillQuery, view.StillParts>(),
  proposeBouts: async () => (await import('./proposals.ts')).proposeBouts,
  withdrawProposals: async () => (await import('./proposals.ts')).withdrawProposals,
} satisfies Tasks;
