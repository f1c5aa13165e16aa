import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { withFile } from '../../storage/file-source.node.ts';
import type { Job } from '../../core/job.ts';
import type { ModelInfo } from '../../core/learn/model.ts';
import { readPoseFile } from '../../formats/registry.ts';
import { mapLimited } from '../../project/files.ts';
import type { Input } from './inputs.ts';
import type { Cost } from './plan.ts';

// Fitted to the table in docs/cluster.md, and rounded up.
const SECONDS_PER_FILE = 0.5;
const SECONDS_PER_FRAME = { subject: 15e-6, behavior: 25e-6 };
const MEASURED_KEYPOINTS = 12;
const BASE_MEGABYTES = 400;
/** Three coordinates and a confidence, twice over while a file is read. */
const BYTES_PER_POINT = 32;
const BYTES_PER_PREDICTION = 32;
const BYTES_PER_FILE_BYTE = 2;

/** Only a few small files are read: this runs on a login node, which others share. */
const SAMPLES = 3;
const SAMPLE_BYTES = 64 * 2 ** 20;
/** For when no sample can be read: about what a well-compressed file takes for one animal in one frame. */
const GUESSED_BYTES_PER_FRAME = 24;

interface Shape {
  frames: number;
  animals: number;
  keypoints: number;
}

interface Sample extends Shape {
  bytes: number;
}

function costOf({ frames, animals, keypoints }: Shape, bytes: number, model: ModelInfo): Cost {
  const subjectCount = (kind: string) => (kind === 'pair' ? animals * (animals - 1) : animals);
  const kinds = model.behaviors.map(({ subjects }) => subjects);
  const predictions = kinds.reduce((sum, kind) => sum + subjectCount(kind), 0);
  const subjects = [...new Set(kinds)].reduce((sum, kind) => sum + subjectCount(kind), 0);
  const skeleton = Math.max(1, model.keypoints.length / MEASURED_KEYPOINTS);
  const seconds = frames * skeleton * (subjects * SECONDS_PER_FRAME.subject + predictions * SECONDS_PER_FRAME.behavior);
  const held = frames * (animals * keypoints * BYTES_PER_POINT + predictions * BYTES_PER_PREDICTION);
  return {
    seconds: SECONDS_PER_FILE + seconds,
    megabytes: BASE_MEGABYTES + (held + bytes * BYTES_PER_FILE_BYTE) / 2 ** 20,
  };
}

/** Reads the largest files that are small enough, or else the smallest. A bad one is left for its task to report. */
async function samplesOf(files: { pose: string; bytes: number }[], job: Job): Promise<Sample[]> {
  const bySize = files.toSorted((a, b) => b.bytes - a.bytes);
  const small = bySize.filter(({ bytes }) => bytes <= SAMPLE_BYTES);
  const samples: Sample[] = [];
  for (const { pose: path, bytes } of small.length > 0 ? small.slice(0, SAMPLES) : bySize.slice(-1)) {
    job.signal?.throwIfAborted();
    const pose = (await withFile(path, readPoseFile).catch(() => null))?.pose;
    if (pose)
      samples.push({ bytes, frames: pose.frames, animals: pose.animals.length, keypoints: pose.keypoints.length });
  }
  return samples;
}

/** Scales a few files of each type to the others by their sizes, and takes the dearest answer. */
export async function estimateCosts(inputs: readonly Input[], model: ModelInfo, job: Job): Promise<Cost[]> {
  job.progress?.(0, 'Estimating time and memory');
  const files = await mapLimited(inputs, 16, async ({ pose = '' }) => {
    const bytes = (await stat(pose).catch(() => null))?.size ?? 0;
    return { pose, bytes, type: extname(pose).toLowerCase() };
  });
  const guess = { bytes: GUESSED_BYTES_PER_FRAME * 2, frames: 1, animals: 2, keypoints: model.keypoints.length };
  const samples = new Map<string, Sample[]>();
  for (const type of new Set(files.map((file) => file.type))) {
    const alike = files.filter((file) => file.type === type && file.bytes > 0);
    const read = await samplesOf(alike, job);
    samples.set(type, read.length > 0 ? read : [guess]);
  }
  return files.map(({ bytes, type }) => {
    const costs = (samples.get(type) ?? []).map((sample) =>
      costOf({ ...sample, frames: (sample.frames * bytes) / sample.bytes }, bytes, model),
    );
    const most = (key: keyof Cost) => Math.max(...costs.map((cost) => cost[key]));
    return { seconds: most('seconds'), megabytes: most('megabytes') };
  });
}
