import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { boutStatistics, boutTable } from './bout-table.ts';
import { formatClock, placeVideo } from './experiment.ts';
import { linkIdentities } from './link-identities.ts';
import { measureRuns } from './measures.ts';
import { anyRuns, runsIn, SEEDED, statesOf } from './runs.fixtures.ts';
import { toSeries } from './series.ts';
import { summaryTable, toBins } from './summary-table.ts';

const column = ({ columns, rows }, name) => rows.map((row) => row[columns.indexOf(name)]);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const video = (name, fps, ...animals) => ({
  name,
  fps,
  subjects: animals.map((runs, i) => ({ subject: `${i}`, runs })),
});
const summaryOf = (videos, minutes, linking?) => {
  const series = toSeries(videos, linking);
  return summaryTable(series, toBins(series, minutes));
};

/** Videos a few minutes apart, around the end of a year. */
const anyVideos = fc
  .array(fc.tuple(fc.nat(59), fc.array(anyRuns(150), { minLength: 1, maxLength: 3 })), { minLength: 1, maxLength: 3 })
  .chain((videos) =>
    fc.constantFrom(5, 29.97, 30).map((fps) =>
      videos.map(([second, animals], i) => {
        const clock = formatClock(Date.UTC(2024, 11, 31, 23, 45 + 14 * i, second) / 1000);
        return video(`cage_${clock.replace(' ', '_').replaceAll(':', '-')}`, fps, ...animals);
      }),
    ),
  );

describe('summary tables', () => {
  it('lose no frame, no bout and no distance, whatever the bins', () => {
    const anyBin = fc.constantFrom(0.05, 0.25, 1, 7, 60);
    fc.assert(
      fc.property(anyVideos, anyBin, fc.constantFrom('appearance', 'number', 'none'), (videos, minutes, linking) => {
        const subjects = videos.flatMap((one) => one.subjects);
        for (const one of subjects)
          one.measures = measureRuns(one.runs, {
            fps: 30,
            speed: Float64Array.from(statesOf(one.runs), (_, i) => i % 9),
          });
        const table = summaryOf(videos, minutes, linking);
        const bouts = boutTable(toSeries(videos, linking), false);
        const inState = (name, state) => column(bouts, name).filter((_, i) => bouts.rows[i][3] === state);
        ['time_no_pred', 'time_not_behavior', 'time_behavior'].forEach((name, i) =>
          expect(sum(column(table, name))).toBe(sum(inState('duration', i - 1))),
        );
        expect(sum(column(table, 'bout_behavior'))).toBeCloseTo(inState('duration', 1).length, 8);
        expect(sum(column(table, 'behavior_dist'))).toBeCloseTo(sum(inState('distance', 1)), 8);
        for (const row of table.rows)
          expect(row[1] + row[2] + row[3]).toBeLessThanOrEqual(Math.ceil(minutes * 60 * videos[0].fps));
      }),
      { ...SEEDED, numRuns: 60 },
    );
  });

  it('count a bout that crosses bins by its shares, from the hour before the first video', () => {
    const runs = runsIn('0'.repeat(10) + '1'.repeat(100) + '.'.repeat(10));
    const table = summaryOf([video('a_2024-01-31_23-59-30', 1, runs)], 1);
    expect(column(table, 'time')).toEqual(['2024-01-31 23:59:00', '2024-02-01 00:00:00', '2024-02-01 00:01:00']);
    expect(column(table, 'bout_behavior')).toEqual([0.2, 0.6, 0.2]);
    expect(column(table, 'avg_bout_duration')).toEqual([100, 100, 100]);
    expect(column(table, 'latency_to_first_prediction')).toEqual([10, 30, 90]);
  });

  it('keep unlinked animals apart from linked ones', () => {
    const videos = ['10-00-00', '10-01-00'].map((time) =>
      video(`a_2024-01-01_${time}`, 30, runsIn('01'), runsIn('11')),
    );
    expect(column(summaryOf(videos, 60), 'longterm_idx')).toEqual([-2, -1]);
    expect(column(summaryOf(videos, 60, 'number'), 'longterm_idx')).toEqual([0, 1]);
    expect(column(summaryOf(videos, 60, 'none'), 'longterm_idx')).toEqual([1, 2, 1, 2]);
  });
});

describe('bout tables', () => {
  it('have statistics only where there are enough bouts', () => {
    expect(boutStatistics(runsIn('000'))).toEqual([0, NaN, NaN, NaN, NaN]);
    expect(boutStatistics(runsIn('0110'))).toEqual([1, 2, NaN, NaN, 1]);
    expect(boutStatistics(runsIn('.1011110'))).toEqual([2, 2.5, 2.12, 4.5, 1]);
  });

  it('name the target of a pair, and a rate other than 30', () => {
    const pair = { name: 'a', fps: 25, subjects: [{ subject: '1>0', runs: runsIn('1') }] } as const;
    const table = boutTable(toSeries([pair]), false);
    expect(['animal_idx', 'target_idx', 'fps'].map((name) => column(table, name))).toEqual([[1], [0], [25]]);
  });

  it('skip missing speeds, and leave a median with a missing value empty', () => {
    const speed = Float64Array.of(30, NaN, 3, 60);
    expect(measureRuns(runsIn('1110'), { fps: 30, speed, closestCorner: Float64Array.of(1, NaN, 1, 2) })).toEqual({
      distance: [1.1, 2],
      distance_threshold: [1, 2],
      closest_corner: [NaN, 2],
    });
  });

  it('take no time from a name whose date does not exist, or from a folder', () => {
    for (const name of ['a_2024-02-30_10-00-00', '2024-02-03_10-00-00/a'])
      expect(placeVideo(name)).toEqual({ experiment: name, time: 0 });
  });
});

describe('linking identities', () => {
  const center = (identity, noise) => [0, 1, 2, 3].map((axis) => (axis === identity ? 1 : noise));

  it('follows each animal through any renumbering', () => {
    const anyOrder = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
    fc.assert(
      fc.property(fc.array(anyOrder, { minLength: 1, maxLength: 5 }), (orders) => {
        const clearest = { count: 4, centers: [0, 1, 2, 3].map((identity) => center(identity, 0)) };
        const others = orders.map((order) => ({ count: 4, centers: order.map((identity) => center(identity, 0.2)) }));
        expect(linkIdentities([...others, clearest])).toEqual([...orders, [0, 1, 2, 3]]);
      }),
      SEEDED,
    );
  });

  it('leaves an extra animal unlinked, and links lone animals without embeddings', () => {
    const of = (...identities) => ({ count: identities.length, centers: identities.map((one) => center(one, 0)) });
    expect(linkIdentities([of(0, 1), of(3, 1, 0), of(1)])).toEqual([[0, 1], [-1, 1, 0], [1]]);
    expect(linkIdentities([{ count: 1 }, { count: 1 }])).toEqual([[0], [0]]);
  });
});
