import { beforeAll, describe, expect, test } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { newBehavior } from '../../core/labels/behavior.ts';
import { infoOf } from '../../core/learn/model.ts';
import { frameScore } from '../../core/learn/report/scores.ts';
import { toFrameStates } from '../../core/tracks/track.ts';
import { readJabsPredictions } from '../../formats/jabs/predictions.ts';
import { encodeModel, parseModel } from '../../formats/onnx/model-file.ts';
import { readOnnx } from '../../formats/onnx/read.ts';
import { writeOnnx } from '../../formats/onnx/write.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { putBehavior } from '../behaviors.ts';
import { listFiles } from '../files.ts';
import { outdatedRecordings } from '../predictions/outdated.ts';
import { readPredictions } from '../predictions/read.ts';
import { renameModelsAndPredictions } from '../predictions/rename.ts';
import { openProject, updateJabsProject, updateSettings } from '../project.ts';
import { classifyPoseFile } from './classify-file.ts';
import { classifyRecordings } from './classify.ts';
import { currentVersion, listVersions, updateVersions, withCurrent } from './model-index.ts';
import { localPool } from './pool.ts';
import { DEFAULTS, simulatedProject, writeLabels } from './project.fixtures.ts';
import { reportsOf } from './reports.ts';
import { suggestNext } from './suggestions.ts';
import { withTag } from './tags.ts';
import { threadPool } from './threads.node.ts';
import { prepareTraining, trainProject } from './train.ts';
import { addVersion, addWithThreshold, importVersion, modelFile, readVersion } from './versions.ts';
import { Workshop } from './workshop.ts';

const FRAMES = 500;
const settings = { ...DEFAULTS, learner: 'forest', folds: 2 };
const original = memoryFolder();
let simulations, trained, classifier;

async function copy(folder = memoryFolder()) {
  for (const path of await listFiles(original, '')) await folder.write(path, await original.read(path));
  return { folder, project: await openProject(folder), workshop: new Workshop(localPool(folder)) };
}

beforeAll(async () => {
  const behaviors = { Locomotion: 'animal', Sniffing: 'pair' };
  ({ simulations } = await simulatedProject(original, { frames: FRAMES, labeled: 400, behaviors }));
  const { project, workshop } = await copy();
  trained = await trainProject(project, { settings }, workshop);
  const file = await modelFile('model.onnx', encodeModel(trained.model));
  classifier = { file, info: infoOf(trained.model), backend: 'cpu' };
});

describe('training', () => {
  test('threads give the very model that one thread gives', async () => {
    const directory = tempDirectory();
    const { project } = await copy(nodeFolder(directory));
    const pool = threadPool(directory, 2);
    const { model } = await trainProject(project, { settings }, new Workshop(pool)).finally(() => pool.close());
    expect(model.behaviors.map(({ subjects }) => subjects)).toEqual(['animal', 'pair']);
    expect((await modelFile('', encodeModel(model))).hash).toBe(classifier.file.hash);
  });

  test('a bad recording is left out with a warning, and an excluded one without', async () => {
    const { folder, workshop } = await copy();
    for (const id of ['bad', 'excluded']) await writeLabels(folder, id, FRAMES, { tracks: simulations[0].labels });
    await folder.write('bad_pose_est_v5.h5', new Uint8Array(100));
    await folder.write('excluded_pose_est_v5.h5', await folder.read('cage-0_pose_est_v5.h5'));
    const video_files = { 'excluded.mp4': { metadata: { exclude_from_training: true } } };
    await updateJabsProject(folder, (jabs) => ({ ...jabs, video_files }));
    const { recordings, warnings } = await prepareTraining(await openProject(folder), { settings }, workshop, {});
    expect(recordings.map(({ id }) => id)).toEqual(['cage-0', 'cage-1']);
    expect(warnings).toEqual([expect.stringMatching(/^bad_pose_est_v5.h5: .* left out of training/)]);
  });

  test('says why a behavior cannot be trained, and refuses only if it was asked for', async () => {
    const { folder, workshop } = await copy();
    const more = [{ name: 'Jump', kind: 'point' }, { name: 'Light', subject: 'scene' }, { name: 'Dig' }];
    for (const own of more) await putBehavior(folder, { ...newBehavior(own.name, []), ...own }, { listed: [] });
    const project = await openProject(folder);
    const prepare = (behaviors?) => prepareTraining(project, { settings, behaviors }, workshop, {});
    const { lacks } = await prepare();
    expect(lacks.filter(({ blocking }) => blocking).map(({ message }) => message)).toEqual(
      [/"Jump" is a point event/, /"Light" is about the whole scene/, /"Dig" has no labels/].map((words) =>
        expect.stringMatching(words),
      ),
    );
    await expect(prepare(['Locomotion', 'Jump'])).rejects.toThrow('point event');
    await expect(prepare(['Fly'])).rejects.toThrow('no behavior called "Fly"');
  });

  test("folds by a tag, which may be in JABS's metadata", async () => {
    const { folder, project, workshop } = await copy();
    const request = { settings: { ...settings, foldsBy: { tag: 'cage' } } };
    await expect(prepareTraining(project, request, workshop, {})).rejects.toThrow('No recording has the tag "cage"');
    await updateJabsProject(folder, (jabs) => ({ ...jabs, video_files: { 'cage-0.mp4': { metadata: { cage: 7 } } } }));
    await updateSettings(folder, (own) => withTag(own, 'cage-1', 'cage', '8'));
    const { recordings } = await prepareTraining(await openProject(folder), request, workshop, {});
    expect(recordings.map(({ tags }) => tags.get('cage'))).toEqual(['7', '8']);
  });

  test('suggestions leave labeled frames alone', async () => {
    const { project, workshop } = await copy();
    const one = { ...classifier, info: { ...classifier.info, behaviors: classifier.info.behaviors.slice(0, 1) } };
    const suggestions = await suggestNext(project, one, [], workshop, {});
    expect(new Set(suggestions.map(({ recording }) => recording)).size).toBe(2);
    expect(Math.min(...suggestions.map(({ start }) => start))).toBe(400);
  });

  test('pseudo labels come from sure predictions of unlabeled frames', async () => {
    const { project, workshop } = await copy();
    await classifyRecordings(project, ['cage-0'], classifier, workshop);
    const request = { settings: { ...settings, pseudoWeight: 0.3 }, behaviors: ['Locomotion'] };
    const { recordings } = await prepareTraining(project, request, workshop, {});
    const spans = recordings[0].pseudoTracks.flatMap(({ track }) => track);
    expect(spans.length).toBeGreaterThan(0);
    expect(spans.every(({ start }) => start >= 400)).toBe(true);
  });
});

