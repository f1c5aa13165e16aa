import { mkdir, stat } from 'node:fs/promises';
import { fileError, InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { KeypointMapping } from '../../core/learn/check-fit.ts';
import { labsOf } from '../../core/learn/labs.ts';
import { infoOf, type ModelInfo } from '../../core/learn/model.ts';
import { poseHash } from '../../formats/jabs/hash.ts';
import { encodeModel, parseModel } from '../../formats/onnx/model-file.ts';
import { describeContent } from '../../formats/text/content.ts';
import { openFileSource, withFile } from '../../storage/file-source.node.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { explainSystemError } from '../../storage/system-errors.node.ts';
import { type ExportChoices, trainFromExport } from '../jabs-features/train-export.ts';
import type { Classifier } from './classify.ts';
import type { Output } from './classify-file.ts';
import { MAX_MODEL_BYTES } from './model-index.ts';
import type { Pool } from './pool.ts';
import { modelFile } from './versions.ts';

function checkMapping(info: ModelInfo, mapping: KeypointMapping): void {
  const keypoints = [...new Set((labsOf(info)?.labs ?? [info]).flatMap((own) => own.keypoints))];
  const unknown = [...mapping.keys()].find((name) => !keypoints.includes(name));
  if (unknown === undefined) return;
  throw new InputError(
    `The mapping names "${unknown}", which the model does not use. Its keypoints are: ${keypoints.join(', ')}.`,
  );
}

export async function openClassifier(path: string, mapping: KeypointMapping = new Map()): Promise<Classifier> {
  const source = await openFileSource(path);
  try {
    if (source.size > MAX_MODEL_BYTES) throw fileError(path, 'it is too large to be a model. Choose an .onnx file.');
    const bytes = await source.read(0, source.size);
    if (describeContent(bytes) === 'an HDF5 file')
      throw fileError(
        path,
        'it is not a model. If it is a JABS training export, train from it: boutline train EXPORT MODEL.onnx',
      );
    const info = infoOf(parseModel(bytes, path));
    checkMapping(info, mapping);
    return { file: await modelFile(path, bytes), info, mapping, backend: 'auto' };
  } finally {
    source.close();
  }
}

/** A model trained on a JABS training export. As in JABS, predictions name the export as their classifier. */
export function trainClassifier(
  path: string,
  { mapping, ...choices }: ExportChoices & { mapping: KeypointMapping },
  pool: Pool,
  job: Job,
): Promise<Classifier> {
  return withFile(path, async (source) => {
    const { model } = await trainFromExport(source, choices, pool, job);
    checkMapping(model, mapping);
    const file = { name: path, bytes: encodeModel(model), hash: await poseHash(source) };
    return { file, info: infoOf(model), mapping, backend: 'auto' };
  });
}

/** Makes the directory when it is first needed. */
export function outputFolder(directory: string): Output {
  return async () => {
    if ((await stat(directory).catch(() => null))?.isFile())
      throw fileError(directory, 'this is a file. Name a folder for the predictions.');
    await mkdir(directory, { recursive: true }).catch((error: unknown) => {
      throw explainSystemError(directory, error);
    });
    return nodeFolder(directory);
  };
}
