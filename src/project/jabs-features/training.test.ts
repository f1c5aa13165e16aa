import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { describeColumns } from '../../core/features/jabs/columns.ts';
import { describeJabs, offerOf } from '../../core/features/jabs/description.ts';
import { wanderingMice } from '../../core/features/jabs/poses.fixtures.ts';
import { featureSetOf } from '../../core/features/registry.ts';
import { infoOf } from '../../core/learn/model.ts';
import { sourceOf } from '../../core/learn/predict.ts';
import { margins, usedColumns } from '../../core/learn/predictor.ts';
import { gatherRows } from '../../core/learn/training/rows.ts';
import { defaultSettings } from '../../formats/jabs/features-settings.ts';
import { writeTrainingExport } from '../../formats/jabs/training-writer.ts';
import { encodeModel, parseModel } from '../../formats/onnx/model-file.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { classifyPoseFile } from '../learning/classify-file.ts';
import { classifyRecordings } from '../learning/classify.ts';
import { localPool } from '../learning/pool.ts';
import { DEFAULTS, simulatedProject } from '../learning/project.fixtures.ts';
import { trainProject } from '../learning/train.ts';
import { modelFile } from '../learning/versions.ts';
import { Workshop } from '../learning/workshop.ts';
import { readPredictions } from '../predictions/read.ts';
import { openProject } from '../project.ts';
import { bytesOf, isPuffed, PUFFING_FRAMES, writeMice, writePuffingProject } from './files.fixtures.ts';
import { surveyOffers } from './offers.ts';
import { jabsSettingsOf, withJabsSettings } from './settings.ts';
import { trainFromExport } from './train-export.ts';

const SMALL = { window: false, fft: false };

async function puffing(behaviors, more?) {
  const root = tempDirectory();
  await writePuffingProject(root, behaviors, more);
  const folder = nodeFolder(root);
  const [project, workshop] = [await openProject(folder), new Workshop(localPool(folder))];
  const train = (changes = {}) =>
    trainProject(project, { settings: { ...DEFAULTS, learner: 'xgboost', features: 'jabs', ...changes } }, workshop);
  return { root, project, workshop, train };
}

async function classifierOf(model) {
  const file = await modelFile('model.onnx', encodeModel(model));
  return { file, info: infoOf(parseModel(file.bytes, file.name)), backend: 'cpu' };
}

