import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { trackOfRuns } from '../../core/bouts/filter.ts';
import { runsIn } from '../../core/bouts/runs.fixtures.ts';
import { toTracks } from '../../core/labels/labels.ts';
import { writeHdf5 } from '../../formats/hdf5/write.ts';
import { simulatedProject, writeLabels } from '../../project/learning/project.fixtures.ts';
import { predictionBytes } from '../../project/postprocess/predictions.fixtures.ts';
import { updateSettings } from '../../project/project.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { postprocess } from './run-tables.fixtures.ts';

const bytesOf = (text) => new TextEncoder().encode(text);
const linesOf = (path) => readFileSync(path, 'utf8').trim().split('\n');
/** The given columns of a table's rows, a row to a string. */
function cells(path, ...names) {
  const [columns, ...rows] = linesOf(path)
    .slice(2)
    .map((line) => line.split(','));
  return rows.map((row) => names.map((name) => row[columns.indexOf(name)]).join(' '));
}

/** A project with two recordings of two animals, of which the first has predictions. */
async function study() {
  const [root, out] = [tempDirectory(), tempDirectory()];
  const folder = nodeFolder(root);
  await simulatedProject(folder, { frames: 12, labeled: 0 });
  const predicted = { Locomotion: ['011011000100', '000000000000'], Side_step: ['111111111111', '............'] };
  await folder.write('jabs/predictions/cage-0.h5', await predictionBytes(predicted));
  const generate = (prefix, ...flags) =>
    postprocess('generate-tables', '--project_folder', root, `--out_prefix=${join(out, prefix)}`, ...flags);
  return { root, out, folder, generate };
}

const UNFILTERED = ['--max_interpolate_size', '0', '--stitch_gap', '0', '--min_bout_length', '0'];

describe('generate-tables', { timeout: 60_000 }, () => {
  it("finds every layout and pose format, and applies the project's filter and swaps", async () => {
    const { folder, generate } = await study();
    const filter = { unit: 'frames', interpolate: 0, stitch: 2, minBout: 2 } as const;
    await updateSettings(folder, (settings) => ({ ...settings, behaviors: [{ ...settings.behaviors[0], filter }] }));
    await writeLabels(folder, 'cage-0', 12, { corrections: [{ start: 0, end: 12, order: [1, 0] }] });
    await folder.write(
      'day/flyDLC_net.csv',
      bytesOf('scorer,s,s,s\nbodyparts,head,head,head\ncoords,x,y,likelihood\n0,1,2,1\n1,1,2,1\n'),
    );
    await folder.write('day/fly_behavior.h5', await predictionBytes({ Locomotion: ['11'] }));
    await folder.write('out/stray_behavior.h5', await predictionBytes({ Other: ['111'] }));
    const { status, json } = await generate('a', '--behavior', 'Locomotion', '--behavior', 'Side step');
    expect(status).toBe(0);
    expect(json.files.map((path) => basename(path))).toContain('a_Side step_summaries.csv');
    expect(linesOf(json.files[0])[1]).toBe('Locomotion,0,2,2');
    expect(cells(json.files[0], 'video_name', 'animal_idx', 'start', 'duration', 'is_behavior')).toEqual([
      ...['cage-0 0 0 12 0', 'cage-0 1 0 1 0', 'cage-0 1 1 5 1', 'cage-0 1 6 6 0'],
      ...['cage-1 0 0 12 -1', 'cage-1 1 0 12 -1', 'fly 0 0 2 1', 'stray 0 0 3 -1'],
    ]);
    expect(json.warnings[0]).toMatch(/Locomotion is not predicted in cage-1, stray/);
  });

  it("takes each animal's own features, or the poses, and any source", async () => {
    const { folder, generate } = await study();
    for (const animal of [0, 1]) {
      const values = new Float32Array(12).fill(30 * (animal + 1));
      const bytes = await writeHdf5((root) => {
        const group = root.group('features').group('per_frame');
        group.dataset('centroid_velocity_mag centroid_velocity_mag', { type: 'float32', values });
      });
      await folder.write(`features/cage-0_pose_est_v5/${animal}/features.h5`, bytes);
    }
    const { json } = await generate('a', '--behavior', 'Side_step', '--feature-folder', 'features');
    expect(cells(json.files[0], 'distance')).toEqual(['12', '24', '', '']);
    const sourced = await generate('b', '--behavior', 'Locomotion', '--source', 'model', '--pose-distances');
    expect(cells(sourced.json.files[1], 'time_behavior')).toEqual(['5', '0', '0', '0']);
    expect(Number(cells(sourced.json.files[1], 'behavior_dist')[0])).toBeGreaterThan(0);
  });

  it('refuses to overwrite and to guess, and lets a bad recording fail alone', async () => {
    const { folder, generate } = await study();
    expect((await generate('a')).status).toBe(2);
    expect((await generate('a', '--behavior', 'Nap')).messages).toMatch(/“Nap”.*Locomotion, Side_step/);
    await folder.write('cage-1_behavior.h5', bytesOf('cut off'));
    const partial = await generate('a', '--behavior', 'Locomotion');
    expect(partial).toMatchObject({
      status: 1,
      json: { videos: 1, problems: [expect.stringContaining('cage-1_behavior.h5')] },
    });
    expect((await generate('a', '--behavior', 'Locomotion')).messages).toMatch(/exists already/);
    expect((await generate('a', '--behavior', 'Locomotion', '--overwrite')).json.files).toEqual(partial.json.files);
  });
});

