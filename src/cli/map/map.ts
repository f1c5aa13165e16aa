import path from 'node:path';
import { type Job, partOf } from '../../core/job.ts';
import type { Stage } from '../../core/mapping/stages.ts';
import { plural } from '../../core/words.ts';
import { parseMapPlan } from '../../formats/map-plan/read.ts';
import type { MapPlan } from '../../formats/map-plan/schema.ts';
import { fileNamer } from '../../project/experiment/file-names.ts';
import type { LastMap } from '../../project/mapping/last-map.ts';
import { FIRST_BEHAVIOR } from '../../project/mapping/map-tracks.ts';
import { type MapOutput, mapOutputs } from '../../project/mapping/outputs.ts';
import { type MapResult, runStages } from '../../project/mapping/run.ts';
import { keepMap, runOf } from '../../project/mapping/summarize.ts';
import type { Project } from '../../project/project.ts';
import { writeFileAtomic } from '../../storage/atomic-write.node.ts';
import { type Outcome, warn } from '../command.ts';
import { inputGuard } from '../input-guard.ts';
import { type Found, namedFiles, openPlanFolder, readPlanFile } from '../plan-files.ts';

export interface MapFlags {
  outDir: string;
  stage?: Stage;
  fps?: number;
  figures?: boolean;
}

/** With its paths as seen from the output folder, so that the copy there runs too. */
function movedTo(outDir: string, plan: MapPlan, folder: string, found: Found): MapPlan {
  const from = (file: string) => path.relative(outDir, file).replaceAll(path.sep, '/') || '.';
  const { annotations } = plan;
  const files = Object.entries(annotations?.files ?? {}).map(([id, name]) => [id, from(found.get(name)?.file ?? name)]);
  return {
    ...plan,
    project: from(folder),
    annotations: annotations?.files
      ? { ...annotations, files: Object.fromEntries(files) as typeof annotations.files }
      : annotations,
  };
}

async function* figureOutputs(project: Project, job: Job): AsyncGenerator<MapOutput> {
  const { encodeFigure } = await import('../../plots/figure-file.node.ts');
  const { mapFigures } = await import('../../project/mapping/report.ts');
  const fileName = fileNamer();
  for await (const figure of mapFigures(project)) {
    job.signal?.throwIfAborted();
    job.progress?.(0.5, 'Drawing figures');
    const name = fileName(figure.name);
    for (const format of ['svg', 'png'] as const)
      yield { path: `figures/${name}.${format}`, pieces: [await encodeFigure(figure, format)] };
  }
}

function outcomeOf(
  result: MapResult,
  last: LastMap | undefined,
  files: string[],
  { outDir, stage }: MapFlags,
): Outcome {
  const { series, settings, store } = result.study;
  const { mappedFrames, clusters, views, problems, notices } = last?.run ?? runOf(result);
  for (const message of [...notices, ...problems.map((problem) => `Left out: ${problem}`)]) warn(message);
  const scores = (last?.tables.find(({ name }) => name === 'class_scores')?.rows.slice(FIRST_BEHAVIOR) ?? []).map(
    ([behavior, precision, recall, f1]) => ({ behavior, precision, recall, f1 }),
  );
  const animals = plural(series.length, 'tracked animal');
  const found = [
    ...(views.length > 1 ? [plural(views.length, 'map')] : []),
    ...(result.reached('clusters') && settings.clustering.method !== 'off' ? [plural(clusters, 'cluster')] : []),
  ];
  const text = [
    last
      ? `Mapped ${plural(mappedFrames, 'frame')} of ${animals}${found.length > 0 ? `: ${found.join(', ')}` : ''}.`
      : `Ran the stage “${stage}” on ${animals}.`,
    ...((stage === 'dormancy' || stage === 'activity') && settings[stage].method === 'off'
      ? [`It is off for these recordings. Put “${stage}: {method: mixture}” in the plan to turn it on.`]
      : []),
    ...(last && settings.activity.method !== 'off'
      ? ['Only the small movements within still periods are on the map.']
      : []),
    ...(scores.length > 0 ? ['Frame F1 of the votes, each recording predicted from the others:'] : []),
    ...scores.map(({ behavior, f1 }) => `  ${behavior}: ${Number.isNaN(f1) ? 'no labels' : Number(f1).toFixed(3)}`),
    `Wrote ${plural(files.length, 'file')} to ${outDir}.`,
  ];
  const json = { files, mappedFrames, maps: views, clusters, scores, computed: store.computed, problems, notices };
  return { json, text: text.join('\n'), exitCode: problems.length > 0 ? 1 : 0 };
}

export async function map(planFile: string, flags: MapFlags, job: Job = {}): Promise<Outcome> {
  const { outDir, stage, fps, figures = true } = flags;
  const written = parseMapPlan(await readPlanFile(planFile), planFile);
  try {
    const { project, folder } = await openPlanFolder(planFile, written.plan);
    project.problems.forEach(warn);
    const { found, readFile } = namedFiles([path.dirname(planFile), folder]);
    const plan = { ...written.plan, fps: written.plan.fps ?? fps };
    const result = await runStages(project, { plan, stage, readFile }, partOf(job, 0, 0.9));
    const last = result.reached('embedding') ? await keepMap(result) : undefined;

    const inputs = [
      ...(planFile.endsWith('plan_as_run.yaml') ? [] : [planFile]),
      ...[...found.values()].map(({ file }) => file),
      ...project.media.poses.map((own) => path.join(folder, own)),
    ];
    const refuseInput = await inputGuard(inputs, 'Give another --out-dir.');
    const files: string[] = [];
    for (const outputs of [
      mapOutputs(result, last, { stage, plan: movedTo(outDir, plan, folder, found) }, partOf(job, 0.9, 0.96)),
      ...(last && figures ? [figureOutputs(project, partOf(job, 0.96, 1))] : []),
    ]) {
      for await (const { path: name, pieces } of outputs) {
        const file = path.join(outDir, name);
        await refuseInput(file);
        await writeFileAtomic(file, async (handle) => {
          for await (const piece of pieces) {
            job.signal?.throwIfAborted();
            await handle.writeFile(piece);
          }
        });
        files.push(file);
      }
    }
    return outcomeOf(result, last, files, flags);
  } catch (error) {
    throw written.locate(error);
  }
}
