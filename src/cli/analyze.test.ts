import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parquetReadObjects } from 'hyparquet';
import { expect, it } from 'vitest';
import { fieldFiles } from '../project/experiment/field.fixtures.ts';
import { tempDirectory } from '../storage/temp-directory.fixtures.ts';
import { analyze } from './analyze.ts';

function study(plan: string) {
  const root = tempDirectory();
  const at = (...names: string[]) => path.join(root, ...names);
  mkdirSync(at('tracking'));
  for (const [name, text] of fieldFiles(8, 200).set('plan.yaml', plan)) writeFileSync(at(name), text);
  return { at, read: (...names: string[]) => readFileSync(at(...names), 'utf8') };
}

it('runs the tutorial’s plan, and the copy that it leaves', { timeout: 60_000 }, async () => {
  const tutorial = readFileSync(new URL('../../docs/open-field.md', import.meta.url), 'utf8');
  const { at, read } = study([...tutorial.matchAll(/```yaml\n([^`]*)```/g)].map(([, yaml]) => yaml).join(''));
  const { json, exitCode } = await analyze(at('plan.yaml'), { outDir: at('out') });
  const center = { summary: 'time_in_center', a: 'control', b: 'stressor', statistic: 16 };
  expect([exitCode, json]).toMatchObject([
    0,
    { comparisons: expect.arrayContaining([expect.objectContaining(center)]) },
  ]);
  expect(read('out/figures/time_in_center_superplot.svg')).toContain('(s)');
  expect(read('out/report.html')).toContain(createHash('sha256').update(read('tracking/OFT_1.csv')).digest('hex'));
  expect(read('out/cleaned/OFT_1.csv')).toMatch(/^frame,tl\.x,tl\.y,/);
  const frames = await parquetReadObjects({
    file: new Uint8Array(readFileSync(at('out/features/OFT_1.parquet'))).buffer,
  });
  expect(Number(read('out/results.csv').split('\n')[1].split(',')[2])).toBe(
    frames.filter((row) => row.center).length / 30,
  );

  await analyze(at('out/plan_as_run.yaml'), { outDir: at('again'), figures: false });
  expect(read('again/statistics.csv')).toBe(read('out/statistics.csv'));
});

it('never writes over an input', async () => {
  const { at, read } = study('project: tracking\nfps: 30\ntags: groups.csv');
  writeFileSync(at('groups.csv'), read('tags.csv'));
  await expect(analyze(at('plan.yaml'), { outDir: at('.'), figures: false })).rejects.toThrow(/replace this input/);
  symlinkSync(at('.'), at('link'), 'junction');
  await expect(analyze(at('plan.yaml'), { outDir: at('link'), figures: false })).rejects.toThrow(/replace this input/);
  expect(read('groups.csv')).toBe(read('tags.csv'));
});
