import cliProgress from 'cli-progress';
import type { ByteSource } from '../core/bytes.ts';
import type { Job } from '../core/job.ts';

// How a command shows its progress: always on stderr.

/** A log gets a line for each stage, and one more whenever a stage has gone on this long. */
const LOG_MS = 30_000;
const QUICK_MS = 1000;
/** Reading less than this takes under a second. */
const QUICK_BYTES = 2 ** 21;

export function terminalProgress(stream: NodeJS.WriteStream = process.stderr) {
  // With `linewrap` it cuts long lines itself, and leaves no terminal setting changed if the process ends at once.
  const bar = new cliProgress.SingleBar({
    format: '{bar} {percentage}% {stage}',
    clearOnComplete: true,
    barsize: 24,
    linewrap: true,
    stream,
  });
  let shown: { stage: string; time: number } | undefined;
  function progress(fraction: number, stage: string): void {
    const isNew = stage !== shown?.stage;
    const isDue = isNew || Date.now() - (shown?.time ?? 0) >= LOG_MS;
    if (!stream.isTTY) {
      if (isDue) stream.write(isNew ? `${stage}\n` : `${stage} (${Math.floor(100 * fraction)}%)\n`);
    } else if (!shown) bar.start(1000, fraction * 1000, { stage });
    else {
      bar.update(fraction * 1000, { stage });
      // The bar is drawn by a timer, which the stage's computing may keep from running.
      if (isNew) bar.render();
    }
    if (isDue) shown = { stage, time: Date.now() };
  }
  return { progress, stop: () => bar.stop() };
}

export interface QuietJob extends Job {
  /** Reports how much of a file has been read, between two fractions of the progress. */
  reading(source: ByteSource, from?: number, to?: number): ByteSource;
}

/** For work that is usually over at once: it says nothing until it has taken a second, or reads a large file. */
export function unlessQuick(job: Job): QuietJob {
  let quietUntil = Date.now() + QUICK_MS;
  const progress: Job['progress'] = (fraction, stage) => {
    if (Date.now() >= quietUntil) job.progress?.(fraction, stage);
  };
  function reading(source: ByteSource, from = 0, to = 1): ByteSource {
    if (source.size >= QUICK_BYTES) quietUntil = 0;
    let read = 0;
    const note = (start: number, end: number) => {
      progress?.(from + (to - from) * Math.min(1, read / (source.size || 1)), `Reading ${source.name}`);
      read += Math.min(end, source.size) - start;
    };
    return {
      ...source,
      read: (start, end) => (note(start, end), source.read(start, end)),
      readSync: (start, end) => (note(start, end), source.readSync(start, end)),
    };
  }
  return { signal: job.signal, progress, reading };
}
