import { type ByteSource, memorySource } from '../../core/bytes.ts';
import { InputError } from '../../core/errors.ts';
import type { Sample, Samples } from '../../core/summaries/daily.ts';
import { gather } from '../../core/summaries/groups.ts';
import { checkLimit, limits } from '../../formats/limits.ts';
import { type Metadata, readMetadata, readSummarySamples } from '../../formats/tables/day-samples.ts';

/** A table does not state its bins. They are the shortest step within an experiment, or else the usual hour. */
function binSecondsOf(samples: readonly Sample[]): number {
  const steps = gather(samples, ({ experiment }) => experiment).flatMap((own) => {
    const times = [...new Set(own.map(({ time }) => time))].sort((a, b) => a - b);
    return times.slice(1).map((time, i) => time - times[i]);
  });
  return steps.length > 0 ? steps.reduce((a, b) => Math.min(a, b)) : 3600;
}

export async function readSummaryTables(sources: readonly ByteSource[]): Promise<Samples> {
  const tables = await Promise.all(sources.map(readSummarySamples));
  const lengths = tables.filter((own) => own.some(({ time }) => time !== own[0].time)).map(binSecondsOf);
  if (new Set(lengths).size > 1) {
    const minutes = [...new Set(lengths)].map((seconds) => seconds / 60).join(' and ');
    throw new InputError(`These tables have bins of ${minutes} minutes. Make them again with one size of bin.`);
  }
  const samples = tables.flat();
  return { samples, binSeconds: binSecondsOf(samples) };
}

async function sourceOf(file: File): Promise<ByteSource> {
  checkLimit(file.name, file.size, limits.textBytes, 'bytes');
  return memorySource(file.name, new Uint8Array(await file.arrayBuffer()));
}

export const readChosenSummaries = async (_project: unknown, files: readonly File[]): Promise<Samples> =>
  readSummaryTables(await Promise.all(files.map(sourceOf)));

export const readChosenMetadata = async (_project: unknown, file: File): Promise<Metadata> =>
  readMetadata(await sourceOf(file));
