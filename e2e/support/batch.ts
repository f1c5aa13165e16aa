// What the tests of "boutline batch" share.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { memorySource } from '../../src/core/bytes.ts';
import { simulate } from '../../src/demo/simulate.ts';
import { writeJabsPose } from '../../src/formats/jabs/pose-writer.ts';
import { readJabsPredictions } from '../../src/formats/jabs/predictions.ts';
import { simulatedProject } from '../../src/project/learning/project.fixtures.ts';
import { nodeFolder } from '../../src/storage/node-folder.node.ts';
import { runCli } from './server.ts';

/** Trains on a simulated project in `directory`, and gives the model's path. */
export async function trainModel(directory: string, shape: Parameters<typeof simulatedProject>[1] = {}) {
  mkdirSync(directory, { recursive: true });
  await simulatedProject(nodeFolder(directory), shape);
  const model = join(directory, 'model.onnx');
  const { code, stderr } = await runCli(['train', directory, model, '--folds', '2']);
  if (code !== 0) throw new Error(stderr);
  return model;
}

export async function writePose(path: string, seed: number, frames = 300): Promise<string> {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, await writeJabsPose(simulate({ seed, frames, animals: 2 }).pose));
  return path;
}

export const predictionsIn = (path: string) => readJabsPredictions(memorySource(path, readFileSync(path)));

/** All that is in an output folder apart from Slurm's logs, the batch's own notes and the times of writing. */
export async function resultsIn(directory: string): Promise<Map<string, unknown>> {
  const results = new Map<string, unknown>();
  for (const entry of readdirSync(directory, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    const name = path.slice(directory.length + 1);
    if (!entry.isFile() || /^(\.batch|logs)\b/.test(name)) continue;
    if (!name.endsWith('.h5') || name.endsWith('_pairs_behavior.h5')) results.set(name, readFileSync(path, 'latin1'));
    else {
      const file = await predictionsIn(path);
      for (const behavior of file.behaviors.values()) behavior.date = '';
      results.set(name, file);
    }
  }
  return results;
}
