import { type Job, partOf } from '../../core/job.ts';
import { frameCsv, frameParquet, type FrameTable } from '../../formats/plan/frame-table.ts';
import type { Project } from '../project.ts';
import { clustersFor, wholeTrial } from './clusters.ts';
import { featureName } from './expand.ts';
import { fileNamer, type OutputFile } from './file-names.ts';
import { type PlanInput, Study } from './study.ts';
import type { Trial } from './trial.ts';

const ENCODERS = { csv: frameCsv, parquet: frameParquet };

function trackingColumns(trial: Trial): FrameTable['columns'] {
  const points = [...trial.recording.pose.keypoints, ...trial.catalog.plan.points.map(({ name }) => name)];
  return points.flatMap((point) =>
    trial.path(point).map((values, axis) => ({ name: `${point}.${'xyz'[axis]}`, kind: 'number' as const, values })),
  );
}

function featureColumns(trial: Trial): FrameTable['columns'] {
  const { plan, names } = trial.catalog;
  const measured = plan.summaries.flatMap(({ measure, of }) => (measure === 'total_distance' ? [] : (of ?? [])));
  const others = [...(plan.clustering?.features ?? []), ...measured].map(
    (text) => [featureName(text, plan), text] as const,
  );
  const texts = new Map([...others, ...names.map((name) => [name, name] as const)]);
  return [...texts].map(([name, text]) => ({ name, ...trial.series(text) }));
}

/** The cleaned tracking and the features that the plan's `export` asks for, a file at a time. */
export async function* perFrameFiles(project: Project, input: PlanInput, job: Job = {}): AsyncGenerator<OutputFile> {
  const { tracking = [], features = [] } = input.plan.export ?? {};
  if (tracking.length + features.length === 0) return;
  const study = await Study.open(project, input);
  const clusters = features.length > 0 ? await clustersFor(study, partOf(job, 0, 0.1)) : undefined;
  const parts = [
    { folder: 'cleaned', formats: tracking, columnsOf: trackingColumns },
    { folder: 'features', formats: features, columnsOf: featureColumns },
  ].filter(({ formats }) => formats.length > 0);
  const fileName = fileNamer();
  for await (const member of study.members(partOf(job, 0.1, 1), 'Writing frames')) {
    const tables = await study.alone(member.handle, async () => {
      const trial = await wholeTrial(study, member, clusters);
      return parts.map(({ columnsOf }) => ({
        start: trial.tracking.start,
        frames: trial.frames,
        columns: columnsOf(trial),
      }));
    });
    const name = fileName(member.handle);
    for (const [i, table] of (tables ?? []).entries())
      for (const format of new Set(parts[i].formats))
        yield { path: `${parts[i].folder}/${name}.${format}`, bytes: ENCODERS[format](table) };
  }
}