describe('the model file', () => {
  const withMetadata = (key, value) => {
    const model = readOnnx(classifier.file.bytes, '');
    return () => parseModel(writeOnnx({ ...model, metadata: model.metadata.set(key, value) }), 'm.onnx');
  };

  test('gives the model back', async () => {
    const model = parseModel(classifier.file.bytes, 'm.onnx');
    expect(infoOf(model)).toEqual(classifier.info);
    expect((await modelFile('', encodeModel(model))).hash).toBe(classifier.file.hash);
  });

  test('is refused when it is newer, damaged or made of other features', () => {
    expect(withMetadata('formatVersion', '2')).toThrow('m.onnx: a newer version');
    expect(withMetadata('behaviors', '[{')).toThrow('damaged');
    expect(withMetadata('columns', '["speed"]')).toThrow('does not compute');
  });
});

describe('predictions', () => {
  test('are saved for animals and pairs, with their thresholds, and follow a renaming', async () => {
    const { folder, project, workshop } = await copy();
    const version = await importVersion(folder, 'model.onnx', classifier.file.bytes);
    const result = await classifyRecordings(project, ['nowhere', 'cage-1'], classifier, workshop);
    expect(result).toMatchObject({ done: ['cage-1'], warnings: [expect.stringContaining('nowhere')] });
    expect((await openProject(folder)).jabs.video_files).toEqual({ 'cage-1.mp4': { identities: 2 } });
    const before = await readPredictions(project, 'cage-1');
    expect([...before.get('Sniffing').keys()]).toEqual(['0>1', '1>0']);
    const own = before.get('Locomotion').get('1');
    expect(own.threshold).toBe(version.behaviors[0].decoding.threshold);
    const truth = toFrameStates(simulations[1].tracks.get('1').get('Locomotion'), FRAMES);
    expect(frameScore([{ truth, states: own.states }]).f1).toBeGreaterThan(0.8);

    for (const [from, to, subject] of [
      ['Locomotion', 'Walk / run', 'animal'],
      ['Sniffing', '__proto__', 'pair'],
    ]) {
      await putBehavior(folder, { ...newBehavior(to, []), subject }, { listed: [] });
      expect(await renameModelsAndPredictions(project, from, to)).toEqual([]);
    }
    const after = await readPredictions(await openProject(folder), 'cage-1');
    expect([...after]).toEqual([
      ['Walk / run', before.get('Locomotion')],
      ['__proto__', before.get('Sniffing')],
    ]);
    const { bytes } = await readVersion(folder, (await listVersions(folder))[0]);
    expect(parseModel(bytes, '').behaviors.map(({ name }) => name)).toEqual(['Walk / run', '__proto__']);

    // They are of the model in use until another takes its place.
    const names = ['Walk / run', '__proto__'];
    const outdated = () => Promise.all(names.map((name) => outdatedRecordings(project, name)));
    await updateVersions(folder, (versions) => withCurrent(versions, version.number, names));
    expect(await outdated()).toEqual([[], []]);
    await updateVersions(folder, (versions) => versions.map((own) => ({ ...own, hash: 'f'.repeat(own.hash.length) })));
    expect(await outdated()).toEqual([['cage-1'], ['cage-1']]);
  });

  test('are put back, with their model, when a renaming is cancelled', async () => {
    const { folder, project, workshop } = await copy();
    const version = await importVersion(folder, 'model.onnx', classifier.file.bytes);
    await updateVersions(folder, (versions) => withCurrent(versions, version.number, ['Locomotion']));
    const ids = ['cage-0', 'cage-1'];
    await classifyRecordings(project, ids, classifier, workshop);
    const state = async () => ({
      versions: await listVersions(folder),
      predictions: await Promise.all(ids.map((id) => readPredictions(project, id))),
      outdated: await outdatedRecordings(project, 'Locomotion'),
    });
    const before = await state();
    const controller = new AbortController();
    // The first recording is renamed, and the second is not.
    const job = { signal: controller.signal, progress: () => controller.abort() };
    await expect(renameModelsAndPredictions(project, 'Locomotion', 'Walk', job)).rejects.toThrow(/abort/i);
    expect(await state()).toEqual(before);
  });

  test("are stored under the pose file's identities, whatever was swapped", async () => {
    const plain = await copy();
    const swapped = await copy();
    const corrections = [{ start: 0, end: FRAMES, order: [1, 0] }];
    await writeLabels(swapped.folder, 'cage-0', FRAMES, { tracks: simulations[0].labels, corrections });
    const [a, b] = await Promise.all(
      [plain, swapped].map(async ({ folder, project, workshop }) => {
        await classifyRecordings(project, ['cage-0'], classifier, workshop);
        const { behaviors } = await readJabsPredictions(await folder.open('jabs/predictions/cage-0.h5'));
        return { stored: behaviors.get('Locomotion').predictedClass, shown: await readPredictions(project, 'cage-0') };
      }),
    );
    expect(b.stored).toEqual(a.stored);
    expect(b.shown.get('Locomotion').get('0').states).toEqual(a.shown.get('Locomotion').get('1').states);
    expect(b.shown.get('Sniffing').get('0>1').states).toEqual(a.shown.get('Sniffing').get('1>0').states);
  });

  test('of a lone pose file go beside each other, and unsuitable poses are refused first', async () => {
    const out = memoryFolder();
    const source = memorySource('in/day 1_pose_est_v5.h5', await original.read('cage-0_pose_est_v5.h5'));
    const classify = (own) => classifyPoseFile(source, own, { out: async () => out, pool: localPool(out) });
    const alien = { ...classifier, info: { ...classifier.info, keypoints: ['antenna'] } };
    await expect(classify(alien)).rejects.toThrow(/day 1_pose_est_v5.h5: .*antenna/);
    expect(await out.list('')).toEqual([]);
    expect((await classify(classifier)).files).toEqual(['day 1_behavior.h5', 'day 1_pairs_behavior.h5']);
    const written = await readJabsPredictions(await out.open('day 1_behavior.h5'));
    expect(written).toMatchObject({ poseFile: 'day 1_pose_est_v5.h5', animals: 2, frames: FRAMES });
  });
});

