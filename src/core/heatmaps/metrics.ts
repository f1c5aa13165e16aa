import { sum } from '../collections.ts';
import { greedyMatches } from './greedy.ts';

/** [x, y] */
export type Place = readonly number[];

/** One animal's keypoints. One that is missing is null, or has NaN. */
export type Keypoints = readonly (Place | null)[];

export interface TestImage<Content> {
  predicted: Content;
  labeled: Content;
}

/** A mean of no values is NaN, and so is the standard error of fewer than two. */
export interface ErrorSummary {
  meanErrorPx: number;
  semPx: number;
  count: number;
}

/** `imageErrors` has a number for each image, higher where the network did worse, or NaN if there was nothing to judge. */
type Judged<Metrics> = Metrics & { imageErrors: number[] };

const BOLUS_MATCH_PX = 5;
const WORST_POINT_PX = 15;

const isPlaced = (place: Place | null): place is Place => place !== null && !Number.isNaN(place[0] + place[1]);
const distance = (a: Place | null, b: Place | null) => (a && b ? Math.hypot(a[0] - b[0], a[1] - b[1]) : NaN);
const known = (values: number[]) => values.filter((value) => !Number.isNaN(value));
const mean = (values: number[]) => sum(known(values)) / known(values).length;

function summarize(values: number[]): ErrorSummary {
  const errors = known(values);
  const count = errors.length;
  const meanErrorPx = mean(errors);
  const squares = sum(errors.map((error) => (error - meanErrorPx) ** 2));
  return { meanErrorPx, semPx: count > 1 ? Math.sqrt(squares / (count - 1) / count) : NaN, count };
}

export interface KeypointErrors extends ErrorSummary {
  keypoints: (ErrorSummary & { name: string })[];
}

export interface SingleMetrics extends KeypointErrors {
  /** Labeled points for which the network gave no place. They are not in the means. */
  missed: number;
  categories: (KeypointErrors & { name: string })[];
  /** Given with a scale. */
  meanErrorCm?: number;
  semCm?: number;
}

/** The distance from each labeled point to its prediction: overall, by keypoint, and by the images' categories. */
export function singleMetrics(
  images: readonly (TestImage<Keypoints> & { category?: string })[],
  keypoints: readonly string[],
  cmPerPixel?: number,
): Judged<SingleMetrics> {
  const errors = images.map(({ predicted, labeled }) => keypoints.map((_, k) => distance(predicted[k], labeled[k])));
  const byKeypoint = (rows: number[][]): KeypointErrors => ({
    ...summarize(rows.flat()),
    keypoints: keypoints.map((name, k) => ({ name, ...summarize(rows.map((row) => row[k])) })),
  });
  const all = byKeypoint(errors);
  const categories = [...new Set(images.flatMap(({ category }) => category ?? []))].sort();
  return {
    ...all,
    ...(cmPerPixel && { meanErrorCm: all.meanErrorPx * cmPerPixel, semCm: all.semPx * cmPerPixel }),
    missed: sum(images.map(({ labeled }) => labeled.filter(isPlaced).length)) - all.count,
    categories: categories.map((name) => ({
      name,
      ...byKeypoint(errors.filter((_, image) => images[image].category === name)),
    })),
    imageErrors: errors.map(mean),
  };
}

/** The distance from each predicted corner to the nearest labeled one. */
export function cornerMetrics(images: readonly TestImage<readonly Place[]>[]): Judged<ErrorSummary> {
  const errors = images.map(({ predicted, labeled }) =>
    labeled.length > 0 ? predicted.map((corner) => Math.min(...labeled.map((other) => distance(corner, other)))) : [],
  );
  return { ...summarize(errors.flat()), imageErrors: errors.map(mean) };
}

export interface BoliMetrics {
  precision: number;
  recall: number;
  /** TP / (TP + FP + FN) */
  jaccard: number;
  meanErrorPx: number;
  truePositives: number;
  falsePositives: number;
  falseNegatives: number;
}

/**
 * Matches predictions to labels within 5 pixels, and averages each image's scores. An image is left out of a score
 * that it does not define: of precision, say, if nothing was predicted in it.
 */
export function boliMetrics(images: readonly TestImage<readonly Place[]>[]): Judged<BoliMetrics> {
  const scores = images.map(({ predicted, labeled }) => {
    const matches = greedyMatches(predicted.length, labeled.length, (row, column) => {
      const error = distance(predicted[row], labeled[column]);
      return error <= BOLUS_MATCH_PX ? error : Infinity;
    });
    const hits = matches.length;
    const error = mean(matches.map(({ cost }) => cost));
    return { hits, extra: predicted.length - hits, missed: labeled.length - hits, error };
  });
  return {
    precision: mean(scores.map(({ hits, extra }) => hits / (hits + extra))),
    recall: mean(scores.map(({ hits, missed }) => hits / (hits + missed))),
    jaccard: mean(scores.map(({ hits, extra, missed }) => hits / (hits + extra + missed))),
    meanErrorPx: mean(scores.map(({ error }) => error)),
    truePositives: sum(scores.map(({ hits }) => hits)),
    falsePositives: sum(scores.map(({ extra }) => extra)),
    falseNegatives: sum(scores.map(({ missed }) => missed)),
    imageErrors: scores.map(({ extra, missed }) => extra + missed),
  };
}

/** Over the labeled points: the error, but 15 pixels at most, and 15 for a point that was not found. */
function cappedDistance(predicted: Keypoints, labeled: Keypoints): number {
  const errors = labeled.flatMap((place, k) => (isPlaced(place) ? [distance(predicted[k], place)] : []));
  return mean(errors.map((error) => (error < WORST_POINT_PX ? error : WORST_POINT_PX)));
}

/** Matches predicted animals to labeled ones. Each one left over counts as 15 pixels. The mean is over the images. */
export function multiMetrics(images: readonly TestImage<readonly Keypoints[]>[]): Judged<ErrorSummary> {
  const imageErrors = images.map(({ predicted, labeled: all }) => {
    const labeled = all.filter((animal) => animal.some(isPlaced));
    const matches = greedyMatches(predicted.length, labeled.length, (row, column) =>
      cappedDistance(predicted[row], labeled[column]),
    );
    const poses = Math.max(predicted.length, labeled.length);
    return (sum(matches.map(({ cost }) => cost)) + WORST_POINT_PX * (poses - matches.length)) / poses;
  });
  return { ...summarize(imageErrors), imageErrors };
}
