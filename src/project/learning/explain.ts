import { featureSetOf } from '../../core/features/registry.ts';
import type { KeypointMapping } from '../../core/learn/check-fit.ts';
import type { Model } from '../../core/learn/model.ts';
import { featureRow } from '../../core/learn/predict.ts';
import { presenceOf } from '../../core/learn/subjects.ts';
import { contributions } from '../../core/learn/trees/shap.ts';
import type { Pose } from '../../core/pose/pose.ts';
import type { Subject } from '../../core/tracks/subject.ts';

const REASONS = 5;

/** Effects are in log-odds, and positive toward the behavior. `rest` is that of all the other features together. */
export interface Explanation {
  reasons: { column: number; text: string; value: number; effect: number; keypoints: string[] }[];
  rest: number;
}

interface Question {
  behavior: string;
  subject: Subject;
  frame: number;
  fps: number;
  mapping: KeypointMapping;
}

/** Null in a frame for which the model has no answer, because the subject was not found. */
export function explainFrame(model: Model, pose: Pose, question: Question): Explanation | null {
  const { behavior, subject, frame, fps, mapping } = question;
  const own = model.behaviors.find(({ name }) => name === behavior);
  if (!own || !presenceOf(pose, subject, Math.floor(own.maxGapSeconds * fps))(frame)) return null;
  const row = featureRow(model, pose, fps, subject, frame, mapping);
  const { values } = contributions(own.predictor, row);
  const features = featureSetOf(model.features);
  const all = Array.from(values, (effect, column) => ({ column, effect }))
    .filter(({ effect }) => effect !== 0)
    .sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect));
  const reasons = all.slice(0, REASONS).map(({ column, effect }) => {
    const { text, keypoints } = features.describe(column);
    return { column, effect, text, value: row[column], keypoints: keypoints.map((own) => mapping.get(own) ?? own) };
  });
  return { reasons, rest: all.slice(REASONS).reduce((sum, { effect }) => sum + effect, 0) };
}
