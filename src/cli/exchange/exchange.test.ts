import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { writeDeepLabCutCsv } from '../../formats/deeplabcut/csv-writer.ts';
import { randomPose } from '../../formats/pose-file.fixtures.ts';
import { exportToDisk } from './export-labels.ts';
import { importLabels } from './import-labels.ts';

function makeProject() {
  const folder = mkdtempSync(join(tmpdir(), 'boutline-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  write('a.csv', writeDeepLabCutCsv(randomPose({ frames: 60, names: ['m1', 'm2'] })));
  return { folder, write, table: write('scored.txt', 'behavior,start_frame,end_frame\n=1+1,10,20\nother,0,5\n') };
}

it('refuses an import without a match, and lets a bad file fail alone', async () => {
  const { folder, table, write } = makeProject();
  await expect(importLabels(folder, [table], {})).rejects.toThrow(/no recording .* “scored”/);
  const flags = { recording: ['scored=a'], behavior: ['=1+1=a=b', 'other='], annotator: 'Rater A' };
  await importLabels(folder, [table], { ...flags, dryRun: true });
  expect(readdirSync(folder)).toEqual(['a.csv', 'scored.txt']);
  expect(await importLabels(folder, [write('empty.txt', ''), table], flags)).toMatchObject({
    exitCode: 1,
    json: { merged: true, behaviors: ['a=b'], recordings: [{ name: 'a', annotator: 'Rater A' }], failed: [{}] },
  });
  const out = join(folder, 'out.xlsx');
  expect((await exportToDisk(folder, { out, source: 'annotator:Rater A' })).json).toMatchObject({
    format: 'xlsx',
    bouts: 1,
  });
});

it('exports a file per recording, but never over poses or an earlier file', async () => {
  const { folder, table } = makeProject();
  await importLabels(folder, [table], { recording: ['a'] });
  await expect(exportToDisk(folder, { out: folder, format: 'simba', overwrite: true })).rejects.toThrow('own files');
  const flags = { out: join(folder, 'out'), format: 'bento' };
  expect((await exportToDisk(folder, flags)).json.files).toEqual([join(folder, 'out', 'a.annot')]);
  await expect(exportToDisk(folder, flags)).rejects.toThrow('--overwrite');
});
