import { fileError } from '../../core/errors.ts';
import {
  type BehaviorReport,
  type ModelVersion,
  parseModelIndex,
  parseReports,
} from '../../formats/boutline/models.ts';
import { encodeJson } from '../../formats/json.ts';
import type { Folder } from '../../storage/folder.ts';
import { updateFile } from '../files.ts';

const INDEX = 'boutline/models/index.json';

export const MAX_MODEL_BYTES = 2 ** 30;

export const modelPath = (number: number) => `boutline/models/model-${number}.onnx`;

export const reportPath = (number: number) => `boutline/models/model-${number}.report.json`;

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
