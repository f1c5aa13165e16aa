import type { Job } from '../../job.ts';
import { type Random, seededRandom, shuffle } from '../../random.ts';
import { averagePrecision } from '../average-precision.ts';
import type { LearnerSettings } from '../fit.ts';
import type { Fitting, RowLabels } from './fitting.ts';
import type { TuningOptions } from './inputs.ts';

export interface Trial {
  behavior: string;
  /** Where each lab has a model of its own. */
  lab?: string;
  /** From 0, which has the settings that training would have used without tuning. */
  trial: number;
  settings: LearnerSettings;
  /** Of the rows that were held out. */
  averagePrecision: number;
  seconds: number;
}

/** The values to try for each setting, in order of size. */
const SPACES: Record<LearnerSettings['kind'], Record<string, number[]>> = {
  boosting: {
    maxDepth: [3, 4, 5, 6, 8],
    learningRate: [0.03, 0.05, 0.08, 0.13],
    columnsPerTree: [0.04, 0.08, 0.15, 0.3],
    minChildWeight: [1, 5, 20],
    l2: [1, 10, 50],
  },
  forest: { maxDepth: [6, 10, 16, 24], columnsPerNode: [0.01, 0.03, 0.06, 0.12] },
  tabm: { learningRate: [0.001, 0.003, 0.008], dropout: [0, 0.1, 0.2, 0.35], width: [32, 64, 128] },
};

const RANDOM_STARTS = 6;
const GOOD_SHARE = 0.25;
const DRAWS = 24;

/** A point of the grid: an index into each setting's values. */
type Point = number[];

/** Tree-structured Parzen estimator: of a few untried points, the one most like the good trials and unlike the rest. */
function mostPromising(untried: Point[], tried: { point: Point; score: number }[], random: Random): Point {
  const ranked = tried.toSorted((a, b) => b.score - a.score).map(({ point }) => point);
  const good = ranked.splice(0, Math.ceil(GOOD_SHARE * ranked.length));
  const kernel = (steps: number) => [1, 0.3][Math.abs(steps)] ?? 0;
  const density = (points: Point[], point: Point) =>
    point.reduce(
      (product, value, axis) =>
        (product * points.reduce((sum, other) => sum + kernel(other[axis] - value), 0.5)) / (points.length + 1),
      1,
    );
  const drawn = untried
    .map((point) => ({ point, chance: density(good, point) * random() }))
    .sort((a, b) => b.chance - a.chance)
    .slice(0, DRAWS)
    .map(({ point }) => ({ point, promise: density(good, point) / density(ranked, point) }));
  return drawn.reduce((a, b) => (b.promise > a.promise ? b : a)).point;
}

/** Tries settings until the grid, the trials or the time run out. The grid is walked in a shuffled order. */
export async function tune(
  fitting: Fitting,
  { behavior, labels, start }: { behavior: string; labels: RowLabels; start: LearnerSettings },
  { method, seconds, trials = Infinity }: TuningOptions,
  seed: number,
  job: Job,
): Promise<{ best: LearnerSettings; log: Trial[] }> {
  const space = Object.entries(SPACES[start.kind]);
  const random = seededRandom(seed);
  const grid = space.reduce<Point[]>((all, [, values]) => all.flatMap((p) => values.map((_, i) => [...p, i])), [[]]);
  const untried = shuffle(grid, random);
  const tried: { point: Point; score: number }[] = [];
  const log: Trial[] = [];
  const began = Date.now();
  const secondsSince = (time: number) => (Date.now() - time) / 1000;

  const attempt = async (settings: LearnerSettings) => {
    job.progress?.(Math.max(secondsSince(began) / seconds, log.length / trials), 'Tuning');
    const time = Date.now();
    const margins = await fitting.heldOutMargins(labels, settings, { signal: job.signal });
    const score = averagePrecision(margins, (i) => labels.labels[labels.scored[i]] === 1);
    log.push({ behavior, trial: log.length, settings, averagePrecision: score, seconds: secondsSince(time) });
    return score;
  };
  await attempt(start);
  while (untried.length > 0 && log.length < trials && secondsSince(began) < seconds) {
    const point =
      method === 'tpe' && tried.length >= RANDOM_STARTS ? mostPromising(untried, tried, random) : untried[0];
    untried.splice(untried.indexOf(point), 1);
    const changes = Object.fromEntries(space.map(([name, values], axis) => [name, values[point[axis]]]));
    tried.push({ point, score: await attempt({ ...start, ...changes }) });
  }
  return { best: log.reduce((a, b) => (b.averagePrecision > a.averagePrecision ? b : a)).settings, log };
}
