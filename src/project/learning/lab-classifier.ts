import { fileError, isInputError } from '../../core/errors.ts';
import { checkFit, type PoseOutline } from '../../core/learn/check-fit.ts';
import { labsOf, modelOfLab } from '../../core/learn/labs.ts';
import { infoOf, type ModelInfo } from '../../core/learn/model.ts';
import { encodeModel, parseModel } from '../../formats/onnx/model-file.ts';
import type { Classifier } from './classify.ts';
import type { ModelFile } from './versions.ts';

type Part = Pick<Classifier, 'file' | 'info'>;

const parts = new WeakMap<ModelFile, Map<string | undefined, Part>>();

function partOf(file: ModelFile, lab: string | undefined, advice?: string): Part {
  const known = parts.get(file) ?? new Map<string | undefined, Part>();
  parts.set(file, known);
  if (!known.has(lab)) {
    const model = modelOfLab(parseModel(file.bytes, file.name), lab, advice);
    known.set(lab, { info: infoOf(model), file: { ...file, bytes: encodeModel(model), hash: `${file.hash} ${lab}` } });
  }
  return known.get(lab)!;
}

/** Of a file with a model for each lab, the one for a recording, which `name` names in an error. */
export function classifierFor(
  classifier: Classifier,
  lab: string | undefined,
  name: string,
  advice?: string,
): Classifier {
  if (!labsOf(classifier.info)) return classifier;
  try {
    const { file, info } = partOf(classifier.file, lab, advice);
    const behaviors = info.behaviors.filter((own) => classifier.info.behaviors.some(({ name }) => name === own.name));
    return { ...classifier, file, info: { ...info, behaviors } };
  } catch (error) {
    throw isInputError(error) ? fileError(name, error.message, error) : error;
  }
}

/** For poses that belong to no project: the lab whose keypoints they have, if there is just one. */
export function labByKeypoints(info: ModelInfo, pose: PoseOutline): string | undefined {
  const fitting = labsOf(info)?.labs.filter(
    ({ keypoints }) => checkFit({ ...info, keypoints }, pose).problems.length === 0,
  );
  return fitting?.length === 1 ? fitting[0].lab : undefined;
}
