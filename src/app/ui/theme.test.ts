import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, expect, test } from 'vitest';
import { BEHAVIOR_COLORS } from '../../core/labels/behavior.ts';
import { contrast, inkOn, legible, theme, useSurface } from './theme.ts';

const long = (color) => (color.length === 4 ? color.replace(/\w/g, '$&$&') : color);
const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const [dark, own] = read('tokens.css')
  .split('data-theme')
  .map((block) => Object.fromEntries([...block.matchAll(/--([\w-]+): (.+);/g)].map(([, k, v]) => [k, long(v)])));
const light = { ...dark, ...own };

const INKS = ['text', 'muted', 'accent', 'good', 'warning', 'danger'];
const GROUNDS = Object.keys(dark).filter((name) =>
  /^(sunken|field|panel|raised|button|hover|selected)$|ground|lane/.test(name),
);

afterEach(() => useSurface.setState(useSurface.getInitialState()));

test('contrast is that of WCAG', () => {
  expect(contrast('#000000', '#ffffff')).toBeCloseTo(21);
  expect(contrast('#ffffff', '#767676')).toBeCloseTo(4.54, 2);
});

test.each(Object.entries({ dark, light }))('all text reads on every ground in %s', (_, tokens) => {
  const weak = INKS.flatMap((ink) =>
    GROUNDS.filter((ground) => !(contrast(tokens[ink], tokens[ground]) >= 4.5)).map((ground) => `${ink} on ${ground}`),
  );
  expect(weak).toEqual([]);
});

test('light sets every color but the stage, whose own colors are the dark ones', () => {
  expect(Object.keys(dark).filter((name) => !(name in own))).toEqual(['stage']);
  for (const name of Object.keys(theme).filter((key) => key in dark)) expect(theme[name], name).toBe(dark[name]);
});

test('no style sheet has a ground of its own, which one appearance would get wrong', () => {
  const sheets = readdirSync(new URL('..', import.meta.url), { recursive: true, encoding: 'utf8' });
  const literal = /background(-color)?: (#|rgb|white|black)/;
  expect(sheets.filter((path) => path.endsWith('.css') && literal.test(read(`../${path}`)))).toEqual([]);
});

test('behavior colors stand out from the lanes, and their badges can be read', () => {
  for (const color of [...BEHAVIOR_COLORS, '#ffffff', theme.absent])
    expect(contrast(color, long(inkOn(color)))).toBeGreaterThanOrEqual(4.5);
  expect(BEHAVIOR_COLORS.map(legible)).toEqual(BEHAVIOR_COLORS);
  useSurface.setState({ isLight: true, lane: light.lane });
  for (const color of [...BEHAVIOR_COLORS, '#ffffff'])
    expect(contrast(legible(color), light.lane)).toBeGreaterThanOrEqual(3);
  expect(['#0072b2', 'currentcolor'].map(legible)).toEqual(['#0072b2', 'currentcolor']);
});
