import { fitProjection, project, type Projection } from '../../core/embedding/projection.ts';
import { InputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import { representationRows } from '../../core/mapping/representation.ts';
import { emptyRows, type Rows } from '../../core/mapping/rows.ts';
import { featuresSlot, snapshots } from './signals.ts';
import { type AnnotatedStudy, framesWhere, mappedFrames, type Member } from './states.ts';
import { keyOf, keyOfArray, type Slot } from './store.ts';
import { type Series, slotOf, type Study } from './study.ts';

// A frame's spectrum has hundreds of values, which would be gigabytes for a night's recording. Spectra are therefore
// computed a chunk at a time, and only their principal components, the vectors, are kept.

const CHUNK_FRAMES = 32_768;

/** The components are fitted on a few stretches, because wavelets cost the same for a frame as for its whole block. */
const SAMPLE = { frames: 4000, stretches: 16, stretchFrames: 4000 };

export interface Basis {
  key: string;
  get(): Promise<Projection>;
}

/** Some frames of a series, and where their vectors are kept. */
export interface Selection extends Member {
  frames: Int32Array;
  slot: Slot;
}

export function joinRows(parts: readonly Rows[]): Rows {
  const joined = emptyRows(
    parts.reduce((sum, { count }) => sum + count, 0),
    parts[0].width,
  );
  parts.reduce((at, { values }) => (joined.values.set(values, at), at + values.length), 0);
  return joined;
}

async function spectraAt(study: Study, series: Series, frames: Int32Array, job: Job): Promise<Rows> {
  const features = await snapshots(study, series, job);
  return representationRows(features, features.known, series.fps, study.settings, frames, job);
}

function sampleOf(frames: Int32Array, count: number, stretches: number): Int32Array {
  const span = frames.length / stretches;
  const length = Math.min(span, SAMPLE.stretchFrames);
  const size = Math.min(count, frames.length);
  const picked = Array.from({ length: size }, (_, i) => {
    const place = (i / size) * stretches;
    return frames[Math.floor(Math.floor(place) * span + (span - length) / 2 + (place % 1) * length)];
  });
  return Int32Array.from(new Set(picked));
}

/** The principal components of the mapped frames' spectra, over the whole study. */
export async function basisOf(study: AnnotatedStudy, job: Job): Promise<Basis> {
  const { wavelets, representation } = study.settings;
  const all = [];
  for (const series of study.series)
    all.push({ series, frames: await mappedFrames(study, { series, blind: false }, job) });
  const mapped = all.filter(({ frames }) => frames.length > 0);
  if (mapped.length === 0) {
    throw new InputError(
      'No frame is both dormant and active, so there is nothing to map. ' +
        'For animals that do not sleep, put “dormancy: {method: off}” in the plan.',
    );
  }
  const samples = mapped.map(({ series, frames }) => ({
    series,
    frames: sampleOf(frames, Math.ceil(SAMPLE.frames / mapped.length), Math.ceil(SAMPLE.stretches / mapped.length)),
  }));
  const inputs = samples.map(({ series, frames }) => [featuresSlot(study, series).key, keyOfArray(frames)]);
  const key = keyOf(inputs, wavelets, representation);
  async function fit() {
    const parts = [];
    for (const [i, { series, frames }] of samples.entries())
      parts.push(await spectraAt(study, series, frames, partOf(job, i / samples.length, (i + 1) / samples.length)));
    return fitProjection(joinRows(parts), { dimensions: representation.components });
  }
  return { key, get: () => study.store.get({ name: 'components', key }, fit) };
}

function selected(study: Study, basis: Basis, member: Member, frames: Int32Array, stage: string): Selection {
  const { series } = member;
  const name = frames.length === series.frames ? 'vectors-all' : stage;
  const slot = slotOf(series, name, featuresSlot(study, series).key, basis.key, keyOfArray(frames));
  return { ...member, frames, slot };
}

/** A blind member with the frames of the sighted one shares its vectors. */
export async function selectMapped(study: AnnotatedStudy, basis: Basis, member: Member, job: Job): Promise<Selection> {
  const frames = await mappedFrames(study, member, job);
  const sighted = member.blind ? await mappedFrames(study, { ...member, blind: false }, job) : frames;
  const differs = sighted !== frames && keyOfArray(sighted) !== keyOfArray(frames);
  return selected(study, basis, member, frames, differs ? 'vectors-blind' : 'vectors');
}

/** Frames without a pose have NaN vectors. */
export const selectAll = (study: Study, basis: Basis, series: Series): Selection =>
  selected(
    study,
    basis,
    { series, blind: false },
    framesWhere(series, () => true),
    'vectors-all',
  );

export function vectorsOf(study: Study, basis: Basis, { series, frames, slot }: Selection, job: Job): Promise<Rows> {
  async function compute() {
    const projection = await basis.get();
    const vectors = emptyRows(frames.length, projection.axes.count);
    const features = await snapshots(study, series, job);
    for (let at = 0; at < frames.length; at += CHUNK_FRAMES) {
      const chunk = frames.subarray(at, at + CHUNK_FRAMES);
      const part = partOf(job, at / frames.length, (at + chunk.length) / frames.length);
      const spectra = await representationRows(features, features.known, series.fps, study.settings, chunk, part);
      vectors.values.set(project(projection, spectra).values, at * vectors.width);
      chunk.forEach((frame, i) => {
        if (!features.known[frame]) vectors.values.fill(NaN, (at + i) * vectors.width, (at + i + 1) * vectors.width);
      });
    }
    return vectors;
  }
  return study.store.get(slot, compute, true);
}
