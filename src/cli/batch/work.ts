import { resolve } from 'node:path';
import { type Batch, type ClassifyingBatch, recipeOf, type Work } from './batch.ts';
import { estimateCosts } from './estimate.ts';
import { inputsOf } from './inputs.ts';
import { finishedResult, processRecording } from './recording.ts';

function classifying(batch: ClassifyingBatch): Work {
  const { classifier, fps } = batch;
  return {
    stage: 'Classifying',
    recipe: recipeOf(batch),
    arguments: [
      ...['--classifier', resolve(classifier.file.name)],
      ...(fps === undefined ? [] : ['--fps', String(fps)]),
      ...[...(classifier.mapping ?? [])].map(([model, pose]) => `--keypoint-map=${model}=${pose}`),
    ],
    inputsOf,
    process: (input, threads, { signal }) => processRecording(batch, input, threads, { signal }),
    finished: (input) => finishedResult(batch, input),
    costs: (inputs, job) => estimateCosts(inputs, classifier.info, job),
  };
}

export async function workOf(batch: Batch): Promise<Work> {
  if ('finds' in batch) return (await import('./arena.ts')).arenaWork(batch);
  return 'classifier' in batch ? classifying(batch) : (await import('./tracking.ts')).tracking(batch);
}
