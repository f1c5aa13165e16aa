import { correctColumns } from '../../core/labels/corrections.ts';
import type { Prediction, Predictions } from '../../core/tracks/prediction.ts';
import { animalSubject, type Subject } from '../../core/tracks/subject.ts';
import { readJabsPredictions } from '../../formats/jabs/predictions.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';
import { listBehaviors } from '../behaviors.ts';
import { withSource } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import { paths } from '../paths.ts';
import type { Project } from '../project.ts';

/** A recording's saved predictions, under the corrected identities. */
export async function readPredictions(project: Project, id: string): Promise<Predictions> {
  const { folder } = project;
  const predictions = new Map<string, Map<Subject, Prediction>>();
  if (!(await folder.stat(paths.predictions(id)))) return predictions;
  const { behaviors, animals, frames } = await withSource(folder, paths.predictions(id), readJabsPredictions);
  const { corrections } = await readLabels(folder, id);
  const rows = <T extends Int8Array | Float32Array>(all: T) => {
    const byAnimal = Array.from({ length: animals }, (_, i) => all.slice(i * frames, (i + 1) * frames) as T);
    return correctColumns(byAnimal, frames, corrections);
  };
  for (const { name } of listBehaviors(project)) {
    const stored = behaviors.get(safeName(name));
    if (!stored || stored.classNames) continue;
    const { predictedClass } = stored;
    const probabilities = rows(stored.probabilities.map((p, i) => [NaN, 1 - p, p][predictedClass[i] + 1]));
    const byAnimal = rows(predictedClass).map(
      (states, i) => [animalSubject(i), { states, probability: probabilities[i] }] as const,
    );
    predictions.set(name, new Map(byAnimal));
  }
  return predictions;
}
