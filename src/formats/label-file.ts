import type { ByteSource } from '../core/bytes.ts';
import { fileError } from '../core/errors.ts';
import type { Behavior } from '../core/labels/behavior.ts';
import type { Note } from '../core/labels/labels.ts';
import type { Subject } from '../core/tracks/subject.ts';
import type { Span } from '../core/tracks/track.ts';
import { readLabelJson } from './boutline/label-json.ts';
import { checkLimit, limits } from './limits.ts';
import { readSampledLabels } from './tables/sampled-labels.ts';
import { decodeText } from './text/decode.ts';

/** One recording's labels as a file has them. `start` and `end` count in ticks, `rate` of which make a second. */
export interface FileLabels {
  /** Left out where only the file's own name says which recording it is. */
  name?: string;
  rate: number;
  /** How long the file takes the recording to be. */
  length: number;
  spans: (Span & { behavior: string; subject: Subject })[];
  notes: Note[];
}

export interface LabelFile {
  format: string;
  behaviors: (Partial<Behavior> & { name: string })[];
  recordings: FileLabels[];
  /** What was passed over or assumed, in whole sentences. */
  notices: string[];
}

/** Reads a file of labels to import, telling its format by content. */
export async function readLabelFile(source: ByteSource): Promise<LabelFile> {
  checkLimit(source.name, source.size, limits.textBytes, 'bytes');
  const bytes = await source.read(0, source.size);
  const text = decodeText(bytes, source.name);
  if (text.trim() === '') throw fileError(source.name, 'the file is empty.');
  return /^\s*\{/.test(text) ? readLabelJson(bytes, source.name) : readSampledLabels(text, source.name);
}
