import { mkdir, stat } from 'node:fs/promises';
import { fileError, InputError } from '../../core/errors.ts';
import type { KeypointMapping } from '../../core/learn/check-fit.ts';
import { infoOf } from '../../core/learn/model.ts';
import { parseModel } from '../../formats/onnx/model-file.ts';
import { openFileSource } from '../../storage/file-source.node.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { explainSystemError } from '../../storage/system-errors.node.ts';
import type { Classifier } from './classify.ts';
import type { Output } from './classify-file.ts';
import { MAX_MODEL_BYTES } from './model-index.ts';
import { modelFile } from './versions.ts';

export async function openClassifier(path: string, mapping: KeypointMapping = new Map()): Promise<Classifier> {
  const source = await openFileSource(path);
  try {
    if (source.size > MAX_MODEL_BYTES) throw fileError(path, 'it is too large to be a model. Choose an .onnx file.');
    const bytes = await source.read(0, source.size);
    const info = infoOf(parseModel(bytes, path));
    const unknown = [...mapping.keys()].find((name) => !info.keypoints.includes(name));
    if (unknown !== undefined)
      throw new InputError(
        `The mapping names "${unknown}", which the model does not use. Its keypoints are: ${info.keypoints.join(', ')}.`,
      );
    return { file: await modelFile(path, bytes), info, mapping, backend: 'auto' };
  } finally {
    source.close();
  }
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