describe('training a project on the jabs features', { timeout: 60_000 }, () => {
  it('gives each behavior of a model its own settings, segmentation included', async () => {
    const { root, project, workshop, train } = await puffing({
      Blind: { fft: false, window_size: 2, segmentation: false, social: false, cm_units: 0 },
      Puffing: { ...SMALL, static_objects: { corners: false, lixit: true } },
    });
    const { model, warnings } = await train();
    expect(model.features).toMatchObject({
      ...{ windowSize: 2, extras: ['corners'], units: 'pixels', window: true, fft: false },
      followedBy: [{ extras: ['social', 'segmentation'], window: false }],
    });
    expect(warnings).toEqual([expect.stringMatching(/"Puffing" is trained without .* a lixit, which a_pose_est_v6/)]);
    const { columns } = featureSetOf(model.features);
    const setsUsed = ({ predictor }) => new Set(Array.from(usedColumns(predictor), (i) => /set 2/.test(columns[i])));
    expect(model.behaviors.map(setsUsed)).toEqual([new Set([false]), new Set([true])]);
    const [blind, seeing] = model.behaviors.map(({ scores }) => scores.frame.f1);
    expect(blind).toBeLessThan(0.8);
    expect(seeing).toBeGreaterThan(0.9);

    const classifier = await classifierOf(model);
    expect((await classifyRecordings(project, ['b'], classifier, workshop)).warnings).toEqual([]);
    const { states } = (await readPredictions(project, 'b')).get('Puffing').get('1');
    const wrong = states.filter((state, frame) => state >= 0 && state !== +isPuffed(1, frame));
    expect([wrong.length, states.includes(1)]).toEqual([0, true]);

    const out = () => expect.unreachable('Nothing is made for poses that are refused.');
    const bare = memorySource('c_pose_est_v5.h5', bytesOf(await writeMice(root, 'c')));
    await expect(classifyPoseFile(bare, classifier, { out, pool: workshop.pool })).rejects.toThrow(
      /^c_pose_est_v5\.h5: These jabs features need segmentation/,
    );
  });

  it('leaves one group out at a time, and fits the model to all of them', async () => {
    const { train } = await puffing({ Puffing: SMALL });
    const [one, all] = [await train({ leaveOneOut: 1 }), await train({ leaveOneOut: 9 })];
    const scored = ({ heldOut }) => new Set(heldOut[0].map(({ recording, subject }) => recording + subject)).size;
    expect([scored(one), scored(all)]).toEqual([1, 4]);
    expect(one.model.behaviors[0].scores).toMatchObject({ folds: 1, foldsBy: 'animal' });
    expect(one.model.behaviors[0].scores.frame.f1).toBeGreaterThan(0.9);
    expect(one.model.behaviors[0].predictor).toEqual(all.model.behaviors[0].predictor);

    const byVideo = await puffing({ Puffing: SMALL }, { settings: { cv_grouping: 'Video' } });
    const { scores } = (await byVideo.train({ leaveOneOut: 9 })).model.behaviors[0];
    expect(scores).toMatchObject({ folds: 2, foldsBy: 'recording' });
  });

  it('mirrors a row by exchanging its LEFT and RIGHT columns', () => {
    const pose = wanderingMice({ frames: 9, animals: 1 });
    const features = describeJabs([offerOf(pose)], SMALL);
    const { columns } = featureSetOf(features);
    const [plain, twin] = [false, true].map((mirrored) => {
      const { values } = gatherRows(pose, 30, { features, subject: '0', frames: Int32Array.of(4), mirrored });
      return new Map(columns.map((name, i) => [name, values[i]]));
    });
    const [left, right] = ['LEFT', 'RIGHT'].map((side) => `pairwise_distances NOSE-${side}_REAR_PAW`);
    expect(plain.get(left)).not.toBe(plain.get(right));
    expect([twin.get(left), twin.get(right)]).toEqual([plain.get(right), plain.get(left)]);
    for (const name of columns.filter((own) => !/LEFT|RIGHT/.test(own))) expect(twin.get(name)).toBe(plain.get(name));
  });

  it("classifies the poses that it learned from, however they spell JABS's keypoints", async () => {
    const { root, project: before, workshop } = await puffing({ Puffing: SMALL });
    const { keypoints } = wanderingMice({ frames: 1, animals: 1 });
    const line = (first, cells) => [first, ...keypoints.flatMap(cells)].join();
    const rows = Array.from({ length: PUFFING_FRAMES }, (_, frame) => line(frame, (_, i) => [frame + 9 * i, i * i, 1]));
    const header = [
      line('scorer', () => ['s', 's', 's']),
      line('bodyparts', (name) => Array(3).fill(name.toLowerCase())),
      line('coords', () => ['x', 'y', 'likelihood']),
    ];
    writeFileSync(join(root, 'a.csv'), [...header, ...rows].join('\n'));
    for (const path of ['a_pose_est_v6.h5', 'b_pose_est_v6.h5']) await before.folder.remove(path);
    const labels = { 0: { Puffing: [0, 1].map((i) => ({ start: 9 * i, end: 9 * i + 8, present: i === 1 })) } };
    writeFileSync(
      join(root, 'jabs/annotations/a.json'),
      JSON.stringify({ file: 'a.mp4', num_frames: PUFFING_FRAMES, labels }),
    );
    const project = await openProject(before.folder);
    const { model } = await trainProject(project, { settings: DEFAULTS, features: 'jabs' }, workshop);
    expect(await classifyRecordings(project, ['a'], await classifierOf(model), workshop)).toMatchObject({
      done: ['a'],
    });
  });

  it('refuses pairs when asked for by name', async () => {
    const folder = memoryFolder();
    const { project } = await simulatedProject(folder, { recordings: 1, frames: 50, behaviors: { Sniffing: 'pair' } });
    const request = { settings: DEFAULTS, features: 'jabs' };
    await expect(trainProject(project, request, new Workshop(localPool(folder)))).rejects.toThrow('is about pairs');
  });
});

