/**
 * The stretches of a recording around some frames, laid end to end, so that scattered frames cost little. Each
 * stretch reaches `margin` frames past the frames that it serves, even beyond the recording's ends, so no window
 * around one of them crosses into the next stretch.
 */
export class Timeline {
  readonly stretches: { start: number; end: number; offset: number }[] = [];
  readonly length: number;
  /** Where each of the frames lies on the timeline. */
  readonly positions: Int32Array;
  private readonly frames: Int32Array;

  constructor(frames: Int32Array, margin: number) {
    this.frames = frames;
    this.positions = new Int32Array(frames.length);
    let length = 0;
    frames.forEach((frame, i) => {
      let last = this.stretches.at(-1);
      if (!last || frame - margin > last.end) {
        last = { start: frame - margin, end: frame, offset: length };
        this.stretches.push(last);
      }
      last.end = frame + margin + 1;
      length = last.offset + last.end - last.start;
      this.positions[i] = last.offset + frame - last.start;
    });
    this.length = length;
  }

  serves(frames: Int32Array): boolean {
    const own = this.frames;
    return frames === own || (frames.length === own.length && frames.every((frame, i) => frame === own[i]));
  }

  /** One value per frame of the recording, brought onto the timeline. Gaps up to `maxGap` frames are bridged. */
  take(values: Float32Array, maxGap = 0): Float32Array {
    const taken = new Float32Array(this.length).fill(NaN);
    for (const { start, end, offset } of this.stretches) {
      const from = Math.max(0, start);
      const to = Math.min(values.length, end);
      if (from >= to) continue;
      const shift = offset - start;
      taken.set(values.subarray(from, to), from + shift);
      if (maxGap === 0) continue;
      let seen = -Infinity;
      for (let frame = Math.max(0, from - maxGap); frame < Math.min(values.length, to + maxGap); frame++) {
        if (Number.isNaN(values[frame])) continue;
        if (frame - seen > 1 && frame - seen <= maxGap + 1) {
          const slope = (values[frame] - values[seen]) / (frame - seen);
          for (let gap = Math.max(from, seen + 1); gap < Math.min(to, frame); gap++)
            taken[gap + shift] = values[seen] + slope * (gap - seen);
        }
        seen = frame;
      }
    }
    return taken;
  }
}
