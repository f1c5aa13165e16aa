import { describe, expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { parseBehaviorConfig } from './behavior-config.ts';
import { readTableFile } from './read-table.ts';
import { encodeTableAs } from './table-file.ts';

const HEAD = 'Behavior,Interpolate Size,Stitch Gap,Min Bout Length\nGroom,5,5,5\n';
const COLUMNS = 'animal_idx,start,duration,is_behavior,video_name,exp_prefix,time,distance,tag\n';
const ROW = '0,3,7,1,a_2024-03-05_23-48-30,a_,2024-03-05 23:48:30,1.5,007\n';
const CLEAN = HEAD + COLUMNS + ROW;
const bytesOf = (text) => new TextEncoder().encode(text);
const read = (text) => readTableFile(memorySource('t.csv', bytesOf(text)));

describe('reading a table', () => {
  it.each([
    ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replace('1.5', '1,5')],
    ['a title, blank rows and Windows line ends', `\uFEFFStudy 1\n\n${CLEAN}\n`.replaceAll('\n', '\r\n')],
    [
      'capitals, and integers written as decimals',
      HEAD + COLUMNS.replace('start', 'Start') + ROW.replace('0,3,7', '0.0,3.0,7.0'),
    ],
    ["a spreadsheet's date", CLEAN.replace('2024-03-05 23:48:30', '3/5/2024 23:48')],
    ['a time without its seconds', CLEAN.replace('23:48:30', '23:48')],
  ])('takes %s', async (_, text) => {
    expect(await read(text)).toEqual(await read(CLEAN));
  });

  it.each(['csv', 'xlsx'] as const)('reads back what it wrote as %s, with text kept as text', async (format) => {
    const clean = await read(CLEAN);
    expect(clean.rows).toEqual([[0, 3, 7, 1, 'a_2024-03-05_23-48-30', 'a_', '2024-03-05 23:48:30', 1.5, '007']]);
    const table = { ...clean, header: { ...clean.header, behavior: '=1+1', rules: 'All of: (a, "b")' } };
    expect(await readTableFile(memorySource('t', await encodeTableAs(table, format)))).toEqual(table);
  });

  it.each([
    [COLUMNS + ROW, /names no behavior/],
    ['a,b\n1,2\n', /neither a bout table nor a summary table/],
    [CLEAN.replace('duration', 'length'), /no column “duration”/],
    [CLEAN.replace('3,7,1', '3,7,2'), /line 4 has “2” under “is_behavior”/],
    [CLEAN.replace('3,7,1', '3,"1,000",1'), /“1,000” under “duration”/],
    [`${CLEAN}0,10,4`, /line 5 has nothing under “is_behavior”/],
    [`${HEAD}${COLUMNS}0,3,7,1,a,a,1/2/2024 10:00\n`, /“1\/2\/2024 10:00” under “time”/],
  ])('says what is wrong: %#', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

it('reads a list of behaviors, and refuses a misspelled size', () => {
  const parse = (entry) => parseBehaviorConfig(bytesOf(JSON.stringify({ behaviors: [entry] })), 'c.json');
  expect(parse({ behavior: 'A', stitch_gap: 0, min_bout_length: '3' })).toEqual([
    { behavior: 'A', stitch: 0, minBout: 3 },
  ]);
  expect(() => parse({ behavior: 'A', stich_gap: 3 })).toThrow(/c\.json.*stich_gap/);
  expect(() => parse({ behavior: 'A', stitch_gap: -1 })).toThrow(/stitch_gap/);
});
