import { type Collector, type Draft, fileNameOf } from '../labels/collector.ts';
import { namesIn, splitSubject } from '../labels/subjects.ts';
import { parseNumber, type TableRow } from '../text/table.ts';
import type { Columns } from './columns.ts';
import type { ColumnMapping } from './mapping.ts';

export interface Owner {
  draft: Draft;
  named: readonly string[];
}

const VIDEO = /\.(mp4|avi|mov|mkv|webm|m4v|mpe?g|wmv|mts|seq|h264)$/i;

/** A recording's name, from either that or its video's path. */
export function recordingNamed(text: string): { name: string; video?: string } {
  return VIDEO.test(text) ? { name: fileNameOf(text).replace(VIDEO, ''), video: fileNameOf(text) } : { name: text };
}

export function rateOf(cell: string): number | undefined {
  const rate = parseNumber(cell) ?? NaN;
  return rate > 0 && Number.isFinite(rate) ? rate : undefined;
}

const withoutMissing = (cell: string) => (/^(NA|N\/A|#N\/A|NaN|nan|NULL|null|None|-)$/.test(cell) ? '' : cell);

/** Finds whose labels a row holds. Rows of one recording, annotator and subject get the same object. */
export function ownerFinder(table: Columns, mapping: ColumnMapping, collector: Collector) {
  const { recording, annotator, subject, target, fps } = mapping;
  const [recordingOf, annotatorOf, subjectOf, targetOf, fpsOf] = [recording, annotator, subject, target, fps].map(
    (name) => table.text(name),
  );
  const needsRecording = table.rows.some(recordingOf);
  const owners = new Map<string, Owner>();
  return (row: TableRow, rater = annotatorOf(row)): Owner | undefined => {
    const key = `${recordingOf(row)}\0${rater}\0${subjectOf(row)}\0${targetOf(row)}`;
    if (owners.has(key)) return owners.get(key);
    if (needsRecording && recordingOf(row) === '') {
      collector.drop(`line ${row.line}`, 'it names no recording');
      return undefined;
    }
    const { name, named = namesIn(withoutMissing(subjectOf(row)), withoutMissing(targetOf(row))) } = splitSubject(
      recordingOf(row),
    );
    const draft = collector.recording({
      ...(name !== '' && recordingNamed(name)),
      annotator: rater || undefined,
      unit: mapping.unit === 'frames' ? 'frames' : 'seconds',
      fps: rateOf(fpsOf(row)),
    });
    owners.set(key, { draft, named });
    return owners.get(key);
  };
}
