import { memorySource } from '../../core/bytes.ts';
import { InputError } from '../../core/errors.ts';
import type { FoldModels } from '../../core/learn/fold-models.ts';
import { infoOf, type Model } from '../../core/learn/model.ts';
import { type BehaviorReport, encodeReports, type ModelVersion } from '../../formats/boutline/models.ts';
import { poseHash } from '../../formats/jabs/hash.ts';
import { encodeModel, parseModel } from '../../formats/onnx/model-file.ts';
import type { Folder } from '../../storage/folder.ts';
import { fileProblem } from '../facts.ts';
import { retryOnChange } from '../files.ts';
import { readFolds, writeFolds } from './fold-files.ts';
import {
  behaviorOf,
  foldFitsPath,
  foldRecordsPath,
  listVersions,
  modelPath,
  readModelBytes,
  readReports,
  reportPath,
  updateVersions,
  withCurrent,
} from './model-index.ts';
import { reportsOf } from './reports.ts';

const VERSIONS_PER_BEHAVIOR = 10;

/** A model as it is on disk. Plain data. */
export interface ModelFile {
  name: string;
  bytes: Uint8Array;
  hash: string;
}

export async function modelFile(name: string, bytes: Uint8Array): Promise<ModelFile> {
  return { name, bytes, hash: await poseHash(memorySource(name, bytes)) };
}

export async function readVersion(folder: Folder, version: ModelVersion): Promise<ModelFile> {
  return modelFile(modelPath(version.number), await readModelBytes(folder, version));
}

/** Keeps what is in use, and the latest few of each behavior. Of the background's versions, only the last counts. */
function pruned(versions: ModelVersion[]): ModelVersion[] {
  const keep = new Set(versions.filter(({ currentFor }) => currentFor.length > 0));
  for (const name of new Set(versions.flatMap(({ behaviors }) => behaviors.map((own) => own.name)))) {
    const own = versions.filter((version) => behaviorOf(version, name));
    const wanted = own.filter(({ origin }, i) => origin !== 'background' || i >= own.length - 2);
    for (const version of wanted.slice(-VERSIONS_PER_BEHAVIOR)) keep.add(version);
  }
  return versions.filter((version) => keep.has(version));
}

interface NewVersion extends Pick<ModelVersion, 'origin' | 'madeBy' | 'mapping'> {
  model: Model;
  bytes?: Uint8Array;
  reports: BehaviorReport[];
  folds?: FoldModels[];
  /** All of its behaviors unless given. */
  currentFor?: string[];
}

/** The files come first and the index last, so that it never lists a version that is not there. */
export async function addVersion(folder: Folder, added: NewVersion): Promise<ModelVersion> {
  const {
    model,
    bytes = encodeModel(model),
    reports,
    currentFor = [...new Set(model.behaviors.map(({ name }) => name))],
  } = added;
  const number = await retryOnChange(async () => {
    let free = ((await listVersions(folder)).at(-1)?.number ?? 0) + 1;
    while (await folder.stat(modelPath(free))) free++;
    await folder.write(modelPath(free), bytes, { expected: null });
    return free;
  });
  await folder.write(reportPath(number), encodeReports(reports));
  if (added.folds) await writeFolds(folder, number, model, added.folds);
  const version: ModelVersion = {
    number,
    created: new Date().toISOString(),
    origin: added.origin,
    madeBy: added.madeBy,
    hash: (await modelFile('', bytes)).hash,
    behaviors: infoOf(model).behaviors,
    currentFor: [],
    mapping: added.mapping,
  };
  let dropped: ModelVersion[] = [];
  await updateVersions(folder, (versions) => {
    const all = withCurrent([...versions, version], number, currentFor);
    const kept = pruned(all);
    dropped = all.filter((other) => !kept.includes(other));
    return kept;
  });
  const files = [modelPath, reportPath, foldRecordsPath, foldFitsPath];
  for (const old of dropped) await Promise.all(files.map((path) => folder.remove(path(old.number))));
  return { ...version, currentFor };
}

/** It is not in use until it is chosen. */
export function importVersion(folder: Folder, name: string, bytes: Uint8Array): Promise<ModelVersion> {
  const model = parseModel(bytes, name);
  return addVersion(folder, {
    model,
    bytes,
    reports: reportsOf({ model }),
    origin: 'imported',
    madeBy: name,
    currentFor: [],
  });
}

/** A new version, since the threshold is part of the model file. Its frame score is read off the held-out curve. */
export async function addWithThreshold(
  folder: Folder,
  version: ModelVersion,
  name: string,
  threshold: number,
  lab?: string,
) {
  if (!(threshold > 0 && threshold < 1)) throw new InputError('A threshold must lie between 0 and 1.');
  const [file, reports] = await Promise.all([readVersion(folder, version), readReports(folder, version)]);
  const model = parseModel(file.bytes, file.name);
  const behaviors = model.behaviors.map((own, i) => {
    if (own.name !== name || own.lab !== lab) return own;
    const frame = reports[i]?.heldOut?.curve.find((point) => Math.abs(point.threshold - threshold) < 0.005);
    const scores = own.scores && frame && { ...own.scores, frame, bout: undefined };
    return { ...own, scores, decoding: { ...own.decoding, threshold } };
  });
  const folds = (await readFolds(folder, version))?.map((own, i) => {
    if (behaviors[i].name !== name || behaviors[i].lab !== lab) return own;
    return { ...own, decoders: own.decoders.map((one) => ({ ...one, decoding: { ...one.decoding, threshold } })) };
  });
  const { madeBy, mapping } = version;
  const currentFor = [...new Set([...version.currentFor, name])];
  return addVersion(folder, {
    model: { ...model, behaviors },
    reports,
    folds,
    origin: 'threshold',
    madeBy,
    mapping,
    currentFor,
  });
}

/** Returns the new hash of each model that was rewritten, by its old one. */
export async function renameInModels(folder: Folder, from: string, to: string) {
  const hashes = new Map<string, string>();
  const warnings: string[] = [];
  const rename = <T extends { name: string }>(own: T) => (own.name === from ? { ...own, name: to } : own);
  for (const version of await listVersions(folder)) {
    if (!behaviorOf(version, from)) continue;
    try {
      const { name, bytes } = await readVersion(folder, version);
      const model = parseModel(bytes, name);
      const renamed = await modelFile(name, encodeModel({ ...model, behaviors: model.behaviors.map(rename) }));
      await folder.write(name, renamed.bytes);
      hashes.set(version.hash, renamed.hash);
    } catch (error) {
      warnings.push(fileProblem(modelPath(version.number), error));
    }
  }
  await updateVersions(folder, (versions) =>
    versions.map((version) => {
      const hash = hashes.get(version.hash);
      // A model left over from an archived behavior of the new name gives way.
      const currentFor = version.currentFor.filter((name) => name !== to);
      if (!hash) return { ...version, currentFor };
      const behaviors = version.behaviors.map(rename);
      return { ...version, hash, behaviors, currentFor: currentFor.map((name) => (name === from ? to : name)) };
    }),
  );
  return { hashes, warnings };
}
