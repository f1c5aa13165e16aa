import type { Series } from '../../core/arena/series.ts';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { column } from '../../core/pose/pose.ts';
import type { Project } from '../project.ts';
import { clustersFor, wholeTrial } from './clusters.ts';
import { clustersOf } from './expand.ts';
import type { PlanPreview } from './result.ts';
import { type PlanInput, Study } from './study.ts';
import type { Trial } from './trial.ts';

export interface PreviewInput extends PlanInput {
  recording: string;
  animal: number;
  point?: string;
}

/** From frame 0, with the trimmed frames missing. */
export function untrimmed({ tracking, recording }: Trial, series: Series): Series {
  const { frames } = recording.pose;
  const placed = <T extends Series['values']>(values: T) => (values.set(series.values, tracking.start), values);
  if (series.kind === 'number') return { ...series, values: placed(new Float64Array(frames).fill(NaN)) };
  if (series.kind === 'boolean') return { ...series, values: placed(new Int8Array(frames).fill(-1)) };
  return { ...series, values: placed(new Int16Array(frames).fill(-1)) };
}

/** What a plan makes of one animal, frame by frame. A zone or feature that fails here is told in `problems`. */
export async function previewPlan(project: Project, input: PreviewInput, job: Job = {}): Promise<PlanPreview> {
  const { recording, animal } = input;
  const study = await Study.open(project, {
    ...input,
    plan: { ...input.plan, recordings: [recording], animals: undefined },
  });
  const member = (await study.membersOf(recording)).at(animal);
  if (!member) throw new InputError(`${recording} has no animal ${animal}.`);
  const { catalog } = study;
  const clusters = input.plan.clustering && (await clustersFor(await Study.open(project, input), job, false));
  const trial = await wholeTrial(study, member, clusters);
  const { pose, fps } = trial.recording;
  const point = input.point ?? catalog.plan.point;

  const cleaned = [0, 1].map((axis) => {
    const factor = trial.tracking.toFile([1, 1])[axis];
    const values = new Float32Array(pose.frames).fill(NaN);
    values.set(
      trial.path(point)[axis].map((value) => value * factor),
      trial.tracking.start,
    );
    return values;
  });
  const keypoint = pose.keypoints.indexOf(point);
  const raw = cleaned.map((own, axis) =>
    (keypoint < 0 ? own : column(pose, pose.animals[animal], keypoint, axis)).slice(),
  );

  const each = async <T>(names: string[], make: (name: string) => T) => {
    const made = await Promise.all(names.map((name) => study.alone(recording, () => Promise.resolve(make(name)))));
    return made.filter((own) => own !== undefined);
  };
  const still = catalog.plan.boundaries.flatMap(({ name, dynamic }) => (dynamic ? [] : name));
  const names = catalog.names.filter((name) => clusters ?? name !== clustersOf(catalog.plan));
  return {
    plan: { ...catalog.plan, recordings: input.plan.recordings, animals: input.plan.animals },
    unit: catalog.lengthUnit,
    frames: pose.frames,
    fps,
    points: [...trial.tracking.names, ...catalog.plan.points.map(({ name }) => name)],
    point,
    raw: { x: raw[0], y: raw[1] },
    cleaned: { x: cleaned[0], y: cleaned[1] },
    outlines: await each(still, (name) => ({
      name,
      vertices: trial
        .outline(name)(0)
        .map((own) => trial.tracking.toFile(own)),
    })),
    series: await each(names, (name) => ({ name, ...untrimmed(trial, trial.series(name)) })),
    problems: [...study.problems],
  };
}
