import { numbersOf, type Path } from '../../core/arena/series.ts';
import { featureName } from './expand.ts';
import type { Outline, Whereabouts } from './result.ts';
import type { Trial } from './trial.ts';

const MAX_DRAWN = 3000;
const CELLS = 32;

function occupancyOf(path: Path, outlines: readonly Outline[], fps: number): Whereabouts['occupancy'] {
  const [[left, width], [top, height]] = [0, 1].map((axis) => {
    const values = outlines.length > 0 ? outlines.flatMap(({ vertices }) => vertices.map((own) => own[axis])) : [];
    let [least, most] = [Infinity, -Infinity];
    for (const value of values.length > 0 ? values : path[axis]) {
      if (value < least) least = value;
      if (value > most) most = value;
    }
    return most > least ? [least, most - least] : [0, 1];
  });
  const frames = new Float32Array(CELLS * CELLS);
  const cell = (share: number) => (share >= 0 && share <= 1 ? Math.min(CELLS - 1, Math.floor(share * CELLS)) : NaN);
  path[0].forEach((x, i) => {
    const at = cell((path[1][i] - top) / height) * CELLS + cell((x - left) / width);
    if (at >= 0) frames[at]++;
  });
  return { columns: CELLS, rows: CELLS, width, height, seconds: frames.map((count) => count / fps) };
}

export function whereaboutsOf(trial: Trial): Whereabouts {
  const { plan } = trial.catalog;
  const { points = [plan.point], color } = plan.figures?.trajectories ?? {};
  const stride = Math.ceil(trial.frames / MAX_DRAWN);
  const thinned = (values: Float64Array) =>
    new Float32Array(Math.ceil(trial.frames / stride)).map((_, i) => values[i * stride]);
  const outlines = trial.staticOutlines;
  const { rescale } = plan.preprocess;
  const still = plan.boundaries.flatMap((own) => (own.dynamic ? [] : (own.points ?? own.ellipse?.fit ?? [])));
  const { labels, unit, kind } = trial.catalog.series(color ?? '0');
  // Small zones say nothing of how far the animal can go.
  const isArena =
    plan.presets?.some((preset) => preset.kind !== 'object_exploration') ||
    outlines.some(({ name }) => name === 'arena');
  return {
    paths: points.map((point) => ({ point, x: thinned(trial.path(point)[0]), y: thinned(trial.path(point)[1]) })),
    color:
      color === undefined
        ? undefined
        : {
            name: featureName(color, plan),
            values: thinned(numbersOf(trial.series(color))),
            unit,
            labels: kind === 'boolean' ? ['false', 'true'] : labels,
          },
    outlines,
    landmarks: [...new Set([...still, ...(rescale ? [rescale.from, rescale.to] : [])])].map((name) => ({
      name,
      at: trial.median(name),
    })),
    occupancy: occupancyOf(trial.path(plan.point), isArena ? outlines : [], trial.recording.fps),
  };
}
