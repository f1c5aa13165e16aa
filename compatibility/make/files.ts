import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { SIMULATED_LABS, writeSimulatedLabs } from '../../src/demo/labs.ts';
import { simulate } from '../../src/demo/simulate.ts';
import { writeJabsPose } from '../../src/formats/jabs/pose-writer.ts';
import { encodeJson } from '../../src/formats/json.ts';
import { openProject } from '../../src/project/project.ts';
import type { Folder } from '../../src/storage/folder.ts';
import { nodeFolder } from '../../src/storage/node-folder.node.ts';
import { writeExperiment, writeMap } from './analyses.ts';
import { writeLabeledCages, writeReviews, writeSetup, writeTeam } from './labeling.ts';
import { writeModels, writeOutputs } from './models.ts';
import { writeVideoResults } from './video.ts';

async function writeOldProject(folder: Folder): Promise<void> {
  await folder.write('a_pose_est_v5.h5', await writeJabsPose(simulate({ seed: 1, frames: 20, animals: 1 }).pose));
  await folder.write('rotta/project.json', encodeJson({ behaviors: ['Grooming'] }));
  const labels = { 0: { Grooming: [{ start: 2, end: 9, present: true }] } };
  await folder.write('rotta/annotations/a.json', encodeJson({ file: 'a.mp4', num_frames: 20, labels }));
  await openProject(folder);
}

async function writeMabeProject(folder: Folder): Promise<void> {
  await writeSimulatedLabs(folder, { labs: SIMULATED_LABS.slice(0, 1), seconds: 4, train: 1, test: 0 });
  await openProject(folder);
}

/** Every kind of file that Boutline writes, from simulated data and by the code that writes it for users. */
export async function writeEveryKind(directory: string): Promise<void> {
  function newFolder(name: string) {
    mkdirSync(join(directory, name), { recursive: true });
    return nodeFolder(join(directory, name));
  }
  const folder = newFolder('project');
  for (const write of [writeLabeledCages, writeSetup, writeModels, writeReviews, writeExperiment, writeMap, writeTeam])
    await write(folder);
  newFolder('outputs/batch');
  await writeOutputs(folder, join(directory, 'outputs'));
  await writeVideoResults(folder);
  await writeOldProject(newFolder('old-project'));
  await writeMabeProject(newFolder('mabe'));
}
