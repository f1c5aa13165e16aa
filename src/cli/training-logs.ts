import { join } from 'node:path';
import type { LearningSettings } from '../formats/boutline/models-settings.ts';
import { encodeCsv } from '../formats/tables/write-csv.ts';
import { heldOutScores, type Logged, trainingLogs } from '../project/learning/logs.ts';
import { writeFileAtomic } from '../storage/atomic-write.node.ts';
import { writeOutputs } from './output.ts';

/** Returns the files' paths. */
export async function writeTrainingLogs(directory: string, trained: Logged, settings: LearningSettings) {
  const logs = trainingLogs(trained, settings);
  const files = await writeOutputs(
    logs.map((log) => ({ path: join(directory, `${log.name}.csv`), bytes: encodeCsv(log) })),
  );
  const scores = join(directory, 'oof_scores.csv');
  await writeFileAtomic(scores, async (file) => {
    let isFirst = true;
    for (const table of heldOutScores(trained)) {
      const bytes = encodeCsv(table);
      await file.appendFile(isFirst ? bytes : bytes.subarray(bytes.indexOf(0x0a) + 1));
      isFirst = false;
    }
  });
  return [...files, scores];
}
