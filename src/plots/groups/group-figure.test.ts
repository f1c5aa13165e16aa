import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { compareGroups } from '../../core/stats/compare.ts';
import { groupsOf } from '../../core/stats/groups.ts';
import { PLOT_KINDS } from '../../core/stats/names.ts';
import { figureSvg } from '../figure.ts';
import { chordFigure } from '../flow/chord.ts';
import { bracketText } from './brackets.ts';
import { groupFigure } from './group-figure.ts';
import { swarmOffsets } from './kinds.ts';

const { document, Event } = parseHTML('<html></html>');

function plotOf(kind, values) {
  const observations = values.map((value, i) => ({ handle: `m${i}`, group: i % 2 ? 'b' : '<img src=x>', value }));
  const { groups } = groupsOf(
    observations.map(({ handle, group }) => ({ handle, tags: { group } })),
    ['group'],
  );
  return { metric: 'time_in_center', unit: 's', kind, observations, groups, comparisons: compareGroups(observations) };
}

test.each(PLOT_KINDS)('a %s plot is drawn from ordinary, equal, lone and missing values', (kind) => {
  for (const values of [
    [1, 5, 2, 6, 3, 9],
    [0, 0, 0, 0],
    [-2, NaN],
    [NaN, NaN],
  ]) {
    const svg = figureSvg(groupFigure(plotOf(kind, values)), document);
    expect(svg).toContain('Time In Center');
    expect(svg).toContain('Time in center (s)');
    expect(svg).not.toMatch(/NaN|Infinity|<img/);
  }
});

test('a click on a dot picks its observation', () => {
  const picked = [];
  const figure = groupFigure(plotOf('superplot', [3, 5, 1, NaN]), ({ handle }) => picked.push(handle));
  for (const dot of figure.draw({ ...figure, document }).querySelectorAll('.pickable'))
    dot.dispatchEvent(new Event('click'));
  expect(picked).toEqual(['m2', 'm0', 'm1']);
});

test('dots of a swarm do not overlap', () => {
  const heights = [0, 0, 0, 1, 2, 2, 5, 9];
  const offsets = swarmOffsets(heights, 6);
  const gaps = offsets.flatMap((x, i) =>
    offsets.slice(0, i).map((other, j) => Math.hypot(x - other, heights[i] - heights[j])),
  );
  expect(Math.min(...gaps)).toBeCloseTo(6);
});

test('brackets show the adjusted p in each style', () => {
  const texts = (style) =>
    [1e-4, 0.01, 0.0504, 0.234, NaN].map((pAdjusted) => bracketText({ pAdjusted, test: 'Levene' }, style));
  expect(texts('star')).toEqual(['****', '**', 'ns', 'ns', 'undefined']);
  expect(texts('simple')).toEqual(['p ≤ 0.0001', 'p ≤ 0.01', 'p = 0.0504', 'p = 0.23', 'undefined']);
  expect(texts('full')[3]).toBe('Levene p = 0.234');
});

test('a chord diagram leaves out unused states, and keeps the colors of the others', () => {
  const draw = (count) =>
    figureSvg(
      chordFigure({
        title: 'g',
        states: ['rest', 'walk', 'rear'],
        matrix: [
          [0, 0, 0],
          [0, 0, count],
          [0, 0, 0],
        ],
      }),
      document,
    );
  expect(draw(2)).toMatch(/fill="#e69f00"[^>]*><title>walk to rear: 2/);
  expect(draw(2)).not.toContain('>rest');
  expect(draw(0)).toContain('No transitions');
});
