import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { sharedPath } from '../../shared-data.fixtures.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { evaluate } from './evaluate.ts';

test('writes tables and plots for each recording and pooled, and leaves them out of the next run', async () => {
  const outDir = tempDirectory();
  for (const name of ['a', 'combined'])
    writeFileSync(join(outDir, `${name}.tsv`), 'second\tgt\tpredicted\n0\t<b>\t<b>\n1\t=1\t<b>\n');
  const { json } = await evaluate([outDir], { outDir, plots: 'svg' }, {});
  const each = ['perclass.tsv', 'confusion.tsv', 'raw.tsv', 'recall.svg', 'precision.svg'];
  const expected = ['a', 'combined', 'combined_recording'].flatMap((prefix) => each.map((name) => `${prefix}_${name}`));
  expect(json.files.map((file) => basename(file))).toEqual(
    expect.arrayContaining([
      ...expected,
      'per_block_duration_accuracy.tsv',
      'a_fingerprint.svg',
      'a_combined_recording_fingerprint.svg',
    ]),
  );
  expect(readFileSync(join(outDir, 'a_recall.svg'), 'utf8')).not.toContain('<b>');
  expect(readFileSync(join(outDir, 'a_perclass.tsv'), 'utf8')).toContain("\n'=1\t");
  expect((await evaluate([outDir], { outDir, plots: 'none' }, {})).json).toMatchObject({
    results: json.results,
    warnings: [],
  });
});

const folder = sharedPath('methods', 'agreement');

test.skipIf(!existsSync(folder))("reproduces the POEMNet scripts' tables", async () => {
  const outDir = tempDirectory();
  const lists = { labels: `${folder}/phase_factors.csv`, durations: `${folder}/durations.csv` };
  await evaluate([`${folder}/model/tsvs`], { outDir, plots: 'none', ...lists }, {});
  const names = readdirSync(`${folder}/model/expected`).filter((name) => name.endsWith('.tsv'));
  expect(names).toHaveLength(13);
  for (const name of names) {
    // Those scripts give no overall recall and F1 for a video that lacks a label. These are over the four that it has.
    const expected = readFileSync(`${folder}/model/expected/${name}`, 'utf8')
      .replace('0.632\tNA\tNA', '0.632\t0.867\t0.807')
      .replace('0.894\tNA\tNA', '0.894\t0.843\t0.862');
    expect(readFileSync(join(outDir, name), 'utf8'), name).toBe(expected);
  }
});
