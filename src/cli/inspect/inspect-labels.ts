import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { plural } from '../../core/words.ts';
import type { LabelJsonRecording } from '../../formats/boutline/label-json.ts';
import { readLabelFile } from '../../formats/label-file.ts';
import { listOf } from '../../formats/labels/collector.ts';
import { NotLabelsError } from '../../formats/labels/not-labels.ts';
import { toLabelJson } from '../../formats/labels/to-json.ts';
import { type ColumnMapping, ROLES } from '../../formats/tables/mapping.ts';
import type { Outcome } from '../command.ts';
import { type ReadingFlags, readOptionsOf } from '../label-flags.ts';
import { factLines } from './fact-lines.ts';

function boutsOf({ name, annotator, animals, bouts }: LabelJsonRecording) {
  const named = <T>(animal: T) => (typeof animal === 'number' && animals?.[animal]) || animal;
  return bouts
    .filter(({ present }) => present)
    .map(({ subject, target, behavior, start, end, present }) => {
      return {
        recording: name,
        annotator,
        subject: named(subject),
        target: named(target),
        behavior,
        start,
        end,
        present,
      };
    });
}

function describeMapping(mapping: ColumnMapping): string {
  const roles = ROLES.filter((role) => mapping[role]).map((role) => `${role} “${mapping[role]}”`);
  return `${roles.join(', ')}${roles.length > 0 ? '; ' : ''}in ${mapping.unit}`;
}

export async function inspectLabels(source: ByteSource, flags: ReadingFlags): Promise<Outcome> {
  const file = await readLabelFile(source, readOptionsOf(flags)).catch((error: unknown) => {
    if (!(error instanceof NotLabelsError)) throw error;
    throw fileError(source.name, `it is ${error.content}. Expected a video, poses or labels: ${error.advice}.`);
  });
  const { format, absence, dropped, mapping } = file;
  const { labels, ...said } = toLabelJson([[source.name, file]], { fps: flags.fps });
  const notices = said.notices.map((notice) => notice.slice(`${source.name}: `.length));
  const bouts = labels.recordings.flatMap(boutsOf).sort((a, b) => a.start - b.start || a.end - b.end);
  const behaviors = labels.behaviors.map(({ name }) => name);
  const counts = new Map(behaviors.map((name) => [name, 0]));
  for (const { behavior } of bouts) counts.set(behavior, (counts.get(behavior) ?? 0) + 1);
  const recordings = labels.recordings.map(({ name, video, annotator, animals, fps, frames }, i) => {
    return { name, video, annotator, animals, fps, fpsInFile: file.recordings[i].fps !== undefined, frames };
  });
  const rates = [...new Set(recordings.map(({ fps }) => fps))];
  const all = (names: (string | undefined)[]) => listOf(new Set(names.flatMap((name) => name || [])));
  return {
    json: {
      kind: 'labels',
      format,
      fps: rates.length === 1 ? rates[0] : undefined,
      behaviors,
      recordings,
      bouts,
      absence,
      dropped,
      mapping,
      notices,
    },
    text: factLines(
      [
        ['Labels', format],
        ['Columns', mapping && describeMapping(mapping)],
        ['Recordings', all(recordings.map(({ name }) => name))],
        ['Rate', rates.map((fps) => `${Number(fps.toFixed(4))} fps`).join(', ')],
        ['Annotators', all(recordings.map(({ annotator }) => annotator))],
        ['Subjects', all(recordings.flatMap(({ animals }) => animals ?? []))],
        ...[...counts].map(([behavior, count]): [string, string] => [behavior, plural(count, 'bout')]),
      ],
      notices,
    ),
  };
}
