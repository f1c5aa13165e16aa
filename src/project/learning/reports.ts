import { featureSetOf } from '../../core/features/registry.ts';
import { reportOf } from '../../core/learn/report/report.ts';
import type { Training } from '../../core/learn/training/train.ts';
import { importances } from '../../core/learn/trees/shap.ts';
import type { BehaviorReport } from '../../formats/boutline/models.ts';

const MAIN_FEATURES = 15;

/** All that the Models screen shows of each behavior, so that it need not open the model. */
export function reportsOf({ model, heldOut, tuningLog = [] }: Pick<Training, 'model'> & Partial<Training>) {
  const features = featureSetOf(model.features);
  return model.behaviors.map(({ name, lab, predictor, decoding }, i): BehaviorReport => ({
    heldOut: heldOut?.[i].length ? reportOf(heldOut[i]) : undefined,
    threshold: decoding.threshold,
    importances: Array.from(importances(predictor), (share, column) => ({ column, share }))
      .filter(({ share }) => share > 0)
      .sort((a, b) => b.share - a.share)
      .slice(0, MAIN_FEATURES)
      .map((entry) => ({ ...entry, text: features.describe(entry.column).text })),
    tuning: tuningLog
      .filter((own) => own.behavior === name && own.lab === lab)
      .map(({ trial, settings, averagePrecision, seconds }) => ({
        trial,
        settings: { ...settings },
        averagePrecision,
        seconds,
      })),
  }));
}
