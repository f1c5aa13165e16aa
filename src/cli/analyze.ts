import path from 'node:path';
import { memorySource } from '../core/bytes.ts';
import { type Job, partOf } from '../core/job.ts';
import { formatP } from '../core/stats/tables.ts';
import { plural } from '../core/words.ts';
import { parsePlan } from '../formats/plan/read.ts';
import type { Plan } from '../formats/plan/schema.ts';
import { checksumOf, checksumsOf } from '../project/experiment/checksums.ts';
import { type Drawing, planOutputs } from '../project/experiment/outputs.ts';
import { perFrameFiles } from '../project/experiment/per-frame.ts';
import type { PlanResult } from '../project/experiment/result.ts';
import { runPlan } from '../project/experiment/run.ts';
import type { Project } from '../project/project.ts';
import { type Outcome, warn } from './command.ts';
import { inputGuard } from './input-guard.ts';
import { writeOutputs } from './output.ts';
import { type Found, namedFiles, openPlanFolder, readPlanFile } from './plan-files.ts';

export interface AnalyzeFlags {
  outDir: string;
  fps?: number;
  figures?: boolean;
}

const MAX_PRINTED = 30;

/** With its paths as seen from the output folder, so that the copy there runs too. */
function movedTo(outDir: string, plan: Plan, folder: string, found: Found): Plan {
  const from = (file: string) => path.relative(outDir, file).replaceAll(path.sep, '/') || '.';
  const moved = (name?: string) => name && from(found.get(name)?.file ?? name);
  const clustering = plan.clustering && { ...plan.clustering, centroids: moved(plan.clustering.centroids) };
  return { ...plan, project: from(folder), tags: moved(plan.tags), clustering };
}

async function drawingFor(project: Project, plan: Plan, found: Found, job: Job): Promise<Drawing> {
  const [{ parseHTML }, { encodeFigure }] = await Promise.all([
    import('linkedom'),
    import('../plots/figure-file.node.ts'),
  ]);
  const named = await Promise.all([...found].map(([name, { bytes }]) => checksumOf(memorySource(name, bytes))));
  const own = await checksumsOf(project, { ...plan, tags: undefined, clustering: undefined }, job);
  return {
    checksums: [...own, ...named],
    document: parseHTML('<html></html>').document,
    png: (figure) => encodeFigure(figure, 'png'),
  };
}

function outcomeOf(
  { animals, groups, summaries, problems, notices }: PlanResult,
  files: string[],
  outDir: string,
): Outcome {
  const comparisons = summaries.flatMap(({ name, comparisons: own }) => own.map((one) => ({ summary: name, ...one })));
  const lines = comparisons.slice(0, MAX_PRINTED).map(({ summary, component, a, b, pAdjusted, correction }) => {
    const p = Number.isNaN(pAdjusted) ? 'no test' : `${correction ? 'adjusted ' : ''}p = ${formatP(pAdjusted)}`;
    return `  ${summary}${component ? ` (${component})` : ''}: ${a} vs ${b}, ${p}`;
  });
  const text = [
    `Analyzed ${plural(animals.length, 'tracked animal')} in ${plural(groups.length, 'group')}.`,
    ...lines,
    ...(comparisons.length > lines.length ? ['  The other tests are in statistics.csv.'] : []),
    `Wrote ${plural(files.length, 'file')} to ${outDir}.`,
  ];
  const json = { files, handles: animals.map(({ handle }) => handle), comparisons, problems, notices };
  return { json, text: text.join('\n'), exitCode: problems.length > 0 ? 1 : 0 };
}

export async function analyze(
  planFile: string,
  { outDir, fps, figures = true }: AnalyzeFlags,
  job: Job = {},
): Promise<Outcome> {
  const written = parsePlan(await readPlanFile(planFile), planFile);
  try {
    const { project, folder } = await openPlanFolder(planFile, written.plan);
    const { found, readFile } = namedFiles([path.dirname(planFile), folder]);
    const input = { plan: { ...written.plan, fps: written.plan.fps ?? fps }, readFile };
    const result = await runPlan(project, input, partOf(job, 0, 0.5));
    for (const message of [...project.problems, ...result.notices, ...result.problems.map((own) => `Left out: ${own}`)])
      warn(message);

    const drawing = figures ? await drawingFor(project, result.plan, found, partOf(job, 0.5, 0.55)) : undefined;
    const moved = { ...result, plan: movedTo(outDir, result.plan, folder, found) };
    const inputs = [
      planFile,
      found.get(result.plan.tags ?? '')?.file,
      ...project.media.poses.map((own) => path.join(folder, own)),
    ];
    const kept = inputs.flatMap((file) => (file && !file.endsWith('plan_as_run.yaml') ? file : []));
    const refuseInput = await inputGuard(kept, 'Give another --out-dir.');
    const files: string[] = [];
    for (const outputs of [
      planOutputs(moved, drawing, partOf(job, 0.55, 0.9)),
      perFrameFiles(project, input, partOf(job, 0.9, 1)),
    ]) {
      for await (const { path: name, bytes } of outputs) {
        job.signal?.throwIfAborted();
        const file = path.join(outDir, name);
        await refuseInput(file);
        files.push(...(await writeOutputs([{ path: file, bytes }])));
      }
    }
    return outcomeOf(result, files, outDir);
  } catch (error) {
    throw written.locate(error);
  }
}
