import { describe, expect, test } from 'vitest';
import { randomNormal, seededRandom } from '../random.ts';
import { clusterWeights, scoreByClusters } from './cluster-behaviors.ts';
import { emptyRows } from './rows.ts';
import { bestLabels, evaluateLabels, evaluationTables, smoothScores } from './scores.ts';
import { similarSearch } from './similar.ts';
import { frameScores, vote } from './voting.ts';

const rowsOf = (...list) => ({ count: list.length, width: list[0].length, values: Float32Array.from(list.flat()) });
const near = (...values) => values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 5)));

describe('voting', () => {
  const pair = { annotated: rowsOf([1, 0], [0, 2], [-4, 0], [0, 0]), labels: [0, 1, 1, -1], target: rowsOf([0, 0]) };
  const share = (a, b) => a / (a + b);

  test.each([
    [{ weights: 'uniform', norm: 'none' }, 1 / 3],
    [{ weights: 'sq_distance', norm: 'none', neighbors: 2 }, 0.8],
    [{}, share(1, 0.75 / Math.log2(3))],
    [{ norm: 'count' }, share(1 / 2, 0.75 / 3)],
    [{ norm: 'sqrt_count' }, share(1 / Math.SQRT2, 0.75 / Math.sqrt(3))],
    [{ norm: 'proportion', activation: 'softmax' }, share(Math.exp(1.5), Math.exp(0.75))],
    [{ voting: 'hard' }, 1],
  ])('weighs neighbors by %o', (settings, first) => {
    expect([...vote([pair], 2, settings).values]).toEqual(near(first, 1 - first));
  });

  test('a recording that is unsure counts for less', () => {
    const torn = { ...pair, labels: [0, 1, -1, -1] };
    const sure = { ...pair, labels: [1, 1, 1, 1] };
    const first = (confidence) => vote([torn, sure], 2, { weights: 'uniform', confidence }).values[0];
    expect(['none', 'entropy', 'uncertainty', 'uncertainity'].map(first)).toEqual(near(1 / 4, 0, 1 / 6, 1 / 6));
  });

  test('a frame on top of a voter takes its label, and one without a place has none', () => {
    const target = rowsOf([0, 2], [NaN, NaN]);
    const scores = vote([{ ...pair, target }], 3, { weights: 'sq_distance', activation: 'softmax' });
    expect([...scores.values]).toEqual(near(0, 1, 0, NaN, NaN, NaN));
    expect([...bestLabels(frameScores(scores, [3, 4], [1, 0, -1, 1, 1]))]).toEqual([0, 1, -1, 1, -1]);
  });

  test('an unknown setting is refused', () => {
    expect(() => vote([pair], 2, { norm: 'log' })).toThrow('"norm" must be one of none, count');
  });
});

test('a rare behavior weighs more in a cluster than a common one', () => {
  const weights = clusterWeights([0, 0, 0, 1, -1, 2], [0, 1, 1, 1, 1, -1], 3, 2);
  expect([...weights.values]).toEqual(near(2 / 3, 1 / 3, 0, 1, 0, 0));
  expect([...scoreByClusters(rowsOf([0.6, 0.1, 0.2]), weights).values]).toEqual(near(0.4, 0.3));
});

test('exported scores are smoothed, mirrored at the ends, and unknown where they were', () => {
  const smooth = smoothScores(rowsOf([1, 0], [0, 1], [0, 1], [NaN, NaN], [1, 0]), 4);
  expect([...smooth.values]).toEqual(near(0.5, 0.5, 0.5, 0.5, 1 / 3, 2 / 3, NaN, NaN, 2 / 3, 1 / 3));
  expect([...smoothScores(rowsOf([1, 0], [0, 1]), 92).values]).toEqual(near(0.5, 0.5, 0.5, 0.5));
});

test('unlabeled frames are left out of an evaluation, and unpredicted ones are missed', () => {
  const evaluation = evaluateLabels([{ truth: [0, 0, 1, 1, 1, -1, 1], predicted: [0, 1, 1, 1, -1, 0, 1], fps: 2 }], 3);
  const [scores, , bouts] = evaluationTables(evaluation, ['rest', 'groom', 'feed']);
  expect(scores.rows).toEqual([
    ['rest', 1, 0.5, 2 / 3, 2, 0],
    ['groom', 0.75, 0.75, 0.75, 4, 1],
    ['feed', NaN, NaN, NaN, 0, 0],
  ]);
  expect(evaluation.confusion).toEqual([
    [1, 1, 0],
    [0, 3, 0],
    [0, 0, 0],
  ]);
  expect(evaluation.macroF1).toBeCloseTo((2 / 3 + 0.75) / 2);
  expect(bouts.rows[2]).toEqual(['groom', 'labeled', 2, 0.75, 1, 1.25]);
});

describe('more like this', () => {
  function recording(seed, bouts, count = 3000) {
    const random = seededRandom(seed);
    const vectors = emptyRows(count, 4);
    vectors.values.forEach((_, at) => (vectors.values[at] = 0.1 * randomNormal(random)));
    for (const [start, end, axis = 0] of bouts)
      for (let frame = start; frame < end; frame++) vectors.values[4 * frame + axis]++;
    return vectors;
  }
  const query = recording(0, [[0, 30]], 30);

  test('finds each like bout once, from its start to its end, across recordings', () => {
    const search = similarSearch(query, { start: 0, end: 30 }, { fps: 30, limit: 10 });
    search.add(
      'a',
      recording(1, [
        [100, 130],
        [500, 800],
        [1000, 1100, 1],
      ]),
      { exclude: [{ start: 100, end: 130 }] },
    );
    search.add(
      'b',
      recording(2, [
        [0, 60],
        [2000, 2040],
      ]),
    );
    search.add('too short', recording(3, [[0, 5]], 5));
    const results = search.results();
    const best = results.slice(0, 3).sort((a, b) => a.start - b.start);
    // Within half a window.
    const frame = (at) => expect.toSatisfy((found) => Math.abs(found - at) <= 7);
    expect(best).toMatchObject([
      { key: 'b', start: 0, end: frame(60) },
      { key: 'a', start: frame(500), end: frame(800) },
      { key: 'b', start: frame(2000), end: frame(2040) },
    ]);
    expect(results[3].distance).toBeGreaterThan(results[2].distance + 0.8);
    expect(results).toHaveLength(10);
    const overlaps = (a, b) => a !== b && a.key === b.key && a.start < b.end && b.start < a.end;
    expect(results.some((a) => results.some((b) => overlaps(a, b)))).toBe(false);
  });

  test('looks for what changed at the bout, more than for what went on around it', () => {
    const example = recording(
      5,
      [
        [0, 300, 1],
        [100, 130],
      ],
      300,
    );
    const search = similarSearch(example, { start: 100, end: 130 }, { fps: 30 });
    search.add(
      'a',
      recording(6, [
        [200, 230, 1],
        [200, 230, 1],
        [900, 930],
      ]),
    );
    expect(search.results()[0].start).toBeGreaterThan(880);
  });

  test('stops at missing frames, and refuses a bout that has nothing else', () => {
    const vectors = recording(4, [[500, 600]]);
    vectors.values.fill(NaN, 4 * 560, 4 * 700);
    const search = similarSearch(query, { start: 0, end: 30 }, { fps: 30 });
    search.add('a', vectors);
    expect(search.results()[0].end).toBe(560);
    expect(() => similarSearch(rowsOf([NaN]), { start: 0, end: 1 }, { fps: 30 })).toThrow('no pose');
  });
});
