import { type Job, partOf } from '../../core/job.ts';
import type { Stage } from '../../formats/map-plan/schema.ts';
import type { Project } from '../project.ts';
import { mapOutputs } from './outputs.ts';
import { runStages } from './run.ts';
import { withSavedPlan } from './saved-plan.ts';
import { keepMap, runOf } from './summarize.ts';
import type { MapFile, MapRun } from './views.ts';

export function runMap(project: Project, input: { stage?: Stage } | undefined, job: Job = {}): Promise<MapRun> {
  return withSavedPlan(project, async (plan) => {
    const result = await runStages(project, { plan, stage: input?.stage }, job);
    return result.reached('embedding') ? (await keepMap(result)).run : runOf(result);
  });
}

/** The tables of `boutline map`, as blobs, which the browser may keep on disk. */
export function mapFiles(project: Project, _: undefined, job: Job = {}): Promise<MapFile[]> {
  return withSavedPlan(project, async (plan) => {
    const result = await runStages(project, { plan }, partOf(job, 0, 0.5));
    const files: MapFile[] = [];
    for await (const { path, pieces } of mapOutputs(result, await keepMap(result), undefined, partOf(job, 0.5, 1))) {
      const blobs = [];
      for await (const piece of pieces) blobs.push(new Blob([piece as Uint8Array<ArrayBuffer>]));
      files.push({ path, content: new Blob(blobs) });
    }
    return files;
  });
}
