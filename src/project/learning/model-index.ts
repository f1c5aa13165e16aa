import { fileError } from '../../core/errors.ts';
import type { FoldRecord } from '../../core/learn/fold-models.ts';
import { parseFoldRecords } from '../../formats/boutline/folds.ts';
import {
  type BehaviorReport,
  type ModelVersion,
  parseModelIndex,
  parseReports,
} from '../../formats/boutline/models.ts';
import { LEARNERS } from '../../formats/boutline/models-settings.ts';
import { encodeJson } from '../../formats/json.ts';
import type { Folder } from '../../storage/folder.ts';
import { updateFile } from '../files.ts';

const INDEX = 'boutline/models/index.json';

export const MAX_MODEL_BYTES = 2 ** 30;

export const modelPath = (number: number) => `boutline/models/model-${number}.onnx`;

export const reportPath = (number: number) => `boutline/models/model-${number}.report.json`;

export const foldRecordsPath = (number: number) => `boutline/models/folds/model-${number}.json`;

export const foldFitsPath = (number: number) => `boutline/models/folds/model-${number}.onnx`;

/** Oldest first. */
export async function listVersions(folder: Folder): Promise<ModelVersion[]> {
  return parseModelIndex(await folder.read(INDEX), INDEX).versions;
}

export async function updateVersions(folder: Folder, update: (versions: ModelVersion[]) => ModelVersion[]) {
  const codec = { parse: (bytes: Uint8Array | null) => parseModelIndex(bytes, INDEX), encode: encodeJson };
  await updateFile(folder, INDEX, codec, (index) => ({ ...index, versions: update(index.versions) }));
}

export async function readModelBytes(folder: Folder, { number }: ModelVersion): Promise<Uint8Array> {
  const bytes = await folder.read(modelPath(number));
  if (!bytes) throw fileError(modelPath(number), 'the model is no longer there. Train again.');
  return bytes;
}

export async function readReports(folder: Folder, { number }: ModelVersion): Promise<BehaviorReport[]> {
  const bytes = await folder.read(reportPath(number));
  return bytes ? parseReports(bytes, reportPath(number)) : [];
}

export async function readFoldRecords(folder: Folder, version: ModelVersion): Promise<FoldRecord[] | undefined> {
  const path = foldRecordsPath(version.number);
  const bytes = await folder.read(path);
  const records = bytes ? parseFoldRecords(bytes, path) : undefined;
  if (records && records.length !== version.behaviors.length)
    throw fileError(path, 'it is of another model. Train again.');
  return records;
}

/** Not imported, nor made from an imported one by moving its threshold. */
export const wasTrainedHere = ({ origin, madeBy }: ModelVersion): boolean =>
  origin !== 'imported' && LEARNERS.some((learner) => learner === madeBy);

export const behaviorOf = (version: ModelVersion, name: string) => version.behaviors.find((own) => own.name === name);

export const currentVersion = (versions: readonly ModelVersion[], behavior: string) =>
  versions.find(({ currentFor }) => currentFor.includes(behavior));

export function withCurrent(versions: ModelVersion[], number: number, behaviors: readonly string[]): ModelVersion[] {
  if (!versions.some((version) => version.number === number)) return versions;
  return versions.map((version) => {
    const others = version.currentFor.filter((name) => !behaviors.includes(name));
    return { ...version, currentFor: version.number === number ? [...others, ...behaviors] : others };
  });
}
