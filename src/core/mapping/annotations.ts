import type { Interval } from '../tracks/interval.ts';

export interface Annotation extends Interval {
  behavior: string;
}

/** What the three special labels are called, and which behaviors win an overlap, the strongest first. */
export interface AnnotationNames {
  inactive?: string;
  moving?: string;
  noise?: string;
  priority?: readonly string[];
}

/** A label for each frame: 0 inactive, 1 moving, 2 noise, then the other behaviors in order; -1 where there is none. */
export function annotationLabels(
  annotations: readonly Annotation[],
  frames: number,
  { inactive = 'Idle&Other', moving = 'Moving', noise = 'Noise', priority = [] }: AnnotationNames = {},
): { names: string[]; labels: Int16Array } {
  const special = [inactive, moving, noise];
  const others = [...new Set(annotations.map(({ behavior }) => behavior))].filter((name) => !special.includes(name));
  const names = [...special, ...others.sort()];
  const rank = ({ behavior }: Annotation) =>
    priority.includes(behavior) ? priority.indexOf(behavior) : priority.length;
  const labels = new Int16Array(frames).fill(-1);
  // The sort is stable, so among equals the later row is painted last.
  for (const { behavior, start, end } of annotations.toSorted((a, b) => rank(b) - rank(a))) {
    labels.fill(names.indexOf(behavior), start, end);
  }
  return { names, labels };
}
