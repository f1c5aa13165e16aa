import { expect, test } from 'vitest';
import { toTracks, trackOf } from '../labels/labels.ts';
import { seededRandom } from '../random.ts';
import { runsOf, subtract, totalFrames } from '../tracks/interval.ts';
import { paintAll, toFrameStates, toTrack } from '../tracks/track.ts';
import { DEFAULT_OPTIONS, measureAgreement } from './agreement.ts';
import { disputesOf } from './disputes.ts';
import { compareWithPeople, contestedBy } from './person.ts';
import { spreadOf } from './spread.ts';
import { simulatedStudy, studyOfValues } from './study.fixtures.ts';

const plain = { ...DEFAULT_OPTIONS, resamples: 0 };
const sum = (values) => values.reduce((a, b) => a + b, 0);
const same = (found, expected) =>
  Number.isFinite(expected) ? expect(found).toBeCloseTo(expected, 9) : expect(found).toBeNaN();

// The textbook formulas, over a row of values per frame with null for no answer.

function alphaOf(rows) {
  const units = rows.map((row) => row.filter((value) => value !== null)).filter(({ length }) => length > 1);
  const unequal = (values) => sum(values.map((a) => values.filter((b) => b !== a).length));
  const all = units.flat();
  return 1 - ((all.length - 1) * sum(units.map((unit) => unequal(unit) / (unit.length - 1)))) / unequal(all);
}

const shareOf = (values, wanted) => values.filter((value) => value === wanted).length / values.length;
const complete = (rows) => rows.filter((row) => !row.includes(null));

function fleissOf(rows) {
  const units = complete(rows);
  const all = units.flat();
  const m = rows[0].length;
  const agreeing = sum(units.map((row) => sum(row.map((a) => row.filter((b) => b === a).length - 1)) / (m * (m - 1))));
  const chance = sum([...new Set(all)].map((value) => shareOf(all, value) ** 2));
  return (agreeing / units.length - chance) / (1 - chance);
}

function cohenOf(rows) {
  const units = complete(rows);
  const [a, b] = [0, 1].map((r) => units.map((row) => row[r]));
  const chance = sum([...new Set(a)].map((value) => shareOf(a, value) * shareOf(b, value)));
  return (units.filter(([x, y]) => x === y).length / units.length - chance) / (1 - chance);
}

/** By trying every assignment. */
function mostMatches([bout, ...rest], others, fits) {
  if (!bout) return 0;
  const taking = others.map((other, i) =>
    fits(bout, other) ? 1 + mostMatches(rest, others.toSpliced(i, 1), fits) : 0,
  );
  return Math.max(mostMatches(rest, others, fits), ...taking);
}

const FRAMES = 30;
const SUBJECTS = ['0', '1'];

function randomStudy(random) {
  const whole = (below) => Math.floor(random() * below);
  const span = () => {
    const start = whole(FRAMES);
    return { start, end: start + 1 + whole(12), present: random() < 0.6 };
  };
  const behaviors = ['a', 'b'].map((name) => ({ name, subject: 'animal' }));
  const rating = () => ({
    tracks: toTracks(
      behaviors.flatMap(({ name }) =>
        SUBJECTS.map((subject) => ({ behavior: name, subject, track: paintAll(Array.from({ length: 5 }, span)) })),
      ),
    ),
    scope:
      random() < 0.3
        ? [
            { start: whole(8), end: 12 },
            { start: 15, end: 20 + whole(20) },
          ]
        : undefined,
  });
  const raters = ['A', 'B', 'C', 'D'].slice(whole(3));
  const recordings = ['x', 'y', 'z'].map((id) => ({
    id,
    frames: FRAMES,
    fps: 2,
    ratings: raters.map(() => (random() < 0.85 ? rating() : undefined)),
  }));
  return { raters, behaviors, recordings };
}

/** For each recording and subject, a row per frame. */
function blocksOf({ recordings }, behavior, unlabeled) {
  return recordings.flatMap(({ ratings }) =>
    SUBJECTS.map((subject) => {
      const states = ratings.map((own) => own && toFrameStates(trackOf(own.tracks, behavior, subject), FRAMES));
      return Array.from({ length: FRAMES }, (_, frame) =>
        ratings.map((own, r) => {
          const isOutside = own?.scope?.every(({ start, end }) => frame < start || frame >= end);
          if (!own || (isOutside && unlabeled === 'idle')) return null;
          return states[r][frame] >= 0 ? states[r][frame] : unlabeled === 'idle' ? 0 : null;
        }),
      );
    }),
  );
}

