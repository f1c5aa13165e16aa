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

  /** Whether no frame is missing in so many lags up to a row. */
  isUnbroken(row: number, lags = 1): boolean {
    const back = lags * this.lag;
    return row >= back && row < this.frames.length && this.frames[row] - this.frames[row - back] === back;
  }

  change(x: Series): Series {
    return this.each((row) => (this.isUnbroken(row) ? x[row] - x[row - this.lag] : NaN));
  }

  rate(x: Series): Series {
    return this.change(x).map((change) => (change * this.fps) / this.lag);
  }

  turning(angle: Series): Series {
    return this.change(angle).map((change) => (wrap(change) * this.fps) / this.lag);
  }

  /** Of the values that are not missing, from `before` rows back to `after` rows ahead. */
  windowMean(x: Series, before: number, after: number): Series {
    // Summed afresh: one huge ratio would spoil a running sum, and make a value depend on where the rows begin.
    return this.each((row) => {
      let [sum, count] = [0, 0];
      for (let i = Math.max(0, row - before), last = Math.min(x.length - 1, row + after); i <= last; i++) {
        if (Number.isNaN(x[i])) continue;
        sum += x[i];
        count++;
      }
      return sum / count;
    });
  }

  get half(): number {
    return Math.floor((3 * this.lag) / 2);
  }

  mean(x: Series): Series {
    return this.windowMean(x, this.half, this.half);
  }

  spread(x: Series): Series {
    const mean = this.mean(x);
    return this.mean(this.each((row) => Math.abs(x[row] - mean[row]))).map((value) => DEVIATION_TO_SD * value);
  }

  /** Missing unless the lag is unbroken at every row of the centered window. */
  whereSteady(x: Series): Series {
    const { frames, half, lag } = this;
    return this.each((row) => (frames[row + half] - frames[row - half - lag] === 2 * half + lag ? x[row] : NaN));
  }

  /** The mean over one lag: the last if `lags` is 1, the one before it if 2. */
  history(x: Series, lags: number): Series {
    const means = this.windowMean(x, this.lag - 1, 0);
    return this.each((row) => (this.isUnbroken(row, lags) ? means[row - (lags - 1) * this.lag] : NaN));
  }
}
