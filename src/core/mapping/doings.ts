// What an active animal is doing in a frame, as a short vector. It is made of the classifier's signals, which tell
// posture, speed, place and company, where a spectrum tells only rhythm.
import { principalAxes } from '../embedding/principal-axes.ts';
import { DEFAULT_DIMENSIONS, type Projection, projectRows } from '../embedding/projection.ts';
import { readChunks } from '../features/feature-set.ts';
import { columnsOf } from '../features/multiscale/columns.ts';
import type { MultiscaleDescription } from '../features/multiscale/description.ts';
import { multiscaleFeatures } from '../features/multiscale/multiscale.ts';
import type { Tier } from '../features/multiscale/signal.ts';
import type { Job } from '../job.ts';
import { pacer } from '../learn/learner.ts';
import { framesOf, presenceOf } from '../learn/subjects.ts';
import type { Pose } from '../pose/pose.ts';
import { animalSubject } from '../tracks/subject.ts';
import { emptyRows, rowAt, type Rows } from './rows.ts';

/** A skeleton has many more shape signals than others, which would drown them. */
const WEIGHTS: Record<Tier, number> = { key: 1, main: 1, detail: 0.7, shape: 0.5 };
/** Further out than this lie a tracker's mistakes. */
const MOST_DEVIATIONS = 3;
const BRIDGED_SECONDS = 0.5;

export interface Animal {
  pose: Pose;
  fps: number;
  animal: number;
}

export interface DoingSpace {
  description: MultiscaleDescription;
  means: Float32Array;
  deviations: Float32Array;
  projection: Projection;
}

function signalsOf(description: MultiscaleDescription) {
  return columnsOf(description).flatMap(({ signal, statistic }, index) =>
    statistic === 'value' ? { index, weight: WEIGHTS[signal.tier] } : [],
  );
}

const framesWithPose = ({ pose, fps, animal }: Animal) =>
  framesOf([{ start: 0, end: pose.frames }]).filter(
    presenceOf(pose, animalSubject(animal), Math.floor(BRIDGED_SECONDS * fps)),
  );

function* readSignals(description: MultiscaleDescription, { pose, fps, animal }: Animal, all: Int32Array) {
  const columns = signalsOf(description).map(({ index }) => index);
  const table = multiscaleFeatures(description).table(pose, fps, { animal });
  for (const { offset, frames, values } of readChunks([table], columns, all)) {
    const rows = emptyRows(frames.length, columns.length);
    for (let column = 0, at = 0; column < rows.width; column++)
      for (let row = 0; row < rows.count; row++) rows.values[row * rows.width + column] = values[at++];
    yield { offset, frames, rows };
  }
}

/** The signals at up to `count` frames, spread over the recording. */
export function sampleSignals(description: MultiscaleDescription, own: Animal, count: number): Rows[] {
  const found = framesWithPose(own);
  const step = Math.ceil(found.length / count);
  const frames = found.filter((_, i) => i % step === 0);
  return [...readSignals(description, own, frames)].map(({ rows }) => rows);
}

/** A signal that is missing, or never changes, counts as usual. */
function standardizer({ description, means, deviations }: Omit<DoingSpace, 'projection'>) {
  const weights = signalsOf(description).map(({ weight }) => weight);
  return ({ width, values }: Rows, row: number, target: Float32Array) => {
    for (let i = 0; i < width; i++) {
      const score = (values[row * width + i] - means[i]) / deviations[i];
      target[i] = Number.isFinite(score)
        ? weights[i] * Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, score))
        : 0;
    }
  };
}

export function fitDoingSpace(description: MultiscaleDescription, sample: Rows): DoingSpace {
  const { count, width, values } = sample;
  const [means, deviations] = [new Float32Array(width), new Float32Array(width)];
  for (let i = 0; i < width; i++) {
    const known = Array.from({ length: count }, (_, row) => values[row * width + i]).filter(Number.isFinite);
    means[i] = known.reduce((sum, value) => sum + value, 0) / known.length;
    deviations[i] = Math.sqrt(known.reduce((sum, value) => sum + (value - means[i]) ** 2, 0) / known.length);
  }
  const standardize = standardizer({ description, means, deviations });
  const scores = emptyRows(count, width);
  for (let row = 0; row < count; row++) standardize(sample, row, rowAt(scores, row));
  return { description, means, deviations, projection: principalAxes(scores, Math.min(DEFAULT_DIMENSIONS, width), 0) };
}

/** A row for every frame; NaN where the animal was lost. */
export async function doingVectors(space: DoingSpace, own: Animal, job: Job): Promise<Rows> {
  const vectors = emptyRows(own.pose.frames, space.projection.axes.count);
  vectors.values.fill(NaN);
  const [found, standardize, pace] = [framesWithPose(own), standardizer(space), pacer(job, 'Searching')];
  for (const { offset, frames, rows } of readSignals(space.description, own, found)) {
    await pace(offset / found.length);
    const projected = projectRows(space.projection, rows, standardize);
    frames.forEach((frame, row) => vectors.values.set(rowAt(projected, row), frame * vectors.width));
  }
  return vectors;
}
