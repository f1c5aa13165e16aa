import type { ClusterModel, Columns } from './model.ts';

/** For each feature: a value becomes value × `factors` − `origins`, and a missing one becomes `fills`. */
export interface Scaling {
  factors: readonly number[];
  origins: readonly number[];
  fills: readonly number[];
}

export type Layout = Pick<ClusterModel, 'offsets' | 'missing'>;

export interface Chunk {
  /** The frames that can be labeled, counted from the chunk's start. */
  usable: Int32Array;
  /** For each frame, the share of its row that is not missing. */
  shares: Float32Array;
  /** Writes a frame's row: all features at the first offset, then all at the second, and so on. */
  write(frame: number, target: Float32Array, at: number): void;
}

/** Runs of consecutive offsets, whose values lie side by side and are copied at once. */
function runsOf(offsets: readonly number[]) {
  const runs: { offset: number; place: number; length: number }[] = [];
  offsets.forEach((offset, place) => {
    const last = runs.at(-1);
    if (last && offset === last.offset + last.length) last.length++;
    else runs.push({ offset, place, length: 1 });
  });
  return runs;
}

function scaleFrames(columns: Columns, from: number, count: number, { factors, origins, fills }: Scaling) {
  const width = columns.length;
  const values = new Float32Array(count * width);
  const gaps = new Int32Array(count);
  for (let feature = 0; feature < width; feature++) {
    const [column, factor, origin, fill] = [columns[feature], factors[feature], origins[feature], fills[feature]];
    const frames = column.length;
    for (let i = 0, frame = from, at = feature; i < count; i++, frame++, at += width) {
      const value = frame >= 0 && frame < frames ? column[frame] : NaN;
      if (Number.isFinite(value)) values[at] = value * factor - origin;
      else {
        values[at] = fill;
        gaps[i]++;
      }
    }
  }
  return { values, gaps };
}

/** The rows of `size` frames from `start`. Each value is held once, however many rows it is in. */
export function chunkOf(columns: Columns, start: number, size: number, layout: Layout, scaling: Scaling): Chunk {
  const { offsets, missing } = layout;
  const [first, last] = [Math.min(...offsets), Math.max(...offsets)];
  const [count, width] = [Math.min(size, columns[0].length - start), columns.length];
  const { values, gaps } = scaleFrames(columns, start + first, count + last - first, scaling);
  const [shares, usable] = [new Float32Array(count), new Int32Array(count)];
  let usableCount = 0;
  for (let frame = 0; frame < count; frame++) {
    let lacking = 0;
    for (let i = 0; i < offsets.length; i++) lacking += gaps[frame + offsets[i] - first];
    shares[frame] = 1 - lacking / (width * offsets.length);
    if (missing === 'drop' ? lacking === 0 : shares[frame] > 0) usable[usableCount++] = frame;
  }
  const runs = runsOf(offsets);
  return {
    usable: usable.subarray(0, usableCount),
    shares,
    write(frame, target, at) {
      for (const { offset, place, length } of runs) {
        const from = (frame + offset - first) * width;
        target.set(values.subarray(from, from + length * width), at + place * width);
      }
    },
  };
}

export const chunkStarts = (columns: Columns, size: number): number[] =>
  Array.from({ length: Math.ceil(columns[0].length / size) }, (_, i) => i * size);
