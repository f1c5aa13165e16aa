import { byName } from '../../core/collections.ts';
import type { RatedBehavior, RatedRecording, Rating } from '../../core/agreement/study.ts';
import type { ByteSource } from '../../core/bytes.ts';
import { fileError, InputError, isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { toTracks } from '../../core/labels/labels.ts';
import { gather } from '../../core/summaries/groups.ts';
import { animalsOf, kindOf, type Subject } from '../../core/tracks/subject.ts';
import { paintAll } from '../../core/tracks/track.ts';
import { plural } from '../../core/words.ts';
import { kindOfList, labelListIn, type ListedLabel } from '../../formats/evaluation/lists.ts';
import {
  type FileLabels,
  type FileSpan,
  type LabelFile,
  type LabelReadOptions,
  readLabelFile,
} from '../../formats/label-file.ts';
import { describeDropped, listOf, quoted } from '../../formats/labels/collector.ts';
import { behaviorsOfFile, inFrames, isPrediction } from '../../formats/labels/in-frames.ts';
import { NotLabelsError } from '../../formats/labels/not-labels.ts';
import { numberAnimals } from '../../formats/labels/subjects.ts';
import { readSheets } from '../../formats/text/sheets.ts';
import { comparable } from '../pairing.ts';
import { ASSUMED_FPS } from '../timing.ts';
import { type FoundLabels, nameRaters, type Owner } from './name-raters.ts';
import type { ReadStudy } from './read-project.ts';

export interface GivenFile {
  path: string;
  open(): Promise<ByteSource>;
  /** It came in a folder, so it may well be something else. */
  isOptional?: boolean;
}

export interface FilesOptions extends LabelReadOptions {
  /** The order and the full names of the behaviors. One among the files is found by itself. */
  list?: readonly ListedLabel[];
  /** The rates of recordings that are known otherwise, by name. */
  rates?: ReadonlyMap<string, number>;
  /** False where one person's labels will do. */
  needsSeveral?: boolean;
}

export class NoLabelsError extends InputError {}

interface Entry extends FoundLabels, Owner {
  file: LabelFile;
}

async function readOne(given: GivenFile, options: LabelReadOptions): Promise<LabelFile | ListedLabel[]> {
  const source = await given.open();
  try {
    const file = await readLabelFile(source, options);
    if (file.format === 'anvil' && !file.recordings.every(({ annotator }) => annotator))
      throw fileError(given.path, 'it names no coder. Add one in Anvil.');
    return file;
  } catch (error) {
    const sheets = error instanceof NotLabelsError ? await readSheets(source).catch(() => []) : [];
    if (kindOfList(sheets) === 'labels') return labelListIn(sheets, given.path);
    throw error;
  } finally {
    source.close();
  }
}

async function readAll(given: readonly GivenFile[], options: FilesOptions, job: Job) {
  const [files, notices, problems] = [new Map<string, LabelFile>(), [] as string[], [] as string[]];
  let { list } = options;
  for (const [i, one] of given.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / given.length, 'Reading labels');
    try {
      const read = await readOne(one, options);
      if (Array.isArray(read)) list ??= read;
      else files.set(one.path, read);
    } catch (error) {
      if (!isInputError(error)) throw error;
      if (one.isOptional && error instanceof NotLabelsError)
        notices.push(`${one.path} holds no labels, and is passed over.`);
      else problems.push(error.message);
    }
  }
  if (files.size === 0)
    throw problems.length > 0 ? new InputError(problems[0]) : new NoLabelsError('None of these files holds labels.');
  const remarks = [...files].flatMap(([path, file]) =>
    [...file.notices, ...describeDropped(file.dropped)].map((text) => ({ path, text })),
  );
  for (const [{ path, text }, ...more] of gather(remarks, (remark) => remark.text))
    notices.push(`${path}${more.length > 0 ? ` and ${plural(more.length, 'other')}` : ''}: ${text}`);
  return { files, list, notices, problems };
}

/** Each file numbers the animals that it names, so one that lacks an animal would shift the others. */
function subjectMatcher(all: readonly FileLabels[]): (labels: FileLabels, subject: Subject) => Subject {
  const lists = all.flatMap(({ animals }) => (animals ? [animals] : []));
  if (new Set(lists.map((list) => JSON.stringify(list))).size < 2) return (_, subject) => subject;
  const nameOf = ({ animals }: FileLabels, animal: number) => animals?.[animal] || `animal ${animal}`;
  const names = all.flatMap((labels) => labels.animals?.map((_, animal) => nameOf(labels, animal)) ?? []);
  const numbering = numberAnimals(new Set(names));
  return (labels, subject) =>
    labels.animals ? numbering.subjectOf(animalsOf(subject).map((animal) => nameOf(labels, animal))) : subject;
}

