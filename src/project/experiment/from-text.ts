import type { Job } from '../../core/job.ts';
import { parsePlan } from '../../formats/plan/read.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import type { Project } from '../project.ts';
import { checksumsOf } from './checksums.ts';
import { perFrameFiles } from './per-frame.ts';
import { previewPlan } from './preview.ts';
import { runPlan } from './run.ts';
import { Study } from './study.ts';
import { readTags } from './tags.ts';

/** The app runs a plan from its YAML, as the command line does, so that every mistake has its line. */
export interface PlanText {
  name: string;
  text: string;
}

async function withPlan<T>({ name, text }: PlanText, use: (plan: Plan) => Promise<T>): Promise<T> {
  const { plan, locate } = parsePlan(text, `${name}.yaml`);
  try {
    return await use(plan);
  } catch (error) {
    throw locate(error);
  }
}

export const runPlanText = (project: Project, input: PlanText, job: Job) =>
  withPlan(input, (plan) => runPlan(project, { plan }, job));

interface PreviewRequest extends PlanText {
  recording: string;
  animal: number;
  point?: string;
  /** Changes with the poses on screen, and comes back so that the view can tell whose preview it has. */
  stamp: string;
}

export function previewPlanText(project: Project, input: PreviewRequest, job: Job) {
  const { recording, animal, point, stamp } = input;
  return withPlan(input, async (plan) => ({
    ...(await previewPlan(project, { plan, recording, animal, point }, job)),
    animal,
    stamp,
  }));
}

/** Each recording's tags, with those of the plan's table. */
export const planTags = (project: Project, input: PlanText) =>
  withPlan(input, async (plan) => {
    const { tags } = await readTags(await Study.open(project, { plan }), []);
    return [...tags.values()].map((own) => new Map(Object.entries(own)));
  });

export const planChecksums = (project: Project, plan: Plan, job: Job) => checksumsOf(project, plan, job);

/** As blobs, which the browser may keep on disk. */
export const planFrameFiles = (project: Project, input: PlanText, job: Job) =>
  withPlan(input, async (plan) => {
    const files: { path: string; content: Blob }[] = [];
    for await (const { path, bytes } of perFrameFiles(project, { plan }, job))
      files.push({ path, content: new Blob([bytes as Uint8Array<ArrayBuffer>]) });
    return files;
  });
