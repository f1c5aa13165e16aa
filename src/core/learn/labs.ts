// A model for each value of a tag, in one file. A value is called a lab here, since that is what the tag is for.
import { InputError } from '../errors.ts';
import { featureSetOf } from '../features/registry.ts';
import type { Model, ModelInfo } from './model.ts';
import { type Predictor, remapColumns } from './predictor.ts';

export const labsOf = ({ features }: Pick<ModelInfo, 'features'>) => (features.name === 'labs' ? features : undefined);

/** Moves a predictor between one lab's own columns and their places among those of all labs. */
export function columnMover(model: Pick<ModelInfo, 'features'>, lab: string | undefined, to: 'own' | 'joined') {
  let offset = 0;
  const moved = new Map<number, number>();
  for (const own of labsOf(model)?.labs ?? []) {
    const { length } = featureSetOf(own.features).columns;
    for (let column = 0; own.lab === lab && column < length; column++) {
      if (to === 'own') moved.set(offset + column, column);
      else moved.set(column, offset + column);
    }
    offset += length;
  }
  return (predictor: Predictor) => remapColumns(predictor, moved);
}

export function joinLabs(tag: string, models: readonly { lab: string; model: Model }[]): Model {
  const labs = models.flatMap(({ lab, model: { features, fps, keypoints } }) =>
    features.name === 'labs' ? [] : { lab, fps, keypoints, features },
  );
  const features = { name: 'labs' as const, tag, labs };
  const behaviors = models.flatMap(({ lab, model }) => {
    const move = columnMover({ features }, lab, 'joined');
    return model.behaviors.map((own) => ({ ...own, lab, predictor: move(own.predictor) }));
  });
  const { dimensions, units } = featureSetOf(features);
  return { formatVersion: 1, features, keypoints: [], dimensions, fps: labs[0].fps, units, behaviors };
}

/**
 * One lab's model, as if it had been trained alone. Any other model is returned as it is. `advice` ends the error for
 * a lab that the model lacks.
 */
export function modelOfLab(model: Model, lab: string | undefined, advice?: string): Model {
  const joined = labsOf(model);
  if (!joined) return model;
  const index = joined.labs.findIndex((own) => own.lab === lab);
  if (index < 0) {
    const known = joined.labs.map((own) => own.lab).join(', ');
    const which =
      lab === undefined ? `it has no tag "${joined.tag}"` : `there is no model for the ${joined.tag} "${lab}"`;
    throw new InputError(`${which}. The file holds a model for each of: ${known}.${advice ? ` ${advice}` : ''}`);
  }
  const { features, fps, keypoints } = joined.labs[index];
  const move = columnMover(model, lab, 'own');
  const behaviors = model.behaviors.flatMap(({ lab: own, predictor, ...rest }) =>
    own === lab ? { ...rest, predictor: move(predictor) } : [],
  );
  const { dimensions, units } = featureSetOf(features);
  return { ...model, features, fps, keypoints, dimensions, units, behaviors };
}
