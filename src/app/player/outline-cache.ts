import type { Interval } from '../../core/tracks/interval.ts';
import type { Outline } from '../../formats/jabs/pose-segmentation.ts';

/** By the pose file's animal, then by frame from the slice's first. */
export type OutlineSlice = Outline[][][];

export const SLICE_FRAMES = 120;
const MAX_BYTES = 32 * 2 ** 20;
/** What an outline costs beside its points. */
const OVERHEAD_BYTES = 200;

interface OutlineSource {
  frames: number;
  read: (range: Interval) => Promise<OutlineSlice>;
  onArrival: () => void;
  /** Called once; nothing more is read after it. */
  onFailure: (error: unknown) => void;
}

/**
 * Returns a function that gives a frame's outlines by animal, or undefined until they have been read. Slices are read
 * one at a time: that of the frame asked for last, then the next, then the one before.
 */
export function outlineCache({ frames, read, onArrival, onFailure }: OutlineSource, maxBytes = MAX_BYTES) {
  const slices = new Map<number, { outlines: OutlineSlice; bytes: number }>();
  let current = 0;
  let isBusy = false;

  /** The farthest go first, and never those around the playhead, which would only be read again. */
  function trim(): void {
    const distance = (index: number) => Math.abs(index - current);
    let total = [...slices.values()].reduce((sum, { bytes }) => sum + bytes, 0);
    for (const [index, { bytes }] of [...slices].sort(([a], [b]) => distance(b) - distance(a))) {
      if (total <= maxBytes || distance(index) <= 1) return;
      slices.delete(index);
      total -= bytes;
    }
  }

  const nextMissing = () =>
    [current, current + 1, current - 1].find((at) => at >= 0 && at * SLICE_FRAMES < frames && !slices.has(at));

  async function fill(): Promise<void> {
    isBusy = true;
    for (let index = nextMissing(); index !== undefined; index = nextMissing()) {
      const outlines = await read({ start: index * SLICE_FRAMES, end: (index + 1) * SLICE_FRAMES });
      const bytes = outlines.flat(2).reduce((sum, { points }) => sum + points.byteLength + OVERHEAD_BYTES, 0);
      slices.set(index, { outlines, bytes });
      trim();
      if (index === current) onArrival();
    }
    isBusy = false;
  }

  return (frame: number): Outline[][] | undefined => {
    current = Math.floor(frame / SLICE_FRAMES);
    if (!isBusy) fill().catch(onFailure);
    return slices.get(current)?.outlines.map((byFrame) => byFrame.at(frame % SLICE_FRAMES) ?? []);
  };
}
