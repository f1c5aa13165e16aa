import { readdir } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { refuseInputs } from './input-guard.ts';
import { fileError } from '../core/errors.ts';
import type { Job } from '../core/job.ts';
import { plural } from '../core/words.ts';
import type { LabelFile } from '../formats/label-file.ts';
import { stemOf } from '../formats/labels/collector.ts';
import { LABEL_EXTENSIONS, LABEL_FORMAT_NAMES, LABEL_FORMATS, type LabelFormat } from '../formats/labels/formats.ts';
import { toLabelJson, type ToJsonOptions } from '../formats/labels/to-json.ts';
import { writeLabels, type WrittenLabels } from '../formats/labels/write.ts';
import { type Outcome, UsageError } from './command.ts';
import { plainLines } from './inspect/fact-lines.ts';
import { isFolder } from './is-folder.ts';
import { type ReadingFlags, readLabelFiles } from './label-flags.ts';
import { type Output, refuseExisting, writeOutputs } from './output.ts';

export interface ConvertOptions extends ReadingFlags, ToJsonOptions {
  out: string;
  format?: LabelFormat;
  overwrite?: boolean;
}

/** A folder stands for the label files in it. */
export async function filesAt(path: string, moreEndings: readonly string[] = []): Promise<string[]> {
  if (!(await isFolder(path))) return [path];
  const endings = [...LABEL_EXTENSIONS.split(','), ...moreEndings].filter((ending) => ending !== '.xml');
  const names = (await readdir(path)).filter(
    (name) => !/^[.~]/.test(name) && endings.includes(extname(name).toLowerCase()),
  );
  if (names.length === 0) throw fileError(path, `this folder has no file that ends in ${endings.join(', ')}.`);
  return names.sort().map((name) => join(path, name));
}

function formatOf({ format, out }: ConvertOptions): LabelFormat {
  const ending = extname(out).slice(1).toLowerCase().replace('tsv', 'csv');
  const found = format ?? LABEL_FORMAT_NAMES.find((name) => LABEL_FORMATS[name].extension === ending);
  if (!found) throw new UsageError(`Give --format with one of ${LABEL_FORMAT_NAMES.join(', ')}.`);
  return found;
}

/** Where files that name no annotator label the same recording, their own names tell them apart. */
function nameAnnotators(files: Map<string, LabelFile>, format: LabelFormat): void {
  const labeledBy = new Map<string, string>();
  let overlaps = false;
  for (const [path, { format: kind, recordings }] of files) {
    for (const { video, name = stemOf(path) } of recordings.filter(({ annotator }) => !annotator)) {
      if (kind === 'anvil' && format === 'annotators')
        throw fileError(path, 'it names no coder. Add one, or give --annotator.');
      overlaps ||= (labeledBy.get(video ?? name) ?? path) !== path;
      labeledBy.set(video ?? name, path);
    }
  }
  if (!overlaps) return;
  const hasOwnStems = new Set([...files.keys()].map(stemOf)).size === files.size;
  for (const [path, file] of files) {
    const annotator = hasOwnStems ? stemOf(path) : path;
    if (file.recordings.some((one) => !one.annotator))
      file.notices.push(`It names no annotator, so it is listed as “${annotator}”.`);
    for (const recording of file.recordings) recording.annotator ??= annotator;
  }
}

/** `out` is the file, unless it is a folder, has no ending, or several files are written. */
export async function placeFiles({ files, companions }: WrittenLabels, out: string): Promise<Output[]> {
  const namesFile = extname(out) !== '' && !/[/\\]$/.test(out) && !(await isFolder(out));
  if (namesFile && files.length !== 1)
    throw new UsageError(
      `This format takes a file for each of the ${files.length} recordings, so --out must be a folder.`,
    );
  const folder = namesFile ? dirname(out) : out;
  return [
    ...files.map(({ name, bytes }) => ({ path: namesFile ? out : join(folder, name), bytes })),
    ...companions.map(({ name, bytes }) => ({ path: join(folder, name), bytes })),
  ];
}

export async function convertLabels(given: string[], options: ConvertOptions, job: Job = {}): Promise<Outcome> {
  const format = formatOf(options);
  const paths = (await Promise.all(given.map((path) => filesAt(path)))).flat();
  const files = await readLabelFiles(paths, options, job);
  if (!options.annotator) nameAnnotators(files, format);
  const { labels, notices } = toLabelJson(files, options);
  const written = await writeLabels(labels, format, { separator: /\.tsv$/i.test(options.out) ? '\t' : ',' });
  const outputs = await placeFiles(written, options.out);

  await refuseInputs(
    outputs.map(({ path }) => path),
    paths,
    'Give --out another place.',
  );
  if (!options.overwrite) await refuseExisting(outputs.slice(0, written.files.length).map(({ path }) => path));
  job.signal?.throwIfAborted();
  const saved = await writeOutputs(outputs);

  const hasZeros = ['frames', 'deepethogram'].includes(format);
  if (hasZeros && !options.gaps && [...files.values()].some(({ absence }) => absence === 'none'))
    notices.push('Frames without a bout stay unlabeled; --gaps absent writes 0 for them.');
  const recordings = labels.recordings.length;
  const bouts = labels.recordings.flatMap((recording) => recording.bouts).filter(({ present }) => present).length;
  const dropped = [...files].flatMap(([file, read]) => read.dropped.map((row) => ({ file, ...row })));
  const { leftOut } = written;
  return {
    json: { files: saved, format, recordings, bouts, dropped, notices, leftOut },
    text: plainLines([
      ...notices,
      `Converted ${plural(bouts, 'bout')} of ${plural(recordings, 'recording')} to ${options.out} (${LABEL_FORMATS[format].title}).`,
      ...leftOut.map((sentence) => `  ${sentence}`),
    ]),
  };
}
