import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sharedPath } from '../../shared-data.fixtures.ts';
import { seededRandom } from '../random.ts';
import { classProbabilities, labeledClasses } from './groups.ts';
import {
  atRate,
  countedTransitions,
  countTransitions,
  smoothByHmm,
  stayTransitions,
  transitionsWithout,
} from './hmm.ts';

/** Every path through three states, with its probability. */
function allPaths(emissions, transitions, frames) {
  return Array.from({ length: 3 ** frames }, (_, code) => {
    const path = Array.from({ length: frames }, (_, frame) => Math.floor(code / 3 ** frame) % 3);
    const step = (state, frame) => emissions[state][frame] * (frame ? transitions[path[frame - 1]][state] : 1);
    return { path, chance: path.reduce((product, state, frame) => product * step(state, frame), 1) };
  });
}

const share = (paths, frame, state) =>
  paths.reduce((sum, { path, chance }) => sum + (path[frame] === state ? chance : 0), 0) /
  paths.reduce((sum, { chance }) => sum + chance, 0);

test.each([1, 2, 3, 4])('agrees with trying every path (seed %i)', (seed) => {
  const random = seededRandom(seed);
  const draw = (length) => Array.from({ length }, () => 0.01 + random());
  const emissions = [0, 1, 2].map(() => draw(6));
  const transitions = countedTransitions(3, [[0, 1, 2].map(() => draw(3).map((value) => 20 * value))]);
  const paths = allPaths(emissions, transitions, 6);
  const best = paths.reduce((a, b) => (b.chance > a.chance ? b : a));
  expect([...smoothByHmm(emissions, transitions, 'viterbi').states]).toEqual(best.path);
  const [both, causal] = ['forward-backward', 'causal'].map((method) => smoothByHmm(emissions, transitions, method));
  for (let frame = 0; frame < 6; frame++) {
    expect(both.probabilities[1][frame]).toBeCloseTo(share(paths, frame, 1), 12);
    expect(causal.probabilities[1][frame]).toBeCloseTo(
      share(allPaths(emissions, transitions, frame + 1), frame, 1),
      12,
    );
  }
});

test('ties go to the first state, and a frame without probabilities gets none', () => {
  const even = [0, 1].map(() => [0.5, NaN, 0.5]);
  expect([...smoothByHmm(even, stayTransitions(2, 0.9), 'viterbi').states]).toEqual([0, -1, 0]);
});

test('transitions are counted between labeled neighbors, in other recordings, with one added', () => {
  const counts = new Map([
    ['a', countTransitions(2, [[0, 0, 0, 1, -1, 0]])],
    ['b', countTransitions(2, [[1, 1, 1]])],
  ]);
  expect(transitionsWithout('b', 2, 'counted', counts)).toEqual([
    [0.6, 0.4],
    [0.5, 0.5],
  ]);
});

test('at twice the rate, two frames stay as one did', () => {
  const [row] = atRate(stayTransitions(3, 0.81), 15, 30);
  [0.9, 0.05, 0.05].forEach((chance, i) => expect(row[i]).toBeCloseTo(chance, 12));
});

test('a group has a class for each member, and one for none that needs every member absent', () => {
  const span = (start, end, present) => ({ start, end, present });
  const tracks = [
    [span(0, 2, true), span(2, 5, false)],
    [span(1, 3, true), span(3, 4, false)],
  ];
  expect([...labeledClasses(tracks, 6)]).toEqual([0, -1, 1, 2, -1, -1]);
  const classes = classProbabilities([0.75, 0.5].map((value) => ({ probability: Float32Array.of(value) })));
  [0.6, 0.2, 0.2].forEach((chance, i) => expect(classes[i][0]).toBeCloseTo(chance, 6));
});

const folder = sharedPath('methods', 'agreement', 'model');

describe.skipIf(!existsSync(folder))('the reference values', () => {
  test.each(['video_01', 'video_02', 'video_03'])('%s', (video) => {
    const { stay, classes, [video]: expected } = JSON.parse(readFileSync(`${folder}/expected/hmm.json`, 'utf8'));
    const lines = readFileSync(`${folder}/tsvs/${video}.tsv`, 'utf8').trim().split(/\r?\n/);
    const [header, ...rows] = lines.map((line) => line.split('\t'));
    const emissions = classes.map((name) => rows.map((row) => Number(row[header.indexOf(name)])));
    const run = (method) => smoothByHmm(emissions, stayTransitions(classes.length, stay), method);
    const path = expected.viterbi_runs.flatMap(([name, length]) => Array(length).fill(classes.indexOf(name)));
    expect([...run('viterbi').states]).toEqual(path);
    for (const [method, key] of [
      ['forward-backward', 'posterior_every_50'],
      ['causal', 'forward_every_50'],
    ]) {
      const { probabilities } = run(method);
      expected[key].forEach((row, i) =>
        row.forEach((value, state) => expect(probabilities[state][50 * i]).toBeCloseTo(value, 8)),
      );
    }
  });
});
