import { expect, test } from 'vitest';
import { scoreTrack } from '../summaries/scored.ts';
import { paintAll } from '../tracks/track.ts';
import { boutsOfSum, matricesOf, scopesOf, totalsOf } from './who-to-whom.ts';

/** A minute at 10 fps. Each pair that is named is known throughout, and has bouts of 2 s at these frames. */
function recording(id, animals, starts, { isMutual = false, cage = '' } = {}) {
  const subjects = Object.entries(starts).map(([subject, own]) => {
    const bouts = own.map((start) => ({ start, end: start + 20, present: true }));
    const track = paintAll([{ start: 0, end: 600, present: false }, ...bouts]);
    return { subject, name: subject, isMutual, tracks: [scoreTrack('Act', track, 600)] };
  });
  return { id, frames: 600, fps: 10, tags: new Map([['cage', cage]]), animals, subjects };
}

const column = ({ pairs }, name) => pairs.map(({ values }) => values[name]);

test('tells none from unknown, and who acts from who is acted on', () => {
  const [matrix] = matricesOf([recording('a', ['0', '1', '2'], { '0>1': [0, 50], '1>0': [], '2>1': [90] })]);
  expect(column(matrix, 'duration_s')).toEqual([4, NaN, 0, NaN, NaN, 2]);
  expect(column(matrix, 'unknown_s')).toEqual([0, 60, 0, 60, 60, 0]);
  expect(totalsOf(matrix).map(({ values }) => values.bouts)).toEqual([2, 0, 0, 3, 1, NaN, 3]);
});

test('counts a mutual bout for both animals, and once in all', () => {
  const [matrix] = matricesOf([recording('a', ['0', '1', '2'], { '0>1': [0, 50], '1>2': [90] }, { isMutual: true })]);
  expect(column(matrix, 'bouts')).toEqual([2, NaN, 1]);
  expect(totalsOf(matrix).map(({ values }) => values.bouts)).toEqual([2, 3, 1, 3]);
});

test('pools animals by name, not by position', () => {
  const days = [
    recording('a', ['resident', 'intruder'], { '0>1': [0, 50], '1>0': [] }),
    recording('b', ['intruder', 'resident'], { '1>0': [100] }),
  ];
  const [pooled] = matricesOf(days);
  expect(column(pooled, 'bouts')).toEqual([3, 0]);
  expect(column(pooled, 'percent')).toEqual([5, 0]);
  expect(column(pooled, 'observed_s')).toEqual([120, 60]);
  expect(boutsOfSum(pooled.pairs[0]).at(-1)).toMatchObject({ recording: 'b', subject: '1>0', start: 100 });
});

test('pools numbered animals only within a tag’s value', () => {
  const all = ['x', 'x', 'y', '', ''].map((cage, i) => recording(`r${i}`, ['0', '1'], { '0>1': [0] }, { cage }));
  const pools = (tag) => scopesOf(all, tag).filter(({ recordings }) => recordings.length > 1);
  expect(pools()).toEqual([]);
  expect(pools('cage')).toMatchObject([{ name: 'Pooled, cage x', recordings: [{ id: 'r0' }, { id: 'r1' }] }]);
});
