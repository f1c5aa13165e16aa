import { toTracks, type Tracks } from '../labels/labels.ts';
import { type Random, seededRandom } from '../random.ts';
import { runsOf } from '../tracks/interval.ts';
import { paintAll, type Span } from '../tracks/track.ts';
import type { Study } from './study.ts';

const asBehavior = (name: string) => ({ name, subject: 'animal' as const });

/** From `raters[rater][frame]`, a label or null for each. */
export function studyOfValues(raters: readonly (readonly (number | null)[])[]): Study {
  const values = [...new Set(raters.flat())].filter((value) => value !== null).sort();
  const ratings = raters.map((own) => ({
    tracks: toTracks(
      values.map((value) => ({
        behavior: String(value),
        subject: '0',
        track: runsOf(
          own.map((one) => one ?? NaN),
          value,
        ).map((run) => ({ ...run, present: true })),
      })),
    ),
  }));
  return {
    raters: raters.map((_, r) => `Rater ${r}`),
    behaviors: values.map((value) => asBehavior(String(value))),
    recordings: [{ id: 'only', frames: raters[0].length, fps: 1, ratings }],
  };
}

/** A simulated rater: they miss a share of the bouts, and place each edge up to `jitter` frames off. */
export function blurred(spans: readonly Span[], frames: number, random: Random, jitter: number, misses = 0.1) {
  const moved = (frame: number) => Math.max(0, Math.min(frames, frame + Math.round((2 * random() - 1) * jitter)));
  const seen = spans.filter(({ present }) => present && random() >= misses);
  const placed = seen.map(({ start, end }) => ({ start: moved(start), end: moved(end), present: true }));
  return paintAll(placed.filter(({ start, end }) => end > start));
}

const SIMULATED_BEHAVIORS = ['Rearing', 'Grooming', 'Walking'];

/** One animal at 30 fps, with a bout of one of three behaviors about every four seconds. */
export function simulatedStudy({ recordings = 6, frames = 9000, raters = 3, jitter = 8 } = {}) {
  const random = seededRandom(7);
  const truths = Array.from({ length: recordings }, () => {
    const bouts = SIMULATED_BEHAVIORS.map((): Span[] => []);
    for (let start = 0, end = 0; end < frames; start = end + Math.floor(100 * random())) {
      end = start + 20 + Math.floor(100 * random());
      bouts[Math.floor(3 * random())].push({ start, end, present: true });
    }
    return bouts;
  });
  const rate = (recording: number, edges: number, misses?: number): Tracks =>
    toTracks(
      SIMULATED_BEHAVIORS.map((behavior, b) => ({
        behavior,
        subject: '0',
        track: blurred(truths[recording][b], frames, random, edges, misses),
      })),
    );
  const names = Array.from({ length: raters }, (_, r) => `Rater ${String.fromCharCode(65 + r)}`);
  const study: Study = {
    raters: names,
    behaviors: SIMULATED_BEHAVIORS.map(asBehavior),
    recordings: truths.map((_, i) => ({
      id: `cage-${i}`,
      frames,
      fps: 30,
      ratings: names.map(() => ({ tracks: rate(i, jitter) })),
    })),
  };
  return { study, rate };
}
