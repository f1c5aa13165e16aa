import { wholeFrames } from '../../rounding.ts';

/** One value for each row; NaN where it is missing. */
export type Series = Float64Array;

export const EPSILON = 1e-6;

/** The mean absolute deviation of a normal distribution, times this, is its standard deviation. */
const DEVIATION_TO_SD = 1.253314;

export const norm = (x: number, y: number) => Math.sqrt(x * x + y * y);

// Engines differ in the last bit of these functions, which single precision hides.
export const angleOf = (x: number, y: number) => Math.fround(Math.atan2(y, x));
export const cos = (angle: number) => Math.fround(Math.cos(angle));
export const sin = (angle: number) => Math.fround(Math.sin(angle));

const wrap = (angle: number) => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

export const lagOf = (seconds: number, fps: number) => Math.max(1, wholeFrames(seconds, fps));

/** Some consecutive tracked frames of a subject, and what can be computed along them. */
export class Rows {
  readonly frames: Int32Array;
  readonly fps: number;
  readonly lag: number;

  constructor(frames: Int32Array, fps: number, lag: number) {
    this.frames = frames;
    this.fps = fps;
    this.lag = lag;
  }

  each(value: (row: number) => number): Series {
    const series = new Float64Array(this.frames.length);
    for (let row = 0; row < series.length; row++) series[row] = value(row);
    return series;
  }

  // These run over millions of rows, where a plain loop is several times as quick as `each`.

  change(x: Series, factor = 1): Series {
    const { frames, lag } = this;
    const changes = new Float64Array(x.length).fill(NaN);
    for (let row = lag; row < x.length; row++)
      if (frames[row] - frames[row - lag] === lag) changes[row] = (x[row] - x[row - lag]) * factor;
    return changes;
  }

  rate(x: Series): Series {
    return this.change(x, this.fps / this.lag);
  }

  turning(angle: Series): Series {
    const turns = this.change(angle);
    for (let row = 0; row < turns.length; row++) turns[row] = (wrap(turns[row]) * this.fps) / this.lag;
    return turns;
  }

  /** Of the values that are not missing, from `before` rows back to `after` rows ahead. */
  windowMean(x: Series, before: number, after: number): Series {
    const means = new Float64Array(x.length);
    // Summed afresh: one huge ratio would spoil a running sum, and make a value depend on where the rows begin.
    for (let row = 0; row < x.length; row++) {
      let sum = 0;
      let count = 0;
      for (let i = Math.max(0, row - before), last = Math.min(x.length - 1, row + after); i <= last; i++) {
        if (Number.isNaN(x[i])) continue;
        sum += x[i];
        count++;
      }
      means[row] = sum / count;
    }
    return means;
  }

  get half(): number {
    return Math.floor((3 * this.lag) / 2);
  }

  mean(x: Series): Series {
    return this.windowMean(x, this.half, this.half);
  }

  spread(x: Series): Series {
    const deviations = this.mean(x);
    for (let row = 0; row < x.length; row++) deviations[row] = DEVIATION_TO_SD * Math.abs(x[row] - deviations[row]);
    return this.mean(deviations);
  }

  /** Missing unless the lag is unbroken at every row of the centered window. */
  whereSteady(x: Series): Series {
    const { frames, half, lag } = this;
    const steady = new Float64Array(x.length).fill(NaN);
    for (let row = half + lag; row + half < x.length; row++)
      if (frames[row + half] - frames[row - half - lag] === 2 * half + lag) steady[row] = x[row];
    return steady;
  }

  /** The mean over one lag: the last if `lags` is 1, the one before it if 2. Missing if a frame since then is. */
  history(x: Series, lags: number): Series {
    const { frames, lag } = this;
    const [means, back] = [this.windowMean(x, lag - 1, 0), lags * lag];
    const earlier = new Float64Array(x.length).fill(NaN);
    for (let row = back; row < x.length; row++)
      if (frames[row] - frames[row - back] === back) earlier[row] = means[row - back + lag];
    return earlier;
  }
}
