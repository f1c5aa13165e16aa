import { type BoutFilter, filterInFrames, type FilterSizes } from '../../core/bouts/filter.ts';
import { NumberInput } from '../ui/Field.tsx';

const STAGES: { stage: keyof FilterSizes; name: string; hint: string }[] = [
  { stage: 'interpolate', name: 'Interpolate', hint: 'Fills shorter stretches that have no answer.' },
  { stage: 'stitch', name: 'Stitch', hint: 'Joins bouts across shorter gaps.' },
  { stage: 'minBout', name: 'Minimum length', hint: 'Drops shorter bouts.' },
];

const SLIDER_SECONDS = 3;
const MAX_FRAMES = 10_000_000;

interface Props {
  filter: BoutFilter;
  fps: number;
  /** The new filter is in the unit that was typed in. */
  onChange: (filter: BoutFilter) => void;
  sliders?: boolean;
}

/** The three sizes of a bout filter, each in frames and in seconds. */
export function FilterFields({ filter, fps, onChange, sliders }: Props) {
  const frames: BoutFilter = { ...filterInFrames(filter, fps), unit: 'frames' };
  const [interpolate, stitch, minBout] = STAGES.map(({ stage }) => Number((frames[stage] / fps).toFixed(4)));
  const seconds: BoutFilter = filter.unit === 'seconds' ? filter : { interpolate, stitch, minBout, unit: 'seconds' };
  const slide = (stage: keyof FilterSizes, size: number) =>
    onChange({ ...filter, [stage]: filter.unit === 'seconds' ? Number((size / fps).toFixed(4)) : size });
  return (
    <div className="filter-fields digits">
      <span />
      <small className="muted">frames</small>
      <small className="muted">seconds</small>
      {STAGES.map(({ stage, name, hint }) => (
        <div key={stage} role="group" aria-label={name} title={hint}>
          <span>{name}</span>
          <NumberInput
            aria-label={`${name}, frames`}
            min={0}
            max={MAX_FRAMES}
            value={frames[stage]}
            onChange={(size) => onChange({ ...frames, [stage]: size })}
          />
          <NumberInput
            aria-label={`${name}, seconds`}
            min={0}
            max={MAX_FRAMES / fps}
            step="any"
            value={Number(seconds[stage].toFixed(3))}
            onChange={(size) => onChange({ ...seconds, [stage]: size })}
          />
          {sliders && (
            <input
              type="range"
              aria-label={name}
              max={Math.max(Math.round(SLIDER_SECONDS * fps), frames[stage])}
              value={frames[stage]}
              onChange={({ target }) => slide(stage, target.valueAsNumber)}
            />
          )}
        </div>
      ))}
    </div>
  );
}