describe('commands on tables', () => {
  it('make from a bout table what generate-tables makes, at its rate', async () => {
    const { generate } = await study();
    const flags = ['--behavior', 'Locomotion', '--fps', '2', ...UNFILTERED];
    const direct = (await generate('a', ...flags, '--out-bin-size', '0.05')).json.files;
    const [bouts, summaries] = (await generate('b', ...flags, '--no-add-statistics')).json.files;
    expect((await postprocess('transform-bouts-to-bins', bouts)).messages).toMatch(/exists already/);
    await postprocess('transform-bouts-to-bins', bouts, '--bin_size', '0.05', '--overwrite');
    expect(cells(summaries, 'time_behavior').slice(0, 2)).toEqual(['4', '1']);
    expect(linesOf(summaries)).toEqual(linesOf(direct[1]));
    const { json, status } = await postprocess(
      'add-bout-statistics',
      '--input-tables',
      summaries,
      '--input-tables',
      bouts,
    );
    expect([status, basename(json.files[0])]).toEqual([1, 'b_Locomotion_bouts_with_stats.csv']);
    expect(linesOf(json.files[0])).toEqual(linesOf(direct[0]));
  });

  it('merge by behavior and kind, dropping repeats and warning of other filters', async () => {
    const { out, generate } = await study();
    const first = (await generate('a', '--behavior', 'Locomotion', 'Side step', ...UNFILTERED)).json.files;
    const other = (await generate('b', '--behavior', 'Locomotion')).json.files;
    writeFileSync(join(out, 'c.csv'), readFileSync(first[0], 'utf8').replaceAll('cage-0', 'cage-9'));
    writeFileSync(join(out, 'notes.csv'), 'a,b\n');
    const merge = (...files) =>
      postprocess('merge-tables', '--output-prefix', join(out, 'm', 'x'), '--overwrite', '--input-tables', ...files);
    const merged = await merge(first[0], first[0], join(out, 'c.csv'));
    expect(merged.json.warnings).toEqual([]);
    expect(linesOf(merged.json.files[0])).toHaveLength(linesOf(first[0]).length + 8);
    const clashing = await merge(first[0], other[0]);
    expect(clashing.json.warnings).toEqual([expect.stringMatching(/settings/), expect.stringMatching(/overlap/)]);
    expect((await postprocess('transform-bouts-to-bins', clashing.json.files[0])).messages).toMatch(/counted twice/);
    expect((await merge(first[0], first[1])).messages).toMatch(/one kind at a time/);
    expect((await merge(first[0], first[2])).messages).toMatch(/one behavior at a time/);

    const all = await postprocess(
      'merge-multiple-tables',
      '--table-folder',
      out,
      '--table-pattern',
      '[an]*.csv',
      '--output-prefix',
      join(out, 'all'),
    );
    expect(all.json.files.map((path) => basename(path))).toEqual(
      ['locomotion', 'side_step'].flatMap((name) => [
        `all_${name}_bouts_merged.csv`,
        `all_${name}_summaries_merged.csv`,
      ]),
    );
    expect(all.json.warnings).toEqual([expect.stringMatching(/notes\.csv.*skipped/)]);
  });
});

it('evaluate-ground-truth writes its tables and figures, under its older name too', { timeout: 60_000 }, async () => {
  const { root, out, folder } = await study();
  const track = trackOfRuns(runsIn('011111000000'));
  await writeLabels(folder, 'cage-0', 12, { tracks: toTracks([{ behavior: 'Locomotion', subject: '0', track }]) });
  const evaluate = (...flags) =>
    postprocess(
      'compare-gt',
      '--ground_truth_folder',
      root,
      '--prediction_folder',
      root,
      '--results_folder',
      out,
      ...flags,
    );
  expect((await evaluate('--behavior', 'Nap')).messages).toMatch(/no labels of “Nap”.*Locomotion/);
  const scan = ['--stitch_scan', '0', '2', '--filter-scan', '0,2', '--iou-thresholds', '0.999', '--trim_time', '11'];
  const { json } = await evaluate('--behavior', 'Locomotion', ...scan);
  expect(json.best).toMatchObject({ stitch: 2, filter: 2, threshold: 1, f1: 1 });
  expect(json.frames.pooled).toMatchObject({ TP: 4, FN: 1, FP: 1, TN: 16 });
  expect(json.warnings).toEqual([expect.stringContaining('cage-0 (animal 1)')]);
  expect(linesOf(join(out, 'bout_performance.csv'))[1]).toBe('2,2,1,1,0,0,1,1,1');
  for (const name of ['scan_performance', 'bout_performance', 'framewise_performance', 'ethogram'])
    expect(readFileSync(join(out, `${name}.png`)).toString('latin1', 1, 4)).toBe('PNG');
});
