import { sameJson } from '../../core/collections.ts';
import { fileError } from '../../core/errors.ts';
import { featureSetOf } from '../../core/features/registry.ts';
import { hmmsFit } from '../../core/learn/groups.ts';
import { infoOf, type Model, modelInfoSchema } from '../../core/learn/model.ts';
import { readOnnx } from './read.ts';
import { writeOnnx } from './write.ts';

const FORMAT_VERSION = 1;
const NEWER = 'a newer version of Boutline wrote this model. Update Boutline to use it.';
const DAMAGED = "the model's description is damaged or missing. Copy it again, or train again.";

/** Each metadata value is JSON. There is no date in it, so that the same training gives the same bytes. */
export function encodeModel(model: Model): Uint8Array {
  const { columns } = featureSetOf(model.features);
  const entries = Object.entries({ ...infoOf(model), columns });
  return writeOnnx({
    columns: columns.length,
    heads: model.behaviors.map(({ predictor }) => predictor),
    metadata: new Map(entries.map(([key, value]) => [key, JSON.stringify(value)])),
  });
}

export function parseModel(bytes: Uint8Array, file: string): Model {
  const { heads, metadata, columns } = readOnnx(bytes, file);
  const field = (key: string): unknown => {
    try {
      return JSON.parse(metadata.get(key) ?? 'null');
    } catch (error) {
      throw fileError(file, DAMAGED, error);
    }
  };
  if (Number(field('formatVersion')) > FORMAT_VERSION) throw fileError(file, NEWER);
  const fields = Object.keys(modelInfoSchema.shape).map((key) => [key, field(key) ?? undefined]);
  const { data: info, error } = modelInfoSchema.safeParse(Object.fromEntries(fields));
  if (!info) {
    const unknownFeatures = metadata.has('features') && error.issues.every(({ path }) => path[0] === 'features');
    throw fileError(file, unknownFeatures ? NEWER : DAMAGED, error);
  }
  if (info.behaviors.length !== heads.length || !hmmsFit(info.behaviors)) throw fileError(file, DAMAGED);
  const names = featureSetOf(info.features).columns;
  if (names.length !== columns || !sameJson(names, field('columns')))
    throw fileError(file, 'the model uses features that this version of Boutline does not compute. Train it again.');
  return { ...info, behaviors: info.behaviors.map((behavior, i) => ({ ...behavior, predictor: heads[i] })) };
}
