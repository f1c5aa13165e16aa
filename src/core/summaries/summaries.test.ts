import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { subtract, totalFrames } from '../tracks/interval.ts';
import { fromFrameStates } from '../tracks/track.ts';
import { budgetsOf, framesOfUse } from './budget.ts';
import { dailyPoints, dailyRows, darkHours, DEFAULT_LIGHTS, parseHour } from './daily.ts';
import { average } from './groups.ts';
import { boutsBehind, summarize } from './measures.ts';
import { parseSeconds, slotsOf, WHOLE } from './periods.ts';
import { placeRecording, samplesOf } from './samples.ts';
import { contestedFrames, scoreTrack } from './scored.ts';

const SEEDED = { seed: 7, numRuns: 150 };

/** "#" is present, "." absent and "?" unknown. */
const trackOf = (text) => fromFrameStates(Int8Array.from([...text], (sign) => '?.#'.indexOf(sign) - 1));

function recordingOf(texts, { fps = 1, id = 'cage', tags = {}, isPoint = false, tracks = texts.map(trackOf) } = {}) {
  const frames = texts[0].length;
  const scored = tracks.map((track, i) => scoreTrack(`b${i}`, track, frames, isPoint));
  return {
    id,
    frames,
    fps,
    tags: new Map(Object.entries(tags)),
    subjects: [{ subject: '0', name: 'A', tracks: scored }],
  };
}

const valuesOf = (recording, split = WHOLE) => summarize(slotsOf([recording], split)).map(({ values }) => values);
const sum = (values) => values.reduce((total, value) => total + (value || 0), 0);
const count = (text, pattern) => text.match(pattern)?.length ?? 0;

const anyText = fc
  .array(fc.tuple(fc.constantFrom('#', '.', '?'), fc.integer({ min: 1, max: 25 })), { minLength: 1, maxLength: 20 })
  .map((runs) =>
    runs
      .map(([sign, length]) => sign.repeat(length))
      .join('')
      .padEnd(150, '.')
      .slice(0, 150),
  );
const anyTexts = fc.array(anyText, { minLength: 1, maxLength: 4 });
const anyRate = fc.constantFrom(1, 10, 24000 / 1001, 30000 / 1001, 30, 58.83);
const anyBins = fc.constantFrom(0.1, 0.7, 1, 2.5, 60).map((seconds) => ({ by: 'bin', seconds }));

