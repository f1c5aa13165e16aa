import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { newBehavior } from '../../core/labels/behavior.ts';
import { toTracks, trackOf } from '../../core/labels/labels.ts';
import { boutsOf } from '../../core/tracks/track.ts';
import { BUILT_IN_RULES } from '../../formats/rules/built-in.ts';
import { ruleYaml } from '../../formats/rules/write.ts';
import { putBehavior } from '../../project/behaviors.ts';
import { cachePoseFeatures } from '../../project/jabs-features/pose-features.node.ts';
import { simulatedProject, writeLabels } from '../../project/learning/project.fixtures.ts';
import { openProject } from '../../project/project.ts';
import { describeRecording, listSources, readSource } from '../../project/sources/sources.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { heuristicClassify } from './heuristic-run.ts';

async function setUp(animals = 2) {
  const [root, out] = [tempDirectory(), tempDirectory()];
  const { project } = await simulatedProject(nodeFolder(root), { recordings: 1, frames: 900, animals });
  const defaults = { projectFolder: root, featureFolder: 'features', outPrefix: join(out, 'b'), outBinSize: 60 };
  async function run(flags) {
    const { json, exitCode } = await heuristicClassify({ ...defaults, overwrite: true, ...flags }, {});
    const [, header, , ...rows] = Papa.parse(readFileSync(json.files[0], 'utf8').trim()).data;
    return { ...json, exitCode, header, runs: rows.map((row) => row.slice(0, 4).map(Number)) };
  }
  return { root, out, project, run };
}

test('features that are computed give the runs that their files give', async () => {
  const { root, out, run } = await setUp(1);
  const windowed = join(out, 'windowed.yaml');
  const key = 'features/window_features_3/point_speeds mean NOSE speed';
  writeFileSync(windowed, `behavior: Busy\ndefinition:\n  gt:\n  - ${key}\n  - 5\n`);
  const configs = ['corner', 'locomotion_periphery', windowed];
  const computed = [];
  for (const behaviorConfig of configs) computed.push(await run({ behaviorConfig }));
  const poseFile = join(root, 'cage-0_pose_est_v5.h5');
  await cachePoseFeatures({ poseFile, featureDir: join(root, 'features'), units: 'cm', windowSizes: [3] });
  for (const [i, behaviorConfig] of configs.entries()) {
    const read = await run({ behaviorConfig });
    expect([computed[i].notices.length, read.notices.length]).toEqual([1, 0]);
    expect(read.bouts).toBeGreaterThan(0);
    expect(read.runs).toEqual(computed[i].runs);
  }
});

test('the older flags make a rule, and flags override its filter', async () => {
  const { run } = await setUp();
  const flags = { featureKey: ['centroid_velocity_mag centroid_velocity_mag'], relation: ['gt'], threshold: ['5'] };
  const inline = await run({ ...flags, minBoutLength: 15, behavior: 'Locomotion' });
  const builtIn = await run({ behaviorConfig: 'locomotion' });
  expect([inline.header, inline.runs]).toEqual([builtIn.header, builtIn.runs]);
  const unfiltered = await run({ behaviorConfig: 'locomotion', maxInterpolateSize: 0, stitchGap: 0, minBoutLength: 0 });
  expect(unfiltered.bouts).toBeGreaterThan(builtIn.bouts);
  await expect(run({ ...flags, threshold: [] })).rejects.toThrow('one --threshold for each');
  await expect(run({ behaviorConfig: 'locomotion', overwrite: false })).rejects.toThrow('--overwrite');
});

test('a wrong signal is named with its line, and a damaged recording fails alone', async () => {
  const { root, out, run } = await setUp();
  const behaviorConfig = join(out, 'typo.yaml');
  writeFileSync(behaviorConfig, 'behavior: Fast\ndefinition:\n  gt:\n  - pose/sped in cm/s\n  - 5\n');
  await expect(run({ behaviorConfig })).rejects.toThrow(/typo\.yaml: line 4: .* The nearest is “pose\/speed in cm\/s”/);
  writeFileSync(join(root, 'broken_pose_est_v5.h5'), 'not poses');
  const outcome = await run({ behaviorConfig: 'freeze' });
  expect(outcome).toMatchObject({ exitCode: 1, recordings: 1, problems: [expect.stringContaining('broken_pose')] });
});

test("a saved rule is a source under its behavior's name, and the command line finds the same bouts", async () => {
  const { project: before, run } = await setUp();
  const rule = ruleYaml(BUILT_IN_RULES.get('locomotion'));
  await putBehavior(before.folder, { ...newBehavior('Walking', []), rule }, { listed: [] });
  const project = await openProject(before.folder);
  expect((await listSources(project)).map(({ id }) => id)).toEqual(expect.arrayContaining(['rule', 'rule:Walking']));
  const { tracks } = await readSource(project, await describeRecording(project, 'cage-0'), 'rule');
  const { runs } = await run({ rule: 'Walking' });
  const bouts = runs.filter(([animal, , , state]) => animal === 1 && state === 1);
  expect(bouts.length).toBeGreaterThan(0);
  expect(boutsOf(trackOf(tracks, 'Walking', '1'))).toEqual(
    bouts.map(([, start, length]) => ({ start, end: start + length })),
  );
  await expect(run({ rule: 'Waling' })).rejects.toThrow('The nearest is “Walking”');

  const [wrong, ...right] = boutsOf(trackOf(tracks, 'Walking', '1'));
  const recording = await describeRecording(project, 'cage-0');
  const rejected = ['Walking', 'Other'].map((behavior) => ({
    behavior,
    subject: '1' as const,
    track: [{ ...wrong, present: false }],
  }));
  await writeLabels(project.folder, 'cage-0', recording.frames, { tracks: toTracks(rejected) });
  const reviewed = (await readSource(project, recording, 'reviewed:rule')).tracks;
  expect([...reviewed.keys()]).toEqual(['Walking']);
  expect(boutsOf(trackOf(reviewed, 'Walking', '1'))).toEqual(right);
  expect(trackOf(reviewed, 'Walking', '0')).toEqual(trackOf(tracks, 'Walking', '0'));
});
