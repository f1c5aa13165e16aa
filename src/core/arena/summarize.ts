import { InputError } from '../errors.ts';
import type { Interval } from '../tracks/interval.ts';
import type { Measure } from './names.ts';
import { medianOf, numbersOf, type Series, type SeriesKind } from './series.ts';

const MAX_BINS = 1000;

export interface SummaryRequest {
  measure: Measure;
  of: Series;
  when?: Series;
  by?: Series;
  /** Places in the series. */
  range: Interval;
  fps: number;
  /** For labels, where what lies between two bouts is often unknown: they are still two. */
  gapsEndRuns?: boolean;
}

/** What each measure takes. */
export function kindsFor(measure: Measure): SeriesKind[] {
  if (['time_true', 'time_false', 'count_onset', 'latency'].includes(measure)) return ['boolean'];
  return isPerState(measure) ? ['state', 'boolean'] : ['number', 'boolean'];
}

export const isPerState = (measure: Measure): boolean =>
  measure === 'time_in_state' || measure === 'count_state_onsets';

export const statesOf = ({ labels }: { kind: SeriesKind; labels?: string[] }): string[] => labels ?? ['false', 'true'];

/** Half-open, so that no frame counts twice; the last holds the last frame. */
export function equalBins({ start, end }: Interval, count: number): Interval[] {
  const edge = (i: number) => (i === count ? end : Math.trunc(start + (i * (end - 1 - start)) / count));
  return Array.from({ length: count }, (_, i) => ({ start: edge(i), end: edge(i + 1) }));
}

/** A last bin that would be under 99 % full is left out, since its totals could not be compared. */
export function timedBins({ start, end }: Interval, frames: number): Interval[] {
  const count = Math.floor((end - start) / frames + 0.01);
  if (count > MAX_BINS) throw new InputError(`it would have more than ${MAX_BINS} bins. Make them longer.`);
  const edge = (i: number) => Math.min(end, start + Math.round(i * frames));
  return Array.from({ length: count }, (_, i) => ({ start: edge(i), end: edge(i + 1) }));
}

function measureFrames(request: SummaryRequest, values: Float64Array, frames: number[]): number[] {
  const { measure, fps, range, gapsEndRuns } = request;
  const known = frames.filter((frame) => !Number.isNaN(values[frame]));
  const states = isPerState(measure) ? [...statesOf(request.of).keys()] : [+(measure !== 'time_false')];
  if (known.length === 0 && frames.length > 0) return states.map(() => NaN);
  const perState = (counts: (frame: number, i: number) => boolean) => {
    const totals = new Array<number>(statesOf(request.of).length).fill(0);
    known.forEach((frame, i) => (totals[values[frame]] += +counts(frame, i)));
    return states.map((state) => totals[state]);
  };
  const fold = (first: number, next: (a: number, b: number) => number) =>
    known.reduce((result, frame) => next(result, values[frame]), first);
  switch (measure) {
    case 'time_true':
    case 'time_false':
    case 'time_in_state':
      return perState(() => true).map((count) => count / fps);
    case 'count_onset':
    case 'count_state_onsets':
      return perState((frame, i) => i === 0 || values[gapsEndRuns ? frame - 1 : known[i - 1]] !== values[frame]);
    case 'latency':
      return [((known.find((frame) => values[frame] === 1) ?? NaN) - range.start) / fps];
    case 'sum':
    case 'total_distance':
      return [fold(0, (a, b) => a + b)];
    case 'mean':
      return [fold(0, (a, b) => a + b) / known.length];
    case 'median':
      return [medianOf(Float64Array.from(known, (frame) => values[frame]))];
    default:
      return [known.length > 0 ? fold(values[known[0]], Math[measure]) : NaN];
  }
}

/**
 * A value for each state of `by`, and within that for each state measured. A state that is never visited has totals of
 * 0 and no mean; where nothing is known, there is no value at all.
 */
export function summarize(request: SummaryRequest): number[] {
  const { when, by, range } = request;
  const values = numbersOf(request.of);
  const frames = (by ? statesOf(by) : ['']).map((): number[] => []);
  let isKnown = false;
  for (let frame = range.start; frame < range.end; frame++) {
    const state = by ? by.values[frame] : 0;
    const holds = when ? when.values[frame] : 1;
    if (state < 0 || holds < 0) continue;
    isKnown = true;
    if (holds) frames[state].push(frame);
  }
  const results = frames.flatMap((own) => measureFrames(request, values, own));
  return isKnown ? results : results.fill(NaN);
}
