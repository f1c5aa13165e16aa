import { fileError } from '../../core/errors.ts';
import type { LabelFile } from '../label-file.ts';
import { Collector, NO_NAME, quoted } from '../labels/collector.ts';

const STREAM = /^S\d+:/;

export const isCaltechText = (head: string): boolean =>
  /^[^\S\r\n]*(caltech behavior annotator|S1:\s+start\s+end\s+type)/im.test(head);

/** Streams of `start end type` rows that cover every frame. Frames count from 1 and include the end. */
export function readCaltechText(lines: string[], file: string): LabelFile {
  const collector = new Collector(file);
  const bodyAt = lines.findIndex((line) => STREAM.test(line));
  const cutShort = (problem: string) => fileError(file, `${problem}: the file is cut short or damaged. Copy it again.`);
  if (bodyAt < 0) throw cutShort('this Caltech annotation has no stream “S1”');
  const listAt = lines.findIndex((line) => /^configuration file/i.test(line));
  for (const line of listAt < 0 ? [] : lines.slice(listAt + 1, bodyAt)) {
    if (line !== '') collector.behavior(line.split(/\s/)[0]);
  }
  const draft = collector.recording({ unit: 'frames' });
  const ends: number[] = [];
  for (let i = bodyAt; i < lines.length; i++) {
    const line = lines[i];
    if (STREAM.test(line)) ends.push(0);
    else if (!/^(-*$|#)/.test(line)) {
      const row = /^(\d+)\s+(\d+)\s+(\S.*)$/.exec(line);
      if (!row) throw cutShort(`line ${i + 1} has ${quoted(line)}, and not a start, an end and a type`);
      const span = { behavior: row[3], named: NO_NAME, start: Number(row[1]) - 1, end: Number(row[2]), present: true };
      collector.add(draft, span, `line ${i + 1}`);
      ends[ends.length - 1] = span.end;
    }
  }
  draft.length = ends.reduce((a, b) => Math.max(a, b));
  if (ends.length > 1) collector.notices.add(`Its ${ends.length} streams are taken to be about one animal.`);
  if (new Set(ends).size > 1) collector.notices.add('Its streams end on different frames, so it may be cut short.');
  return collector.finish('caltech-txt', 'none');
}
