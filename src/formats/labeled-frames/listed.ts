import type { Points, TrainedTask } from '../../core/posenet/labeled.ts';

export interface ListedImage {
  /** As the file gives it, with forward slashes. */
  path: string;
  instances: Points[];
  /** Where the file states it. */
  size?: { width: number; height: number };
}

/** A file of labels whose images are other files. */
export interface ListedLabels {
  /** Undefined for animals, of which the frames may have one or several. */
  task?: Extract<TrainedTask, 'corners' | 'boli'>;
  keypoints: string[];
  images: ListedImage[];
  notes: string[];
}

export const MARK_NAMES = { corners: 'corner', boli: 'bolus' } as const;

export const withSlashes = (path: string): string => path.replace(/\\+/g, '/').replace(/^(\.\/)+/, '');

/** Each point as an instance of its own, as corners and boli are. */
export function separatePoints(instances: Points[]): Points[] {
  return instances
    .flatMap((points) => Array.from({ length: points.length / 2 }, (_, k) => points.slice(2 * k, 2 * k + 2)))
    .filter(([x]) => !Number.isNaN(x));
}