describe('invariants', () => {
  test('bins add up to the whole, and the whole is what counting frames gives', () => {
    const holds = (text, fps, bins) => {
      const recording = recordingOf([text], { fps });
      const expected = {
        bouts: count(text, /#+/g),
        duration_s: count(text, /#/g) / fps,
        unknown_s: count(text, /\?/g) / fps,
        observed_s: count(text, /[#.]/g) / fps,
      };
      for (const rows of [valuesOf(recording), valuesOf(recording, bins)]) {
        for (const [name, value] of Object.entries(expected))
          expect(sum(rows.map((row) => row[name]))).toBeCloseTo(value, 8);
      }
    };
    fc.assert(fc.property(anyText, anyRate, anyBins, holds), SEEDED);
  });

  test('exclusive behaviors never total more than the period, even where a source lets them overlap', () => {
    const holds = (texts, fps, start, length) => {
      const contested = contestedFrames(texts.map(trackOf));
      const overlaps = [...texts[0]].filter((_, frame) => texts.filter((text) => text[frame] === '#').length > 1);
      expect(totalFrames(contested)).toBe(overlaps.length);
      const tracks = texts.map((text) => subtract(trackOf(text), contested));
      const periods = [{ name: 'test', start, end: start + length }];
      const rows = valuesOf(recordingOf(texts, { fps, tracks }), { by: 'period', periods });
      expect(sum(rows.map((row) => row.duration_s))).toBeLessThanOrEqual(length + 1e-6);
    };
    const seconds = fc.double({ min: 0.01, max: 3, noNaN: true });
    fc.assert(fc.property(anyTexts, anyRate, seconds, seconds, holds), SEEDED);
  });

  test('a time budget puts each frame in one part, and its bins add up', () => {
    const holds = (texts, fps, bins) => {
      const uses = [...texts[0]].map((_, frame) => {
        const signs = texts.map((text) => text[frame]).join('');
        if (signs.includes('#')) return count(signs, /#/g) > 1 ? 'Several at once' : `b${signs.indexOf('#')}`;
        return signs.includes('?') ? 'Unknown' : 'None of these';
      });
      const recordings = [recordingOf(texts, { fps })];
      const [[whole], binned] = [WHOLE, bins].map((split) => budgetsOf(slotsOf(recordings, split)));
      whole.parts.forEach((part, i) => {
        const frames = uses.filter((use) => use === part.name).length;
        expect(totalFrames(framesOfUse(whole.slot, part))).toBe(frames);
        expect(part.seconds).toBeCloseTo(frames / fps, 8);
        expect(sum(binned.map(({ parts }) => parts[i].seconds))).toBeCloseTo(frames / fps, 8);
      });
    };
    fc.assert(fc.property(anyTexts, anyRate, anyBins, holds), SEEDED);
  });

  test('a count opens as many bouts as it says', () => {
    const holds = (text, fps, bins) => {
      const summaries = summarize(slotsOf([recordingOf([text], { fps })], bins));
      expect(summaries.map((one) => boutsBehind(one, 'bouts').length)).toEqual(
        summaries.map((one) => one.values.bouts || 0),
      );
    };
    fc.assert(fc.property(anyText, anyRate, anyBins, holds), SEEDED);
  });

  test('the bins of the clock hold all of a recording, whenever it starts', () => {
    const holds = (text, second) => {
      const tags = { start: `2024-01-31 23:59:${second}` };
      const { samples } = samplesOf([recordingOf([`${text}.`], { fps: 0.7, tags })], 60);
      expect(0.7 * sum(samples.map(({ present }) => present))).toBeCloseTo(count(text, /#/g), 4);
      expect(0.7 * sum(samples.map(({ observed }) => observed))).toBeCloseTo(count(text, /[#.]/g) + 1, 4);
    };
    fc.assert(fc.property(anyText, fc.integer({ min: 10, max: 59 }), holds), SEEDED);
  });
});

describe('measures', () => {
  test('a split bout is counted where it starts, and its time is shared', () => {
    const [first, second, third] = valuesOf(recordingOf(['.?.###.#..???']), { by: 'bin', seconds: 5 });
    expect(first).toMatchObject({ bouts: 1, duration_s: 2, latency_s: 3, latency_unknown_s: 1, continued_bouts: 0 });
    expect(first).toMatchObject({ percent: 50, percent_of_period: 40, bouts_per_min: 15, bouts_per_period_min: 12 });
    expect(second).toMatchObject({ bouts: 1, duration_s: 2, latency_s: 0, continued_bouts: 1, mean_bout_s: 1 });
    expect(third).toMatchObject({ bouts: NaN, duration_s: NaN, percent_of_period: NaN, observed_s: 0, unknown_s: 3 });
  });

  test('a behavior that was looked for and not seen has a count of 0 and no latency', () => {
    expect(valuesOf(recordingOf(['....']))[0]).toMatchObject({
      bouts: 0,
      percent: 0,
      latency_s: NaN,
      mean_bout_s: NaN,
    });
  });

  test('bouts alone do not make 100% of the time', () => {
    expect(valuesOf(recordingOf(['?#??']))[0]).toMatchObject({
      percent: NaN,
      bouts_per_min: NaN,
      percent_of_period: 25,
    });
  });

  test('point events count one by one, even side by side, and take no time', () => {
    expect(valuesOf(recordingOf(['.##.#.'], { isPoint: true }))[0]).toMatchObject({
      bouts: 3,
      duration_s: NaN,
      bouts_per_min: 30,
    });
  });

  test("a recording's own period replaces the general one, and one past its end gives no row", () => {
    const periods = [
      { name: 'tone', start: 0, end: 2 },
      { name: 'tone', start: 3, recording: 'late' },
      { name: 'after', start: 5 },
    ];
    const slots = slotsOf([recordingOf(['.....']), recordingOf(['.....'], { id: 'late' })], { by: 'period', periods });
    expect(slots.map(({ range }) => range)).toEqual([
      { start: 0, end: 2 },
      { start: 3, end: 5 },
    ]);
  });

  test('too many bins are refused before any is made', () => {
    expect(() => slotsOf([recordingOf(['.....'])], { by: 'bin', seconds: 1e-9 })).toThrow('Choose longer bins');
  });

  test('the standard error leaves missing values out', () => {
    expect(average([1, NaN, 5])).toEqual({ n: 2, mean: 3, sem: 2 });
  });

  test('times are read as people write them', () => {
    expect(['90', '1:30', '1:00:00', '0,5', '1:75', '', '-1'].map(parseSeconds)).toEqual([
      90,
      90,
      3600,
      0.5,
      NaN,
      NaN,
      NaN,
    ]);
    expect(['6', '18:30', '24', '25', '6pm'].map(parseHour)).toEqual([6, 18.5, 0, NaN, NaN]);
  });
});

describe('days', () => {
  // A frame lasts half an hour, from 17:00 on.
  const cage = (id, text) => recordingOf([text.padEnd(52, '.')], { id: `${id}_2024-02-29_17-00-00`, fps: 1 / 1800 });
  const { samples } = samplesOf([cage('a', '#.#?'), cage('b', '##??')], 3600);

  test('hours count from midnight, zeitgeber time from lights on, and unknown time is left out', () => {
    const rows = dailyRows(samples, { lights: DEFAULT_LIGHTS, dropFirstDay: false });
    expect(rows.slice(0, 2)).toMatchObject([
      { hours: 17, zeitgeber: 11, isLight: true },
      { hours: 18, zeitgeber: 12, isLight: false },
    ]);
    expect(dailyPoints(rows, 'hours').slice(0, 2)).toMatchObject([
      { n: 2, mean: 0.75, sem: 0.25 },
      { n: 1, mean: 1 },
    ]);
    expect(dailyPoints(rows, 'zeitgeber')[11]).toMatchObject({ at: 11, n: 2, mean: 0.375, sem: 0.125 });
  });

  test('the first 24 hours can be dropped, under a reversed cycle too', () => {
    const [row] = dailyRows(samples, { lights: { on: 20, off: 8 }, dropFirstDay: true });
    expect(row).toMatchObject({ hours: 41, zeitgeber: 21, isLight: false });
    const dark = darkHours({ on: 20, off: 8 }, 'hours', { start: 10, end: 40 });
    expect(dark).toEqual([
      { start: 10, end: 20 },
      { start: 32, end: 40 },
    ]);
  });

  test('a tag overrules the time in a name, and one that is not a time is not guessed at', () => {
    const place = (id, tags) => placeRecording(recordingOf(['.'], { id, tags }));
    expect(place('a_2024-02-29_17-00-00', { Start: '1970-01-02 0:01' })).toEqual({ experiment: 'a_', time: 86_460 });
    expect(place('rack/one', { start: '1970-01-01 01:00' })).toEqual({ experiment: 'rack/', time: 3600 });
    expect(place('one', { start: '01/02/2024 10:00' })).toBeUndefined();
  });
});
