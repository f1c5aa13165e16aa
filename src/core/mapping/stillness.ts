import { median, quantile } from '../stats/quantile.ts';
import { type Interval, runsOf } from '../tracks/interval.ts';
import type { CleanPose } from './clean.ts';

const STEP_SECONDS = 0.25;
/** A part's reach is measured over so many steps: a second. */
const STEPS = 4;
/** Skipping less than this would only make the video stutter. */
const SHORTEST_SECONDS = 1;
/** A part is still within so many times its reach in its calmest seconds, which is the tracker's jitter. */
const JITTER = { quantile: 0.1, factor: 3 };
/** In body lengths: the least for any part, and the most for the median one, lest a restless animal pass for still. */
const [LEAST, MOST] = [0.015, 0.08];

/** For each window of `STEPS` steps, the farthest that any coordinate ranges. */
function reaches(axes: readonly Float32Array[], step: number, count: number): Float32Array {
  const found = new Float32Array(count);
  for (const values of axes) {
    const [lows, highs] = [Infinity, -Infinity].map((start) => new Float32Array(count + STEPS).fill(start));
    for (let frame = 0; frame < values.length; frame++) {
      const at = Math.floor(frame / step);
      if (values[frame] < lows[at]) lows[at] = values[frame];
      if (values[frame] > highs[at]) highs[at] = values[frame];
    }
    for (let at = 0; at < count; at++) {
      let [low, high] = [Infinity, -Infinity];
      for (let i = at; i < at + STEPS; i++) [low, high] = [Math.min(low, lows[i]), Math.max(high, highs[i])];
      found[at] = Math.max(found[at], high - low);
    }
  }
  return found;
}

/** Where no part moves more than the tracker jitters. Frames without a pose are not known to be still. */
export function stillIntervals(
  { frames, dimensions, parts, columns, known, bodyLength }: CleanPose,
  fps: number,
): Interval[] {
  const step = Math.max(1, Math.round(STEP_SECONDS * fps));
  const count = Math.max(1, Math.ceil(frames / step) - STEPS + 1);
  const still = known.slice();
  const all = parts.map((_, part) => reaches(columns.slice(part * dimensions, (part + 1) * dimensions), step, count));
  const jitters = all.map(
    (own) => JITTER.factor * quantile(own.filter((_, at) => known[at * step]).sort(), JITTER.quantile),
  );
  const usual = median(jitters.filter(Number.isFinite));
  const scale = Math.min(1, (MOST * bodyLength) / usual || 1);
  all.forEach((own, part) => {
    const limit = Math.max(LEAST * bodyLength || 0, scale * jitters[part]);
    own.forEach((reach, at) => reach > limit && still.fill(0, at * step, (at + STEPS) * step));
  });
  return runsOf(still, 1).filter(({ start, end }) => end - start >= SHORTEST_SECONDS * fps);
}
