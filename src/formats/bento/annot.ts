import { fileError } from '../../core/errors.ts';
import type { LabelFile, LabelReadOptions } from '../label-file.ts';
import { Collector, fileNameOf, listOf, NO_NAME, quoted } from '../labels/collector.ts';
import { rateOf } from '../tables/row-owner.ts';
import { parseNumber } from '../text/table.ts';
import { namesOfChannel } from './channels.ts';

/** What Bento itself assumes. */
const DEFAULT_FPS = 30;
const DASHES = '-'.repeat(10);

export const isBentoAnnot = (head: string): boolean =>
  /^[^\S\r\n]*(bento annotation file|annotation start frame:)/im.test(head);

const isChannel = (line: string) => line.endsWith(DASHES) && !line.startsWith('>');

function readRows(lines: string[], from: number, file: string) {
  const rows: { channel: string; behavior: string; cells: string[]; line: number }[] = [];
  let [channel, behavior] = ['', ''];
  for (let i = from; i < lines.length; i++) {
    const line = lines[i];
    if (line.startsWith('>')) behavior = line.slice(1).trim();
    else if (isChannel(line)) [channel, behavior] = [line.slice(0, -DASHES.length), ''];
    else if (line !== '' && !/^(start\b|#)/i.test(line)) {
      const cells = line.split(/\s+/);
      if (cells.length < 3 || !cells.slice(0, 2).every((cell) => Number.isFinite(parseNumber(cell)))) {
        throw fileError(
          file,
          `line ${i + 1} has ${quoted(line)}, and not a start, a stop and a duration: the file is cut short or damaged. Copy it again.`,
        );
      }
      rows.push({ channel, behavior, cells, line: i + 1 });
    }
  }
  return rows;
}

/** Frames count from 1 and include the end. Rows with a fraction anywhere are those frames divided by the rate. */
export function readBentoAnnot(lines: string[], file: string, options: LabelReadOptions): LabelFile {
  const collector = new Collector(file);
  const listAt = lines.findIndex((line) => /^list of annotations/i.test(line));
  const listEnd = lines.findIndex((line, i) => i > listAt && line === '');
  const bodyAt = lines.findIndex((line, i) => i > listAt && isChannel(line));
  if (listAt < 0 || bodyAt < 0)
    throw fileError(file, 'this Bento file ends before its first channel, so it is cut short. Copy it again.');
  for (const name of lines.slice(listAt + 1, listEnd < 0 ? bodyAt : Math.min(listEnd, bodyAt)))
    collector.behavior(name);
  const field = (name: RegExp) => {
    const line = lines.slice(0, listAt).find((one) => name.test(one)) ?? '';
    return line.slice(line.indexOf(':') + 1).trim();
  };

  const rows = readRows(lines, bodyAt, file);
  const isSeconds = rows.some(({ cells }) => cells.some((cell) => /[.,]/.test(cell)));
  const stated = rateOf(field(/^annotation framerate/i));
  const fps = stated ?? (isSeconds ? (options.fps ?? DEFAULT_FPS) : undefined);
  if (isSeconds && !stated)
    collector.notices.add(`Its times are seconds and it states no rate, so ${fps} fps is used.`);
  const frameOf = (cell: string) => Math.round((parseNumber(cell) ?? NaN) * (isSeconds && fps ? fps : 1) + 1e-6);
  const [first, last] = [/^annotation start frame/i, /^annotation stop frame/i].map((name) => Number(field(name)));
  if (first > 1)
    collector.notices.add(
      `Its annotation starts at frame ${first}; its rows are taken to count from the start of the video.`,
    );
  const movie = /^.{1,500}?\.\w{3,4}(?=\s|$)/.exec(field(/^movie file/i))?.[0];
  const length = Number.isInteger(last) && last > 0 ? last : undefined;
  const draft = collector.recording({ video: movie && fileNameOf(movie), unit: 'frames', fps, length });

  const layers = new Set(rows.map(({ channel }) => channel).filter((channel) => !namesOfChannel(channel)));
  const areSubjects = layers.size > 1 && [...layers].every((channel) => !/^ch\D{0,6}\d+$/i.test(channel));
  if (layers.size > 1)
    collector.notices.add(
      `Its channels ${listOf(layers)} are taken to be about ${areSubjects ? 'an animal each' : 'one animal'}.`,
    );
  for (const { channel, behavior, cells, line } of rows) {
    const named = namesOfChannel(channel) ?? (areSubjects ? [channel] : NO_NAME);
    const span = { behavior, named, start: frameOf(cells[0]) - 1, end: frameOf(cells[1]), present: true };
    collector.add(draft, span, `line ${line}`);
  }
  return collector.finish('bento-annot', 'none');
}