test.each(['idle', 'missing'])(
  'overlapping behaviors score as they do frame by frame, unlabeled as %s',
  (unlabeled) => {
    const random = seededRandom(3);
    for (let trial = 0; trial < 12; trial++) {
      const study = randomStudy(random);
      const found = measureAgreement(study, { ...plain, unlabeled });
      for (const [b, { name }] of study.behaviors.entries()) {
        const blocks = blocksOf(study, name, unlabeled);
        const rows = blocks.flat();
        same(found.behaviors[b].alpha.value, alphaOf(rows));
        same(found.behaviors[b].kappa.value, fleissOf(rows));
        const disputed = rows.filter((row) => row.includes(0) && row.includes(1)).length;
        expect(found.behaviors[b].disputed).toBe(disputed);
        expect(totalFrames(disputesOf(study, unlabeled, { label: b }))).toBe(disputed);
        for (const { pair, behaviors } of found.pairs) {
          const two = complete(rows.map((row) => pair.map((r) => row[r])));
          same(behaviors[b].kappa.value, cohenOf(two));
          same(behaviors[b].frameF1.value, (2 * two.filter(([x, y]) => x && y).length) / sum(two.flat()));
          const bouts = blocks.map((block) =>
            pair.map((r) =>
              runsOf(
                block.map((row) => (pair.some((p) => row[p] === null) ? 0 : row[r])),
                1,
              ),
            ),
          );
          const f1 = (fits) => (2 * sum(bouts.map(([x, y]) => mostMatches(x, y, fits)))) / bouts.flat(2).length;
          same(
            behaviors[b].boutF1.value,
            f1((x, y) => Math.max(x.start, y.start) - Math.min(x.end, y.end) < 2),
          );
          same(
            behaviors[b].edgeF1.value,
            f1((x, y) => Math.abs(x.start - y.start) <= 2 && Math.abs(x.end - y.end) <= 2),
          );
        }
      }
    }
  },
);

test.each(['idle', 'missing'])('exclusive labels give the nominal coefficients, unlabeled as %s', (unlabeled) => {
  const random = seededRandom(5);
  for (let trial = 0; trial < 30; trial++) {
    const raters = Array.from({ length: 2 + (trial % 3) }, () =>
      Array.from({ length: 25 }, (_, frame) => (random() < 0.5 ? frame % 4 : Math.floor(4 * random())) || null),
    );
    const rows = raters[0].map((_, frame) => raters.map((own) => own[frame] ?? (unlabeled === 'idle' ? 0 : null)));
    const { overall, pairs } = measureAgreement(studyOfValues(raters), { ...plain, unlabeled });
    same(overall.alpha.value, alphaOf(rows));
    same(overall.kappa.value, fleissOf(rows));
    same(pairs[0].overall.kappa.value, cohenOf(rows.map((row) => row.slice(0, 2))));
  }
});

function studyOfTotals(totals) {
  const rating = (end) => ({
    tracks: toTracks([{ behavior: 'a', subject: '0', track: [{ start: 0, end, present: true }] }]),
  });
  return {
    raters: totals[0].map((_, r) => `Rater ${r}`),
    behaviors: [{ name: 'a', subject: 'animal' }],
    recordings: totals.map((row, i) => ({ id: `${i}`, frames: 20, fps: 3, ratings: row.map(rating) })),
  };
}

test("the ICC is Shrout and Fleiss's ICC(2,1), and undefined where nothing varies", () => {
  const iccOf = (totals) => measureAgreement(studyOfTotals(totals), plain).behaviors[0].icc.value;
  const published = [
    [9, 2, 5, 8],
    [6, 1, 3, 2],
    [8, 4, 6, 8],
    [7, 1, 2, 6],
    [10, 5, 6, 9],
    [6, 2, 4, 7],
  ];
  expect(iccOf(published)).toBeCloseTo(0.29, 2);
  expect(
    iccOf([
      [7, 7],
      [7, 7],
      [7, 7],
    ]),
  ).toBeNaN();
  expect(iccOf([[7, 3]])).toBeNaN();
});