/** Where a bout and an absence overlap, the bout counts. */
function ratingOf(spans: readonly FileSpan[]): Rating {
  const tracks = gather(spans, ({ behavior, subject }) => `${subject} ${behavior}`).map((own) => {
    const marks = own.map(({ start, end, present }) => ({ start, end, present }));
    const track = paintAll(marks.sort((a, b) => +a.present - +b.present || a.start - b.start));
    return { behavior: own[0].behavior, subject: own[0].subject, track };
  });
  return { tracks: toTracks(tracks) };
}

function recordingOf(entries: Entry[], raters: string[], fps: number, shown: (name: string) => string): RatedRecording {
  const match = subjectMatcher(entries.map(({ labels }) => labels));
  const placed = entries.map(({ rater, labels, file }) => {
    const points = new Set(file.behaviors.filter(({ kind }) => kind === 'point').map(({ name }) => name));
    const { spans, length = 0 } = inFrames(labels, fps, points);
    const named = spans.map((span) => ({
      ...span,
      behavior: shown(span.behavior),
      subject: match(labels, span.subject),
    }));
    return { rater, spans: named, frames: spans.reduce((last, { end }) => Math.max(last, end), length) };
  });
  const ratings = raters.map((rater) => {
    const own = placed.filter((one) => one.rater === rater);
    return own.length > 0 ? ratingOf(own.flatMap(({ spans }) => spans)) : undefined;
  });
  return { id: entries[0].recording, frames: Math.max(...placed.map(({ frames }) => frames)), fps, ratings };
}

function behaviorsOf(files: ReadonlyMap<string, LabelFile>, list?: readonly ListedLabel[]) {
  const behaviors = new Map<string, RatedBehavior>(
    list?.map(({ name, fullName }) => [name, { name: fullName, subject: 'animal' }]),
  );
  const seen = new Set<string>();
  for (const [path, file] of files) {
    const used = new Set(file.recordings.flatMap(({ spans }) => spans.map(({ behavior }) => behavior)));
    for (const { name, subject, group } of behaviorsOfFile(file).filter(
      (one) => used.has(one.name) && !seen.has(one.name),
    )) {
      if (list && !behaviors.has(name))
        throw fileError(path, `its label ${quoted(name)} is not in the label list. Add it there, or correct the file.`);
      behaviors.set(name, { name: behaviors.get(name)?.name ?? name, subject, group });
      seen.add(name);
    }
  }
  if (new Set([...behaviors.values()].map(({ name }) => name)).size < behaviors.size)
    throw new InputError('The label list gives two labels the same full name. Change one.');
  return behaviors;
}

function mixUps(entries: readonly Entry[], behaviors: ReadonlyMap<string, RatedBehavior>): string[] {
  const twice = gather(entries, ({ rater, recording }) => JSON.stringify([rater, comparable(recording)])).filter(
    ({ length }) => length > 1,
  );
  const strays = entries.filter(({ labels }) =>
    labels.spans.some((span) => kindOf(span.subject) !== behaviors.get(span.behavior)?.subject),
  );
  const predicted = entries.filter(({ labels }) => labels.spans.some(isPrediction));
  const paths = (some: readonly Entry[]) => listOf(new Set(some.map(({ path }) => path)));
  return [
    twice.length > 0 && `Labels of one recording by one annotator are joined: ${paths(twice.flat())}.`,
    strays.length > 0 &&
      `A behavior is of an animal, a pair or the scene. Bouts of another kind than its usual one are not compared: ${paths(strays)}.`,
    predicted.length > 0 && `A model's bouts count as their annotator's: ${paths(predicted)}.`,
  ].filter((notice) => notice !== false);
}

/** Label files of any format. A recording runs to the latest end that any of them gives it. A bad file fails alone. */
export async function readFilesStudy(
  given: readonly GivenFile[],
  options: FilesOptions,
  job: Job = {},
): Promise<ReadStudy> {
  const { files, list, notices, problems } = await readAll(given, options, job);
  const found = [...files].flatMap(([path, file]) => file.recordings.map((labels) => ({ path, file, labels })));
  const owners = nameRaters(found, (notice) => notices.push(notice), options.needsSeveral);
  const entries = found.map((one, i) => ({ ...one, ...owners[i] }));
  const raters = [...new Set(owners.map(({ rater }) => rater))].sort();
  const behaviors = behaviorsOf(files, list);
  const unrated: Entry[] = [];
  const recordings = gather(entries, ({ recording }) => comparable(recording)).map((own) => {
    const stated = own.find(({ labels }) => labels.fps)?.labels.fps;
    const fps = options.rates?.get(own[0].recording) ?? stated ?? options.fps;
    if (fps === undefined) unrated.push(...own);
    return recordingOf(own, raters, fps ?? ASSUMED_FPS, (name) => behaviors.get(name)?.name ?? name);
  });
  if (unrated.length > 0) notices.push(`The files state no frame rate, so ${ASSUMED_FPS} fps is assumed.`);
  return {
    study: { raters, behaviors: [...behaviors.values()], recordings: recordings.sort((a, b) => byName(a.id, b.id)) },
    notices: [...notices, ...mixUps(entries, behaviors)],
    problems,
    rateUnknown: unrated.some(({ labels }) => labels.unit === 'frames'),
  };
}