describe('training from an export', { timeout: 60_000 }, () => {
  const NAMES = ['LEFT', 'RIGHT'].map((side) => `pairwise_distances NOSE-${side}_EAR`);
  const pool = localPool(memoryFolder());

  /** The left distance is long in class 1, and the right one in class 2. */
  async function exportOf(behaviors: string[], changes = {}) {
    const labels = Int8Array.from({ length: 120 }, (_, row) => row % (behaviors.length + 1));
    const settings = { ...defaultSettings([{ hasScale: false, extras: [] }]), ...changes };
    const training = {
      ...{ behaviors, labels, settings, multiclass: behaviors.length > 1 },
      ...{ classifier: 'random-forest', seed: 7, minPoseVersion: 2 },
      groups: Int32Array.from(labels, (_, row) => Math.floor(row / 40)),
      groupMapping: [0, 1, 2].map((identity) => ({ video: 'a.mp4', identity })),
      features: describeColumns(NAMES, settings),
      columns: new Map(NAMES.map((name, i) => [name, Float32Array.from(labels, (label) => +(label === i + 1))])),
    };
    return memorySource('export.h5', await writeTrainingExport(training, '1'));
  }

  const modelOf = async (source, choices = {}) => (await trainFromExport(source, choices, pool)).model;
  const onRight = ({ predictor }) => margins(predictor, sourceOf([0, 1], Float32Array.of(0, 1), 1))[0] > 0;

  it("takes the export's classifier and seed unless given others, and scores by its groups", async () => {
    const source = await exportOf(['Tilt']);
    const model = await modelOf(source);
    expect(model.behaviors[0].scores).toMatchObject({ folds: 3, foldsBy: 'group', frame: { f1: 1 } });
    expect(model).toEqual(await modelOf(source, { learner: 'forest', seed: 7 }));
    expect(model).not.toEqual(await modelOf(source, { seed: 8 }));
    expect((await modelOf(source, { learner: 'xgboost' })).behaviors[0].predictor.output).toBe('margin');
    await expect(modelOf(source, { behaviors: ['tilt'] })).rejects.toThrow('no labels of "tilt", only of: Tilt');
  });

  it('learns the other side of a symmetric behavior', async () => {
    const models = [
      await modelOf(await exportOf(['Tilt'])),
      await modelOf(await exportOf(['Tilt'], { symmetric: true })),
    ];
    expect(models.map(({ behaviors }) => onRight(behaviors[0]))).toEqual([false, true]);
  });

  it('makes an exclusive group of the classes of a multi-class export', async () => {
    const { behaviors } = await modelOf(await exportOf(['Left', 'Right']));
    expect(behaviors.map((own) => [own.name, own.group, onRight(own)])).toEqual([
      ['Left', 'Classes', false],
      ['Right', 'Classes', true],
    ]);
  });
});

describe('the options on offer', () => {
  it('are those of each pose file, and none for another skeleton', async () => {
    const { root, project, workshop } = await puffing({});
    await writeMice(root, 'c');
    const { files } = await surveyOffers(await openProject(project.folder), workshop, {});
    expect(files.map(({ extras }) => extras.includes('segmentation'))).toEqual([true, true, false]);

    const table = 'scorer,s,s,s,s,s,s\nbodyparts,head,head,head,tail,tail,tail\ncoords,x,y,likelihood,x,y,likelihood\n';
    await project.folder.write('fly.csv', new TextEncoder().encode(`${table}0,1,2,1,3,4,1\n1,2,2,1,4,4,1\n`));
    const { unavailable } = await surveyOffers(await openProject(project.folder), workshop, {});
    expect(unavailable).toMatch(/^fly\.csv: .* these poses lack NOSE/);
  });

  it('are saved without touching anything else', () => {
    const stored = {
      cm_units: true,
      postprocessing: [{ stage_name: 'x' }],
      static_objects: { corners: true, ramp: 1 },
    };
    const jabs = { behavior: { Rear: stored, Walk: {} }, window_sizes: [5, 10] };
    const before = jabsSettingsOf({ jabs }, 'Rear', [{ hasScale: true, extras: [] }]);
    expect(withJabsSettings(jabs, 'Rear', before, { ...before, windowSize: 7, extras: [] })).toEqual({
      behavior: { Rear: { ...stored, window_size: 7, static_objects: { corners: false, ramp: 1 } }, Walk: {} },
      window_sizes: [5, 7, 10],
    });
  });
});