test('one label throughout is undefined, and one recording has no interval', () => {
  const constant = measureAgreement(
    studyOfValues([
      [1, 1],
      [1, 1],
    ]),
    DEFAULT_OPTIONS,
  );
  expect([constant.overall.alpha.value, constant.overall.kappa.value]).toEqual([NaN, NaN]);
  const single = measureAgreement(
    studyOfValues([
      [1, 2],
      [1, 2],
    ]),
    DEFAULT_OPTIONS,
  );
  expect(single.overall.alpha).toEqual({ value: 1, low: NaN, high: NaN });
});

test('in a group, a bout of one behavior is a no to the others, even beside marked absence', () => {
  const rating = (behavior) => ({
    tracks: toTracks([
      {
        behavior,
        subject: '0',
        track: [
          { start: 0, end: 5, present: true },
          { start: 8, end: 9, present: false },
        ],
      },
    ]),
  });
  const disputed = (group) => {
    const behaviors = ['a', 'b'].map((name) => ({ name, subject: 'animal', group }));
    const recordings = [{ id: 'x', frames: 10, fps: 1, ratings: [rating('a'), rating('b')] }];
    return measureAgreement({ raters: ['A', 'B'], behaviors, recordings }, { ...plain, unlabeled: 'missing' })
      .behaviors[0].disputed;
  };
  expect([disputed('posture'), disputed(undefined)]).toEqual([5, 0]);
});

test('intervals follow the seed, hold the value, and narrow with more recordings', () => {
  const alpha = (recordings, seed) =>
    measureAgreement(simulatedStudy({ recordings, frames: 3000 }).study, { ...plain, resamples: 200, seed }).overall
      .alpha;
  const [few, many] = [alpha(8, 1), alpha(64, 1)];
  expect(alpha(8, 1)).toEqual(few);
  expect(alpha(8, 2).low).not.toBe(few.low);
  expect(few.low < few.value && few.value < few.high).toBe(true);
  expect(many.high - many.low).toBeLessThan(0.6 * (few.high - few.low));
});

test('a model is judged against people on the frames that it answered', () => {
  const { study, rate } = simulatedStudy({ recordings: 13, frames: 20_000 });
  const modelOf = (jitter, misses, count = 12) =>
    new Map(
      study.recordings.slice(0, count).map(({ id, frames }, i) => {
        const bouts = trackOf(rate(i, jitter, misses), 'Rearing', '0');
        const whole = toTrack([...bouts, ...subtract([{ start: 0, end: frames, present: false }], bouts)]);
        return [
          id,
          toTracks([{ behavior: 'Rearing', subject: '0', track: subtract(whole, [{ start: 0, end: 100 }]) }]),
        ];
      }),
    );
  const judge = (model) => compareWithPeople(study, model, { ...DEFAULT_OPTIONS, resamples: 200, measure: 'frame-f1' });
  const poor = modelOf(30, 0.4);
  const [rearing, grooming] = judge(poor);
  expect(rearing).toMatchObject({ verdict: 'below', recordings: 12, frames: 12 * 19_900, unanswered: 1200 });
  expect(grooming).toMatchObject({ verdict: 'unknown', recordings: 0, people: [], model: [] });
  expect([rearing.people.length, rearing.model.length]).toEqual([3, 3]);
  expect(
    contestedBy(study, poor, 'idle', 0, [0, 3]).every(
      ({ start, recording }) => start >= 100 && recording !== 'cage-12',
    ),
  ).toBe(true);
  expect(judge(modelOf(0, 0))[0].verdict).toBe('above');
  expect(judge(modelOf(8, 0.1))[0].verdict).toBe('level');
  expect(judge(modelOf(30, 0.4, 2))[0].verdict).toBe('unclear');
});

test('the spread of some values', () => {
  expect(spreadOf([8, 1, 2, 5])).toMatchObject({ mean: 4, q1: 1.75, median: 3.5, q3: 5.75, mad: 2 * 1.4826 });
  expect(spreadOf([3])).toMatchObject({ sd: NaN, populationSd: 0, median: 3 });
});
