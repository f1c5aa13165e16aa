import { boutTable } from '../../core/bouts/bout-table.ts';
import { type Linking, toSeries, type VideoRuns } from '../../core/bouts/series.ts';
import { summaryTable, toBins } from '../../core/bouts/summary-table.ts';
import { fileNamePart } from '../../core/words.ts';
import type { TableFile, TableHeader, TableKind } from '../../formats/postprocess/table-file.ts';

export interface TableOptions {
  binMinutes: number;
  /** Repeats each animal's bout statistics on its rows. */
  statistics: boolean;
  linking: Linking;
}

export const TABLE_KINDS: readonly TableKind[] = ['bouts', 'summaries'];

/** The bout table and the summary table of one behavior, from runs that are filtered already. */
export function makeTables(
  header: TableHeader,
  videos: readonly VideoRuns[],
  { binMinutes, statistics, linking }: TableOptions,
): Record<TableKind, TableFile> {
  const series = toSeries(videos, linking);
  return {
    bouts: { kind: 'bouts', header, ...boutTable(series, statistics) },
    summaries: { kind: 'summaries', header, ...summaryTable(series, toBins(series, binMinutes)) },
  };
}

/** `prefix` may hold folders; the behavior never does. */
export function tablePath(prefix: string, behavior: string, kind: TableKind): string {
  return `${prefix}_${fileNamePart(behavior)}_${kind}.csv`;
}
