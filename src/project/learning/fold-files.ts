import { fileError } from '../../core/errors.ts';
import { featureSetOf } from '../../core/features/registry.ts';
import type { FoldModels, FoldRecord } from '../../core/learn/fold-models.ts';
import type { Model } from '../../core/learn/model.ts';
import { encodeFoldRecords } from '../../formats/boutline/folds.ts';
import type { ModelVersion } from '../../formats/boutline/models.ts';
import { readOnnx } from '../../formats/onnx/read.ts';
import { writeOnnx } from '../../formats/onnx/write.ts';
import type { Folder } from '../../storage/folder.ts';
import { foldFitsPath, foldRecordsPath, readFoldRecords } from './model-index.ts';

export async function writeFolds(folder: Folder, number: number, model: Model, folds: readonly FoldModels[]) {
  const heads = folds.flatMap(({ predictors }) => predictors);
  const columns = featureSetOf(model.features).columns.length;
  if (heads.length > 0) await folder.write(foldFitsPath(number), writeOnnx({ columns, heads, metadata: new Map() }));
  await folder.write(foldRecordsPath(number), encodeFoldRecords(folds));
}

/** Nothing for a version that was imported, or trained before folds were kept. */
export async function readFolds(folder: Folder, version: ModelVersion): Promise<FoldModels[] | undefined> {
  const records = await readFoldRecords(folder, version);
  const path = foldFitsPath(version.number);
  const bytes = records && (await folder.read(path));
  const heads = bytes ? readOnnx(bytes, path).heads : [];
  return records?.map((record: FoldRecord) => {
    const predictors = heads.splice(0, record.decoders.length);
    if (predictors.length < record.decoders.length) throw fileError(path, 'it is missing or incomplete. Train again.');
    return { ...record, predictors };
  });
}
