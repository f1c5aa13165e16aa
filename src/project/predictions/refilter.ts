import type { ByteSource } from '../../core/bytes.ts';
import { isCancellation } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { nameProblem } from '../../core/labels/behavior.ts';
import { type BehaviorPrediction, readJabsPredictions, updateJabsPredictions } from '../../formats/jabs/predictions.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';
import { fileProblem, readFacts } from '../facts.ts';
import { paths } from '../paths.ts';
import type { Project } from '../project.ts';
import { timingOf } from '../timing.ts';
import { type Filters, filtersOf, postprocess } from './filters.ts';
import { rewrite } from './write.ts';

const same = (a?: Int8Array, b?: Int8Array) => (a && b ? a.every((state, i) => state === b[i]) : a === b);

async function refilterFile(existing: ByteSource, behaviors: readonly string[], filters: Filters) {
  const file = await readJabsPredictions(existing);
  const changed = new Map<string, BehaviorPrediction>();
  for (const name of behaviors.filter((own) => !nameProblem(own, []))) {
    const stored = file.behaviors.get(safeName(name));
    if (!stored || stored.classNames) continue;
    const postprocessed = postprocess(stored.predictedClass, file.frames, filters.get(name));
    if (!same(postprocessed, stored.postprocessed)) changed.set(safeName(name), { ...stored, postprocessed });
  }
  return changed.size > 0 ? updateJabsPredictions(existing, file, changed) : undefined;
}

/**
 * Brings `predicted_class_postprocessed` of these behaviors in line with their bout filters, in every prediction file.
 * Returns a warning for each file that was left as it was.
 */
export async function refilterPredictions(project: Project, behaviors: readonly string[], job: Job = {}) {
  const { folder, recordings, settings } = project;
  const warnings: string[] = [];
  for (const [i, files] of recordings.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / recordings.length, 'Filtering predictions');
    const path = paths.predictions(files.id);
    try {
      if (!(await folder.stat(path))) continue;
      const filters = filtersOf(project, timingOf(files.id, await readFacts(folder, files), settings).fps);
      await rewrite(folder, path, async (existing) =>
        existing ? refilterFile(existing, behaviors, filters) : undefined,
      );
    } catch (error) {
      if (isCancellation(error)) throw error;
      warnings.push(fileProblem(path, error));
    }
  }
  return warnings;
}
