import { join } from 'node:path';
import { openLedger } from '../../src/cli/batch/ledger.ts';
import { infoOf } from '../../src/core/learn/model.ts';
import { learningSettings, withLearningSettings } from '../../src/formats/boutline/models-settings.ts';
import { encodeJson } from '../../src/formats/json.ts';
import { encodeModel } from '../../src/formats/onnx/model-file.ts';
import { exportLabels } from '../../src/project/export-labels.ts';
import { withSource } from '../../src/project/files.ts';
import { classifyPoseFile } from '../../src/project/learning/classify-file.ts';
import { localPool } from '../../src/project/learning/pool.ts';
import { services } from '../../src/project/learning/services.ts';
import { trainProject } from '../../src/project/learning/train.ts';
import { modelFile } from '../../src/project/learning/versions.ts';
import { Workshop } from '../../src/project/learning/workshop.ts';
import { openProject, updateJabsProject, updateSettings } from '../../src/project/project.ts';
import type { Folder } from '../../src/storage/folder.ts';
import { nodeFolder } from '../../src/storage/node-folder.node.ts';
import { CAGES } from './labeling.ts';

/** A model for an animal's behavior and one for a pair's, trained and run as the app does. */
export async function writeModels(folder: Folder): Promise<void> {
  await updateSettings(folder, (settings) =>
    withLearningSettings(settings, { folds: 2, pairFeatures: 'social', backend: 'cpu' }),
  );
  const workshop = new Workshop(localPool(folder));
  const context = { project: await openProject(folder), workshop, job: {}, emit: async () => {} };
  for (const behaviors of [['Locomotion'], ['Sniffing']]) {
    const { version } = await services.train(context, { behaviors, background: false });
    await services.classify(context, { version, behaviors, recordings: CAGES });
  }
}

/** What commands leave outside a project: label JSON, a model on JABS's features, and a batch's results and notes. */
export async function writeOutputs(folder: Folder, directory: string): Promise<void> {
  const out = nodeFolder(directory);
  await out.write(
    'labels.json',
    encodeJson((await exportLabels(await openProject(folder), { source: 'all' })).labels, 0),
  );

  // The names of the window columns alone would take a quarter of the room.
  await updateJabsProject(folder, (jabs) => {
    const behavior = jabs.behavior as Record<string, object>;
    return { ...jabs, behavior: { ...behavior, Locomotion: { ...behavior.Locomotion, window: false, fft: false } } };
  });
  const project = await openProject(folder);
  const pool = localPool(folder);
  const settings = { ...learningSettings(project.settings), features: 'jabs', learner: 'forest' } as const;
  const { model } = await trainProject(project, { behaviors: ['Locomotion'], settings }, new Workshop(pool));
  const file = await modelFile('locomotion.onnx', encodeModel(model));
  await out.write(file.name, file.bytes);

  // A batch's notes name their inputs by absolute path, so these are given paths that belong to no machine.
  const ledger = openLedger(join(directory, 'batch'));
  const pose = `${CAGES[0]}_pose_est_v5.h5`;
  const result = await withSource(folder, pose, (source) =>
    classifyPoseFile(source, { file, info: infoOf(model), backend: 'cpu' }, { out: async () => ledger.folder, pool }),
  );
  const [recipe, poseHash] = [file.hash, 'hash'];
  await ledger.claim(CAGES[0], `/simulated/${pose}`);
  await ledger.finished.write(`/simulated/${pose}`, { recipe, poseHash, poseStamp: 'stamp', result });
  const tracked = { ...result, files: [pose], behaviors: [] };
  await ledger.tracked.write('/simulated/cage-1.mp4', {
    recipe,
    poseHash,
    videoStamp: 'stamp',
    written: true,
    result: tracked,
  });
  await ledger.failures.write('/simulated/empty_pose_est_v5.h5', { recipe, problem: 'The file is empty.' });
}
