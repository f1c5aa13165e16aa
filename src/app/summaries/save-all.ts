import { Zip, ZipPassThrough } from 'fflate';
import type { Job } from '../../core/job.ts';
import type { Measure } from '../../core/summaries/measures.ts';
import { fileNamePart } from '../../core/words.ts';
import { figurePaths, resultFigures, USUAL_MEASURES } from '../../project/results/figures/all.ts';
import type { ResultsOptions } from '../../project/results/tables.ts';
import { figureBytes } from '../results/saving.ts';
import { currentSession } from '../state/project.ts';
import { runTask } from '../tasks/run-task.ts';
import { download } from '../ui/download.ts';
import type { Results } from './use-results.ts';

/** The files that `boutline results` writes, as one download. */
export async function saveAll({ recordings, style }: Results, options: ResultsOptions, shown: Measure, job: Job) {
  const pieces: BlobPart[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece as BlobPart);
  });
  const add = (name: string, bytes: Uint8Array) => {
    const entry = new ZipPassThrough(name);
    zip.add(entry);
    entry.push(bytes, true);
  };
  job.progress?.(0, 'Writing tables');
  for (const { name, bytes } of await runTask('resultTableFiles', { recordings, options }, job)) add(name, bytes);
  // Drawing needs a document, which a worker lacks. Making each PNG lets the page breathe.
  const measures = [...new Set([...USUAL_MEASURES, shown])];
  const figures = resultFigures(recordings, options, { colors: style.colors }, measures);
  for (const [i, path] of figurePaths(figures).entries()) {
    job.progress?.(0.2 + (0.8 * i) / figures.length, 'Drawing figures');
    for (const format of ['svg', 'png'] as const) add(`${path}.${format}`, await figureBytes(figures[i], format));
    job.signal?.throwIfAborted();
  }
  zip.end();
  download(`${fileNamePart(currentSession().name)}-results.zip`, new Blob(pieces));
}
