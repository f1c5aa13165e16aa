import { NO_STATE } from '../../core/arena/names.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { fromFrameStates } from '../../core/tracks/track.ts';
import { SERIES_COLORS } from '../../plots/figure.ts';
import type { PlanPreview } from '../../project/experiment/result.ts';
import type { AddedLane } from '../timeline/added-lanes.ts';

const MAX_STATES = 50;

/** Leaves out the outermost half percent, so that one jump of the tracker does not flatten the curve. */
function rangeOf(values: Float32Array): [number, number] {
  const known = values.filter(Number.isFinite).sort();
  const [low = 0, high = 0] = [0.005, 0.995].map((share) => known[Math.round(share * (known.length - 1))]);
  return [low, high > low ? high : low + 1];
}

/** A track for each zone and each state's value, and a curve for each feature. */
export function lanesOf({ plan, series: all }: Pick<PlanPreview, 'plan' | 'series'>, animal: number): AddedLane[] {
  const under = { subject: animalSubject(animal) };
  // Behaviors have their lanes already.
  const behaviors = plan.tracks?.map(({ name, behavior }) => name ?? behavior) ?? [];
  const lanes = all.flatMap((series): AddedLane[] => {
    const { name } = series;
    if (behaviors.includes(name)) return [];
    if (series.kind === 'number') {
      const values = Float32Array.from(series.values);
      return [{ id: name, name, detail: series.unit, under, values, range: rangeOf(values) }];
    }
    const lane = (id: string, states: Int8Array) => ({
      id,
      name: id,
      under,
      track: fromFrameStates(states),
      color: '',
    });
    if (series.kind === 'boolean') return [lane(name, series.values)];
    return series.labels.slice(0, MAX_STATES).flatMap((label, state) => {
      if (label === NO_STATE) return [];
      const states = Int8Array.from(series.values, (value) => (value < 0 ? -1 : +(value === state)));
      const same = all.find((other) => other.name === label && other.kind === 'boolean');
      return same?.values.every((value, i) => (value === 1) === (states[i] === 1))
        ? []
        : lane(`${name}: ${label}`, states);
    });
  });
  return lanes.map((lane, i) => ('track' in lane ? { ...lane, color: SERIES_COLORS[i % 6] } : lane));
}
