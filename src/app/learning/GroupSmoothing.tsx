import { DEFAULT_STAY } from '../../core/learn/hmm.ts';
import type { LearningSettings } from '../../formats/boutline/models-settings.ts';
import { withSmoothing } from '../../project/learning/smoothing.ts';
import { SmoothingFields } from '../evaluation/SmoothingFields.tsx';
import { useProject } from '../state/project.ts';

type Smoothing = LearningSettings['smoothing'];

/** A row for each exclusive group. */
export function GroupSmoothing({ value, onChange }: { value: Smoothing; onChange: (value: Smoothing) => void }) {
  const behaviors = useProject((state) => state.behaviors);
  return [...new Set(behaviors.flatMap(({ group }) => group ?? []))].map((group) => {
    const own = value?.find((choice) => choice.group === group);
    return (
      <div className="fields" key={group}>
        <SmoothingFields
          label={`HMM smoothing of “${group}”`}
          value={own ?? { method: 'none', stay: DEFAULT_STAY }}
          methodOnly={!own}
          onChange={(decoding) => onChange(withSmoothing(value, [group], decoding))}
        />
      </div>
    );
  });
}
