import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { listTracks } from '../../core/labels/labels.ts';
import { labelJsonSchema } from '../../formats/boutline/label-json.ts';
import { parseVersioned } from '../../formats/boutline/versioned.ts';
import { parseAnnotations } from '../../formats/jabs/annotations.ts';
import { parseJsonObject } from '../../formats/json.ts';
import { baseName, withoutExtension } from '../../project/paths.ts';
import type { Outcome } from '../command.ts';
import { factLines } from './fact-lines.ts';

const MAX_BYTES = 256 * 2 ** 20;

/** Describes label JSON or a JABS annotation file; undefined for a file that is not JSON. */
export async function inspectLabels(source: ByteSource): Promise<Outcome | undefined> {
  const { name, size } = source;
  if (!/\.json$/i.test(name) && (await source.read(0, 1))[0] !== '{'.charCodeAt(0)) return undefined;
  if (size > MAX_BYTES) throw fileError(name, 'it is over 256 MB, far too large for a label file.');
  const bytes = await source.read(0, size);
  const isOurs = 'recordings' in parseJsonObject(bytes, name);
  const spans = isOurs ? ourSpans(bytes, name) : jabsSpans(bytes, name);
  const bouts = spans.filter(({ present }) => present).sort((a, b) => a.start - b.start || a.end - b.end);
  const counts = new Map<string, number>();
  for (const { behavior } of bouts) counts.set(behavior, (counts.get(behavior) ?? 0) + 1);
  const format = isOurs ? 'boutline-labels' : 'jabs-annotations';
  return {
    json: { kind: 'labels', format, bouts },
    text: factLines([
      ['Labels', format],
      ...[...counts].map(([behavior, count]): [string, string] => [behavior, `${count} bouts`]),
    ]),
  };
}

function ourSpans(bytes: Uint8Array, file: string) {
  return parseVersioned(labelJsonSchema, bytes, file).recordings.flatMap(({ name, bouts }) =>
    bouts.map(({ subject, target, behavior, start, end, present }) => {
      return { recording: name, subject, target, behavior, start, end, present };
    }),
  );
}

function jabsSpans(bytes: Uint8Array, file: string) {
  const { tracks, document } = parseAnnotations(bytes, file);
  const recording = withoutExtension(typeof document.file === 'string' ? document.file : baseName(file));
  return listTracks(tracks).flatMap(({ behavior, subject, track }) =>
    track.map(({ start, end, present }) => ({ recording, subject: Number(subject), behavior, start, end, present })),
  );
}
