import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { frameTable } from '../../core/bouts/frame-scores.ts';
import { scoresAt, scoreTable } from '../../core/bouts/ground-truth.ts';
import { expectSameTable } from '../../formats/postprocess/expected.fixtures.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import { evaluateFolders } from '../../project/postprocess/evaluate.ts';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { postprocess } from './run-tables.fixtures.ts';

const inCase = (...parts) => sharedPath('methods', 'postprocess', ...parts);
const caseOf = (name) => JSON.parse(readFileSync(inCase(name, 'case.json'), 'utf8'));

describe.skipIf(!hasSharedData)('reference tables', () => {
  it.each(['1_single_videos', '2_stats_and_distance', '3_timed_experiment', '4_identity_linking', '5_long_bouts'])(
    '%s',
    async (name) => {
      const { behaviors, out_bin_size: bin, add_statistics: statistics, feature_folder: features } = caseOf(name);
      const out = tempDirectory();
      writeFileSync(join(out, 'config.json'), JSON.stringify({ behaviors }));
      const { status, json, messages } = await postprocess(
        ...[
          'generate-tables',
          '--project-folder',
          inCase(name, 'project'),
          '--behavior-config',
          join(out, 'config.json'),
        ],
        ...['--out-prefix', join(out, 'behavior'), '--out-bin-size', String(bin)],
        statistics ? '--add-statistics' : '--no-add-statistics',
        ...(features ? ['--feature-folder', inCase(name, features)] : []),
      );
      expect(status, messages).toBe(0);
      const expected = readdirSync(inCase(name, 'expected'));
      expect(json.files).toHaveLength(expected.length);
      for (const file of expected) expectSameTable(readFileSync(join(out, file)), inCase(name, 'expected', file));

      const bouts = join(out, 'again_bouts.csv');
      writeFileSync(bouts, readFileSync(inCase(name, 'expected', 'behavior_Grooming_bouts.csv')));
      const binned = await postprocess('transform-bouts-to-bins', bouts, '--bin-size', String(bin));
      expectSameTable(readFileSync(binned.json.files[0]), inCase(name, 'expected', 'behavior_Grooming_summaries.csv'));
      if (!statistics) return;
      await postprocess('add-bout-statistics', '--input-tables', bouts, '--overwrite');
      expectSameTable(readFileSync(bouts), inCase(name, 'expected', 'behavior_Grooming_bouts.csv'));
    },
  );

  it.each(['7_ground_truth', '8_ground_truth_edges'])('%s', async (name) => {
    const given = caseOf(name);
    const { scores, best, byVideo } = await evaluateFolders(
      { truth: nodeFolder(inCase(name, 'ground_truth')), predictions: nodeFolder(inCase(name, 'predictions')) },
      {
        behavior: given.behavior,
        stitches: given.stitch_scan,
        minBouts: given.filter_scan,
        thresholds: given.iou_thresholds,
        filterTruth: given.filter_ground_truth,
        labeledOnly: false,
      },
      {},
    );
    expect({ threshold: best.threshold, stitch: best.stitch, filter: best.minBout }).toEqual(given.best);
    const atBest = scoreTable('bout_performance', scoresAt(scores, best));
    for (const table of [scoreTable('scan_performance', scores), atBest, frameTable(byVideo)])
      expectSameTable(encodeCsv(table), inCase(name, 'expected', `${table.name}.csv`));
  });
});