describe('versions', () => {
  test('are bounded in number, and the one in use is never dropped', async () => {
    const folder = memoryFolder();
    const bytes = new Uint8Array(1);
    const add = (origin, currentFor) =>
      addVersion(folder, { model: trained.model, bytes, reports: [], origin, madeBy: 'forest', currentFor });
    await add('trained', ['Sniffing']);
    for (let i = 0; i < 12; i++) await add('trained', ['Locomotion']);
    for (let i = 0; i < 5; i++) await add('background', ['Locomotion']);
    const versions = await listVersions(folder);
    expect(versions.map(({ number }) => number)).toEqual([1, 6, 7, 8, 9, 10, 11, 12, 13, 17, 18]);
    expect(await folder.list('boutline/models')).toHaveLength(2 * versions.length + 1);
  });

  test('a moved threshold makes a new model file, scored from the held-out curve', async () => {
    const folder = memoryFolder();
    const reports = reportsOf(trained);
    const first = await addVersion(folder, { model: trained.model, reports, origin: 'trained', madeBy: 'forest' });
    const second = await addWithThreshold(folder, first, 'Locomotion', 0.9);
    const [own] = parseModel((await readVersion(folder, second)).bytes, '').behaviors;
    expect(own.decoding.threshold).toBe(0.9);
    expect(own.scores.frame.recall).toBe(reports[0].heldOut.curve[89].recall);
    expect(currentVersion(await listVersions(folder), 'Locomotion').number).toBe(2);
  });
});
