import { expect, test } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { pooledConfusion } from '../../core/evaluation/evaluation.ts';
import { evaluateTables } from './evaluate-tables.ts';

const score = (files, choices = {}) =>
  evaluateTables(
    Object.entries(files).map(
      ([name, text]) =>
        async () =>
          memorySource(name, new TextEncoder().encode(text)),
    ),
    choices,
  );

const CLEAN =
  'second,gt,predicted,walk,rest\n0,rest,rest,0.1,0.9\n1,rest,walk,0.6,0.4\n2,rest,rest,0.2,0.8\n3,walk,walk,1,0\n';
const COUNTS = [
  [2, 1],
  [0, 1],
];

test.each([
  ['clean', CLEAN],
  [
    'with a title, semicolons and decimal commas',
    `Results\n\n${CLEAN.replaceAll(',', ';').replaceAll('.', ',').replace('gt', 'GT')}`,
  ],
  ['without predictions', CLEAN.replace(/^(\w+,\w+),\w+/gm, '$1')],
  ['with a row that has no true label', `${CLEAN}4,NA,walk,1,0\n`],
])('reads a table %s', async (_, text) => {
  const { labels, series, warnings } = await score({ 'cage.csv': text });
  expect({ labels, warnings, confusion: pooledConfusion(series) }).toEqual({
    labels: ['rest', 'walk'],
    warnings: [],
    confusion: COUNTS,
  });
});

test('without a list, a misspelled label is pointed out', async () => {
  const { warnings } = await score({ 'a.csv': CLEAN.replace('2,rest', '2,rset') });
  expect(warnings).toEqual([expect.stringContaining('line 4 has the label “rset”')]);
});

test('rows go by their time, and a skipped stretch ends a block', async () => {
  const [{ blocks, fps }] = (await score({ 'a.csv': 'second,gt,predicted\n5,a,a\n0,a,a\n0.5,a,a\n1,a,b\n' })).series;
  expect([fps, blocks.map(({ seconds }) => seconds)]).toEqual([2, [1.5, 0.5]]);
});

test('lists among the files are recognized, and a file of several videos is split', async () => {
  const { labels, durations, series } = await score({
    'all.csv': 'second,vid_num,gt,predicted\n0,1,a,a\n0,12,__proto__,a\n',
    'names.csv': 'name,full_name\n__proto__,Odd\na,Usual\n',
    'lengths.csv': 'start,end\n1,Inf\n',
  });
  expect([labels, durations]).toEqual([['Odd', 'Usual'], [{ start: 1, end: Infinity }]]);
  expect(series.map(({ recording }) => recording)).toEqual(['video_01', 'video_12']);
});

test('smoothing removes a flicker, and is compared with none', async () => {
  const [{ confusion, tallies }] = (await score({ 'cage.csv': CLEAN }, { decoding: { method: 'viterbi', stay: 0.7 } }))
    .series;
  expect(confusion).toEqual([
    [3, 0],
    [0, 1],
  ]);
  expect(tallies[0]).toEqual({ method: 'none', confusion: COUNTS, changes: 3 });
});

test.each([
  [CLEAN.replace('0.6', '6'), /line 3 has “6” for “walk”/],
  [CLEAN.replace('3,walk', '3,run'), /line 5 has the label “run”/],
  [CLEAN.replace('2,rest', '1,rest'), /lines 3 and 4 are about the same time/],
  [CLEAN.replace('3,walk,walk', '3,walk,'), /line 5 has a true label and no prediction/],
  [CLEAN.replace('3,walk', '1e12,walk'), /the limit/],
  ['a,b\n1,2\n', /not a table of results/],
])('a bad table fails alone (%#)', async (text, message) => {
  const labels = ['rest', 'walk'].map((name) => ({ name, fullName: name }));
  const { problems, series } = await score({ 'bad.csv': text, 'good.csv': CLEAN }, { labels });
  expect(problems).toEqual([expect.stringMatching(new RegExp(`^bad.csv: .*${message.source}`))]);
  expect(pooledConfusion(series)).toEqual(COUNTS);
});
