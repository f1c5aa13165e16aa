import fc from 'fast-check';
import { expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { encodeSettings, NO_SETTINGS, parseSettings } from '../../formats/boutline/settings.ts';
import { toBytes } from '../../formats/pose-file.fixtures.ts';
import { tagsOf } from '../learning/tags.ts';
import { applyChange } from './change.ts';
import { planMetadata } from './metadata.ts';
import { importedTags, tagFor } from './tags.ts';

const recordings = [
  { id: 'day1/M1_ope\u0301n', video: 'day1/M1_ope\u0301n.MP4', pose: 'day1/M1_ope\u0301nDLC_net.csv' },
  { id: 'day1/M12', video: 'day1/M12.mp4' },
  { id: 'day2/M12', video: 'day2/M12.mp4' },
  { id: '7', pose: '7_pose_est_v6.h5' },
];
const plan = (text, options = {}) => planMetadata({ recordings }, memorySource('meta.csv', toBytes(text)), options);
const found = async (...args) => (await plan(...args)).matched.map(({ id, values }) => [id, ...values].join());

it.each([
  'm1_opén',
  'M1_opén.mp4',
  'M1_opén.avi',
  'day1\\M1_opén.mp4',
  'D:\\lab\\day1\\M1_opén.mp4',
  'M1_opénDLC_net.csv',
])('finds a recording by the name %s', async (name) => {
  expect(await found(`sex,file\nf,${name}\n`)).toEqual([`${recordings[0].id},f`]);
});

it('says which rows and recordings are left over, below a title', async () => {
  const text = 'Cohort 2;May\n\nvideo;dose;drug\nlost;1;a\nM12;2;b\nday2/M12;0,5;None\n7;NA;c\n7;3;d\n';
  expect(await plan(text)).toMatchObject({
    keyColumn: 'video',
    tags: ['dose', 'drug'],
    matched: [
      { id: 'day2/M12', values: ['0,5', 'None'] },
      { id: '7', values: ['3', ''] },
    ],
    skipped: [
      { line: 4, reason: 'No recording has this name.' },
      { line: 5, reason: expect.stringContaining('day1/M12 or day2/M12') },
      { line: 8, reason: expect.stringContaining('another drug') },
    ],
    unmatched: [recordings[0].id, 'day1/M12'],
  });
});

it('points out values that differ only in how they were typed', async () => {
  const { doubts } = await plan('video,genotype\nday1/M12,KO\nday2/M12,ko.\n7,WT\n');
  expect(doubts).toEqual(['genotype has both “KO” and “ko.”, which count as different.']);
});

it('matches a part of a name only when asked to, and only as whole words', async () => {
  const text = 'mouse,sex\nM1,f\nM12,m\n';
  expect(await found(text)).toEqual([]);
  expect(await found(text, { partial: true })).toEqual([`${recordings[0].id},f`, 'day1/M12,m', 'day2/M12,m']);
});

it('keeps hostile names as text, and the tags that the table says nothing of', async () => {
  const before = applyChange(NO_SETTINGS, tagFor(NO_SETTINGS, ['7'], 'sex', 'f'));
  const change = importedTags(before, await plan("id,__proto__,<img src=x>,sex,notes\n7,'=1+1,../x,,long\n"), [
    'notes',
  ]);
  const settings = parseSettings(encodeSettings(applyChange(before, change)), 'settings.json');
  expect([...tagsOf({ settings, jabs: {} }, recordings[3])].flat()).toEqual(
    'sex|f|__proto__|=1+1|<img src=x>|../x'.split('|'),
  );
});

it.each([
  ['', /empty/],
  ['just some words\n', /not a table of metadata/],
  ['day1/M12,f\nday2/M12,m\n', /Add a header/],
  ['video,sex,sex\n7,f,m\n', /two columns are called “sex”/],
])('refuses %j', (text, message) => expect(plan(text)).rejects.toThrow(message));

it('reads a damaged table or refuses it by name', async () => {
  const bytes = toBytes('video,sex,"dose, mg"\nday1/M12,f,1\n7,m,"2"\n');
  const edits = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 5 });
  const property = fc.asyncProperty(edits, fc.nat(bytes.length), async (changes, end) => {
    const damaged = bytes.slice(0, end);
    for (const [at, value] of changes) damaged[at] = value;
    await plan(damaged).then(
      ({ matched, unmatched }) => expect(matched.length + unmatched.length).toBe(recordings.length),
      (error) => expect([error.name, error.message.slice(0, 9)]).toEqual(['InputError', 'meta.csv:']),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
