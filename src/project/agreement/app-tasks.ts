// The use cases as the app calls them: on the project's annotators, or on files that the user chose.
import { zipSync } from 'fflate';
import type { AgreementOptions } from '../../core/agreement/agreement.ts';
import { memorySource } from '../../core/bytes.ts';
import { InputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import { readAnvilHead, renameCoder } from '../../formats/anvil/rename-coder.ts';
import { checkLimit, limits } from '../../formats/limits.ts';
import { bytesOf } from '../../storage/handle-source.ts';
import type { Project } from '../project.ts';
import { describeRecording } from '../sources/sources.ts';
import { frameTable } from './frame-table.ts';
import { readFilesStudy } from './read-files.ts';
import { type ProjectQuery, readProjectStudy, type ReadStudy, readVideoLengths } from './read-project.ts';
import { checkNewName } from './rename-annotator.ts';
import { type PersonOptions, reportAgreement, reportPerson } from './report.ts';

export interface ChosenFile {
  path: string;
  file: File;
  isOptional?: boolean;
}

export interface StudyQuery extends ProjectQuery {
  /** In place of the project's labels. */
  files?: readonly ChosenFile[];
}

function readChosen({ path, file }: ChosenFile): Promise<Uint8Array> {
  checkLimit(path, file.size, limits.textBytes, 'bytes');
  return bytesOf(file);
}

async function readStudy(
  project: Project,
  { files, ...query }: StudyQuery,
  job: Job,
  needsSeveral = true,
): Promise<ReadStudy> {
  if (!files) return readProjectStudy(project, query, job);
  const given = files.map((one) => ({ ...one, open: async () => memorySource(one.path, await readChosen(one)) }));
  const options = { fps: query.fps, needsSeveral };
  const read = await readFilesStudy(given, options, job);
  // Labels of the project's own recordings are counted in their frames, so that they can be played.
  const own = read.study.recordings.filter(({ id }) => project.recordings.some((one) => one.id === id));
  const described = await Promise.all(own.map(({ id }) => describeRecording(project, id, query.fps)));
  // With an offset, it is not known whether a file counts the video's frames or the poses'.
  const rates = new Map(described.filter(({ offset }) => offset === 0).map(({ id, fps }) => [id, fps]));
  const placed = rates.size === 0 ? read : await readFilesStudy(given, { ...options, rates }, job);
  return { ...placed, playable: [...rates.keys()] };
}

export async function compareRaters(project: Project, input: StudyQuery & AgreementOptions, job: Job) {
  const { unlabeled, tolerance, resamples, seed } = input;
  const read = await readStudy(project, input, partOf(job, 0, 0.6));
  return reportAgreement(read, { unlabeled, tolerance, resamples, seed }, partOf(job, 0.6, 1));
}

export async function compareModel(project: Project, input: ProjectQuery & PersonOptions, job: Job) {
  const read = await readProjectStudy(project, input, partOf(job, 0, 0.1));
  return reportPerson(project, read, input, partOf(job, 0.1, 1));
}

export async function readLabelDurations(project: Project, input: StudyQuery, job: Job) {
  const read = await readStudy(project, input, job, false);
  const lengths = input.files ? undefined : await readVideoLengths(project, job);
  return { ...read, videos: lengths?.videos, problems: [...new Set([...read.problems, ...(lengths?.problems ?? [])])] };
}

export async function ratersFrameTable(project: Project, input: StudyQuery, job: Job) {
  return frameTable((await readStudy(project, input, job)).study);
}

/** A zip file with copies of the Anvil files, in which the coder `from`, or else every coder, is called `to`. */
export async function renameCoders(
  _project: Project,
  input: { files: readonly ChosenFile[]; from?: string; to: string },
) {
  checkNewName(input.to);
  const copies = new Map<string, Uint8Array>();
  for (const one of input.files) {
    const bytes = await readChosen(one);
    const { coder } = readAnvilHead(bytes, one.path);
    if (copies.has(one.path)) throw new InputError(`Two files are called ${one.path}. Rename them one at a time.`);
    copies.set(one.path, coder === (input.from ?? coder) ? renameCoder(bytes, input.to, one.path) : bytes);
  }
  return zipSync(Object.fromEntries(copies));
}
