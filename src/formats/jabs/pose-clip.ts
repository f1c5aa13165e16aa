import type { ByteSource } from '../../core/bytes.ts';
import { type Correction, shownAnimalAt } from '../../core/labels/corrections.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import type { Hdf5Dataset, Hdf5Group } from '../hdf5/nodes.ts';
import type { Numbers } from '../hdf5/numbers.ts';
import { readHdf5 } from '../hdf5/read.ts';
import { type Hdf5Writer, writeHdf5 } from '../hdf5/write.ts';

/**
 * The datasets of `poseest` that have a row per frame, each with what it holds where there is no animal. They go by
 * name, because another may have as many rows by chance.
 */
const PER_FRAME = new Map(
  Object.entries({
    points: 0,
    confidence: 0,
    instance_count: 0,
    instance_track_id: 0,
    instance_embedding: 0,
    instance_embed_id: 0,
    identity_embeds: 0,
    id_mask: 1,
    seg_data: -1,
    seg_external_flag: 0,
    longterm_seg_id: 0,
    instance_seg_id: 0,
    bbox: -1,
  }),
);
/** These hold an animal's index plus 1. */
const IDENTITIES = ['instance_embed_id', 'longterm_seg_id'];
const PER_SAMPLE = ['sample_indices', 'counts', 'points'];

const rowLength = ({ shape }: Hdf5Dataset) => shape.slice(1).reduce((a, b) => a * b, 1);

const likeValues = (values: Numbers, length: number) => new (values.constructor as new (n: number) => Numbers)(length);

/** Other rows in place of a dataset's own, with its name, type and attributes. */
function writeRows(to: Hdf5Writer, like: Hdf5Dataset, rows: number, values: ArrayLike<number>): void {
  const value = { type: like.numberType, values, shape: [rows, ...like.shape.slice(1)] };
  to.dataset(like.name, value, { gzip: like.isCompressed ? 1 : 0 }).copyAttributes(like);
}

function cutFrames(from: Hdf5Group, to: Hdf5Writer, { start, end }: Interval, corrections: readonly Correction[]) {
  const perFrame = from.datasets().filter(({ name, shape }) => PER_FRAME.has(name) && shape.length > 0);
  for (const dataset of perFrame) {
    const [found, row] = [dataset.numbers([start, end]), rowLength(dataset)];
    const values = likeValues(found, (end - start) * row).fill(PER_FRAME.get(dataset.name) ?? 0);
    if (found.length > 0) values.set(found, Math.max(0, -start) * row);
    if (IDENTITIES.includes(dataset.name)) {
      values.forEach((id, at) => {
        if (id > 0) values[at] = 1 + shownAnimalAt(corrections, id - 1, start + Math.floor(at / row));
      });
    }
    writeRows(to, dataset, end - start, values);
  }
  to.copyMembers(
    from,
    perFrame.map(({ name }) => name),
  );
}

/** Objects that were looked for in some frames only keep the samples inside the clip, under the clip's numbers. */
function cutSamples(from: Hdf5Group, to: Hdf5Writer, { start, end }: Interval): void {
  const datasets = PER_SAMPLE.flatMap((name) => from.dataset(name) ?? []);
  if (datasets.length < PER_SAMPLE.length) return void to.copyMembers(from);
  const kept = [...datasets[0].numbers()].flatMap((frame, sample) => (frame >= start && frame < end ? sample : []));
  for (const dataset of datasets) {
    const values = kept.flatMap((sample) => [...dataset.numbers([sample, sample + 1])]);
    writeRows(to, dataset, kept.length, dataset === datasets[0] ? values.map((frame) => frame - start) : values);
  }
  to.copyMembers(from, PER_SAMPLE);
}

/**
 * Some frames of a JABS pose file, as a file of the same version. Frames beyond either end have no animal. Identities
 * are corrected where the file stores them, which is from version 4 on.
 */
export function cutJabsPose(source: ByteSource, range: Interval, corrections: readonly Correction[] = []) {
  return writeHdf5((root) =>
    readHdf5(source, (from) => {
      const [poses, objects] = [from.group('poseest'), from.group('dynamic_objects')];
      if (!poses) throw from.invalid('lacks "poseest"');
      root.copyAttributes(from).copyMembers(from, objects ? [poses.name, objects.name] : [poses.name]);
      cutFrames(poses, root.group(poses.name).copyAttributes(poses), range, corrections);
      if (!objects) return;
      const kinds = objects.groups();
      const copy = root.group(objects.name).copyAttributes(objects);
      for (const kind of kinds) cutSamples(kind, copy.group(kind.name).copyAttributes(kind), range);
      copy.copyMembers(
        objects,
        kinds.map(({ name }) => name),
      );
    }),
  );
}
