import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runStats } from './stats.ts';

const folder = mkdtempSync(join(tmpdir(), 'boutline-stats-'));
afterAll(() => rmSync(folder, { recursive: true }));

const TABLE = 'mouse,dose,time\nm1,10,4.5\nm2,10,6\nm3,10,9\nm3,2,3\nm2,2,2\nm1,2,1.5\n';

function run(text, options = {}) {
  writeFileSync(join(folder, 'table.csv'), text);
  return runStats(join(folder, 'table.csv'), { value: 'time', by: ['dose'], ...options });
}

test('groups are compared, and the table and figure written', async () => {
  const [out, figure] = [join(folder, 'out.csv'), join(folder, 'out.svg')];
  const { json } = await run(TABLE, { out, figure, unit: 's' });
  expect(json.comparisons).toMatchObject([{ a: '2', b: '10', statistic: 0, p: 0.1, pAdjusted: 0.1 }]);
  expect(readFileSync(out, 'utf8')).toContain('2,10,3,3,Mann-Whitney,0,,0.1');
  expect(readFileSync(figure, 'utf8')).toContain('Time (s)');
  const european = `My results\n\n${TABLE.replaceAll(',', ';').replaceAll('.', ',').replace('time', 'TIME')}`;
  expect((await run(european)).json.comparisons).toEqual(json.comparisons);
});

test("an animal's rows are averaged, and then paired", async () => {
  const { json } = await run(`${TABLE}m1,2,7.5\n`, { animal: 'mouse', pairBy: 'mouse', test: 't-test_paired' });
  expect(json.comparisons[0]).toMatchObject({ nA: 3, difference: { value: expect.closeTo(-10 / 3) } });
});

test.each([
  [TABLE, { value: 'tme' }, 'no column “tme”. The nearest is “time”'],
  [`${TABLE}m4,2,slow`, {}, 'line 8: “slow” in “time” is not a number'],
  [`${TABLE}m4,2,"1,234"`, {}, 'thousands separator'],
  [`${TABLE}m4,2,1,5`, {}, 'line 8 has more cells'],
  [`${TABLE}m4,,1`, {}, '“dose” is empty on line 8'],
  [`${TABLE}m4,2,1`, { pairBy: 'mouse' }, '“m4” (line 8) is not in “10”'],
  [TABLE, { test: 'Wilcoxon' }, 'needs --pair-by'],
  ['dose,time\n1,2\n1,3', {}, 'nothing to compare'],
])('bad input is explained (%#)', async (text, options, message) => {
  await expect(run(text, options)).rejects.toThrow(message);
});

test('the table is not replaced, even through a link', async () => {
  symlinkSync(folder, join(folder, 'link'), 'junction');
  await expect(run(TABLE, { out: join(folder, 'link', 'table.csv') })).rejects.toThrow('would replace the table');
  expect(readFileSync(join(folder, 'table.csv'), 'utf8')).toBe(TABLE);
});
