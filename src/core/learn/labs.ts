// A model for each value of a tag, in one file. A value is called a lab here, since that is what the tag is for.
import { InputError } from '../errors.ts';
import { type FeatureDescription, featureSetOf } from '../features/registry.ts';
import type { Model, ModelInfo } from './model.ts';
import { remapColumns } from './predictor.ts';

export const labsOf = ({ features }: Pick<ModelInfo, 'features'>) => (features.name === 'labs' ? features : undefined);

const columnsIn = (features: FeatureDescription) => [...featureSetOf(features).columns.keys()];

export function joinLabs(tag: string, models: readonly { lab: string; model: Model }[]): Model {
  let offset = 0;
  const behaviors = models.flatMap(({ lab, model }) => {
    const moved = columnsIn(model.features).map((column) => offset + column);
    offset += moved.length;
    return model.behaviors.map((own) => ({ ...own, lab, predictor: remapColumns(own.predictor, moved) }));
  });
  const labs = models.flatMap(({ lab, model: { features, fps, keypoints } }) =>
    features.name === 'labs' ? [] : { lab, fps, keypoints, features },
  );
  const features = { name: 'labs' as const, tag, labs };
  const { dimensions, units } = featureSetOf(features);
  return { formatVersion: 1, features, keypoints: [], dimensions, fps: labs[0].fps, units, behaviors };
}

/** One lab's model, as if it had been trained alone. Any other model is returned as it is. */
export function modelOfLab(model: Model, lab: string | undefined): Model {
  const joined = labsOf(model);
  if (!joined) return model;
  const index = joined.labs.findIndex((own) => own.lab === lab);
  if (index < 0) {
    const known = joined.labs.map((own) => own.lab).join(', ');
    const which =
      lab === undefined ? `it has no tag "${joined.tag}"` : `there is no model for the ${joined.tag} "${lab}"`;
    throw new InputError(`${which}. The file holds a model for each of: ${known}.`);
  }
  const { features, fps, keypoints } = joined.labs[index];
  const offset = joined.labs.slice(0, index).reduce((sum, own) => sum + columnsIn(own.features).length, 0);
  const moved = new Map(columnsIn(features).map((column) => [offset + column, column]));
  const behaviors = model.behaviors.flatMap(({ lab: own, predictor, ...rest }) =>
    own === lab ? { ...rest, predictor: remapColumns(predictor, moved) } : [],
  );
  const { dimensions, units } = featureSetOf(features);
  return { ...model, features, fps, keypoints, dimensions, units, behaviors };
}
