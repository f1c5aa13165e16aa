import { basename } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { plural } from '../../core/words.ts';
import { applyImport } from '../../project/exchange/apply.ts';
import { changeAside } from '../../project/exchange/aside.ts';
import { describeTotals } from '../../project/exchange/describe.ts';
import { planImport } from '../../project/exchange/plan-import.ts';
import type { Alignment, Destination, ImportOptions, ImportPlan, ReadFile } from '../../project/exchange/plan.ts';
import { readForImport } from '../../project/exchange/read-file.ts';
import { untouched } from '../../project/merge/plan.ts';
import { findRecording, type Project } from '../../project/project.ts';
import { checkAnnotatorName } from '../../project/team/annotators.ts';
import { openFileSource } from '../../storage/file-source.node.ts';
import { type Outcome, UsageError } from '../command.ts';
import { filesAt } from '../convert-labels.ts';
import { plainLines } from '../inspect/fact-lines.ts';
import { type ReadingFlags, readOptionsOf } from '../label-flags.ts';
import { carryOut, type MergeOptions, type MergeTask } from '../merging.ts';
import { openFolder } from '../open-folder.ts';

export interface ImportFlags extends MergeOptions, ReadingFlags, Alignment, Pick<ImportOptions, 'gaps'> {
  animal?: ImportOptions['animals'];
  behavior?: string[];
  recording?: string[];
  annotator?: string;
  byAnnotator?: boolean;
  asPredictions?: boolean;
}

/** Splits "FROM=TO" where the left is a name in the files, since names may hold "=" too. An empty right skips. */
function renames(flag: string, values: readonly string[], names: readonly string[]) {
  const longestFirst = names.toSorted((a, b) => b.length - a.length);
  return new Map(
    values.map((value) => {
      const from = longestFirst.find((name) => value.startsWith(`${name}=`));
      if (from === undefined)
        throw new UsageError(
          `${flag} ${value}: expected NAME=NEW, with a name in the files: ${names.slice(0, 20).join(', ')}.`,
        );
      return [from, value.slice(from.length + 1) || null];
    }),
  );
}

function destinationOf({ annotator, byAnnotator, asPredictions }: ImportFlags): Destination {
  if (annotator === undefined) return { kind: byAnnotator ? 'raters' : asPredictions ? 'predictions' : 'labels' };
  checkAnnotatorName(annotator);
  return { kind: 'annotator', name: annotator };
}

async function planWith(project: Project, files: ReadFile[], flags: ImportFlags, job: Job): Promise<ImportPlan> {
  const { fps, gaps, offset, keep, animal: animals, behavior = [], recording = [] } = flags;
  const options = { fps, gaps, offset, keep, animals, to: destinationOf(flags) };
  const plain = await planImport(project, files, options, job);
  if (behavior.length + recording.length === 0 || plain.parts.length === 0) return plain;
  const namesOne = (value: string) => !value.includes('=') || project.recordings.some(({ id }) => id === value);
  const namesIn = (list: readonly { name: string }[]) => [...new Set(list.map(({ name }) => name))];
  const only = recording.findLast(namesOne);
  const recordings = renames(
    '--recording',
    recording.filter((value) => !namesOne(value)),
    namesIn(plain.parts),
  );
  for (const id of [only, ...recordings.values()]) if (id) findRecording(project, id);
  const behaviors = renames('--behavior', behavior, namesIn(plain.behaviorChoices));
  return planImport(project, files, { ...options, recording: only, recordings, behaviors }, job);
}

/** A file that cannot be read, or that no recording is found for. */
function failuresOf({ files, parts }: ImportPlan) {
  return files.flatMap(({ id, path, problem }) => {
    const own = parts.filter(({ file }) => file === id);
    const failed = own.find((part) => part.problem);
    if (problem ?? failed) return { file: path, problem: problem ?? `${path}: ${failed?.problem}` };
    if (own.some(({ fit, isSkipped }) => fit ?? isSkipped)) return [];
    const { name, suggestion = 'ID' } = own[0];
    const advice = `Name the labels as their video is named, or give --recording "${name}=${suggestion}".`;
    return { file: path, problem: `${path}: no recording of this project is called “${name}”. ${advice}` };
  });
}

export async function importLabels(
  folder: string,
  given: string[],
  flags: ImportFlags,
  job: Job = {},
): Promise<Outcome> {
  const project = await openFolder(folder, 'read');
  const paths = [...new Set((await Promise.all(given.map((path) => filesAt(path, ['.h5'])))).flat())];
  const files: ReadFile[] = [];
  for (const [i, path] of paths.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / paths.length, 'Reading labels');
    files.push(await readForImport({ id: path, path }, () => openFileSource(path), readOptionsOf(flags)));
  }
  const plan = await planWith(untouched(project), files, flags, job);
  const failed = failuresOf(plan);
  const matched = plan.parts.flatMap(({ file, name, annotator, recording, fit }) =>
    fit ? { file, name, annotator, recording, bouts: fit.bouts, offset: fit.offset, dropped: fit.dropped } : [],
  );
  if (matched.length === 0)
    throw new InputError(failed.map(({ problem }) => problem).join('\n') || 'Every recording is skipped.');

  const used = [...new Set(matched.map(({ file }) => file))];
  const task: MergeTask = {
    to: folder,
    what: `Imported ${used.length === 1 ? basename(used[0]) : `${used.length} files`}`,
    // Labels for recordings that this project lacks are normal, and no reason to stop.
    stopsForLeftOut: false,
    apply(space, { record, ...options }) {
      const aside = (request: Parameters<typeof changeAside>[1]) =>
        changeAside({ ...project, folder: space.folder }, request);
      return applyImport({ ...space, aside }, plan, { ...options, record: { ...record, asides: [] } }, job);
    },
  };
  const totals = describeTotals(plan);
  if (totals) plan.remarks.push(`In all: ${totals}.`);
  const { json, text, exitCode } = await carryOut(plan, task, flags, job);
  const dropped = plan.files.flatMap(({ path, dropped: rows }) => rows.map((row) => ({ file: path, ...row })));
  return {
    json: { ...json, matched, dropped, failed, predictions: plan.predictions.map(({ id }) => id) },
    text: plainLines([
      'Matched:',
      ...matched.map(
        ({ file, name, annotator, recording, bouts }) =>
          `  ${file}: ${name}${annotator ? ` by ${annotator}` : ''} → ${recording}, ${plural(bouts, 'bout')}`,
      ),
      ...(failed.length > 0 ? ['Failed:', ...failed.map(({ problem }) => `  ${problem}`)] : []),
      ...text.split('\n'),
    ]),
    exitCode: failed.length > 0 ? 1 : exitCode,
  };
}
