import type { Job } from '../job.ts';
import { binRows } from '../learn/trees/bins.ts';
import type { TreeEnsemble } from '../learn/trees/ensemble.ts';
import { marginsOfEach } from '../learn/trees/evaluate.ts';
import { fitForest, FOREST } from '../learn/trees/forest.ts';
import type { FrameStates } from '../tracks/track.ts';
import type { SmallForestSettings } from './settings.ts';

/** A forest for each class that had examples, against all the others. */
export interface FrameForest {
  classes: number[];
  forests: TreeEnsemble[];
}

/** A negative label leaves its frame out. */
export interface LabeledSignals {
  signals: readonly Float32Array[];
  labels: Int8Array;
}

const MOST_PER_CLASS = 50_000;
const SCORED_AT_ONCE = 2 ** 16;

export function countLabels(examples: readonly Pick<LabeledSignals, 'labels'>[]): number[] {
  const counts = [0, 0, 0];
  for (const { labels } of examples) for (const label of labels) if (label >= 0) counts[label]++;
  return counts;
}

/** Classes weigh the same. A row weighs 1 in the rarest and less in the others, so a leaf has `minLeaf` rows at least. */
export async function fitFrameForest(
  examples: readonly LabeledSignals[],
  settings: SmallForestSettings,
  job: Job,
): Promise<FrameForest> {
  const counts = countLabels(examples);
  const strides = counts.map((count) => Math.ceil(count / MOST_PER_CLASS));
  const seen = counts.map(() => 0);
  const rows: { signals: readonly Float32Array[]; frame: number; label: number }[] = [];
  for (const { signals, labels } of examples) {
    labels.forEach((label, frame) => {
      if (label >= 0 && seen[label]++ % strides[label] === 0) rows.push({ signals, frame, label });
    });
  }
  const kept = counts.map((count, label) => Math.ceil(count / (strides[label] || 1)));
  const rarest = Math.min(...kept.filter((count) => count > 0));
  const weights = Float32Array.from(rows, ({ label }) => rarest / kept[label]);
  const column = (index: number) => Float32Array.from(rows, ({ signals, frame }) => signals[index][frame]);
  const data = binRows({ rows: rows.length, columns: examples[0].signals.length, column }, 256);
  const { trees, maxDepth, minLeaf, seed } = settings;
  const forest = { ...FOREST, trees, maxDepth, minLeafWeight: Math.min(minLeaf, rarest / 2) };
  const classes = [...counts.keys()].filter((label) => counts[label] > 0);
  const forests: TreeEnsemble[] = [];
  for (const own of classes) {
    const labels = Uint8Array.from(rows, ({ label }) => +(label === own));
    forests.push(await fitForest(data, { labels, weights }, forest, seed, job));
  }
  return { classes, forests };
}

export function classifyFrames({ classes, forests }: FrameForest, signals: readonly Float32Array[]): Int8Array {
  const labels = new Int8Array(signals[0].length);
  for (let first = 0; first < labels.length; first += SCORED_AT_ONCE) {
    const rows = Math.min(SCORED_AT_ONCE, labels.length - first);
    const column = (index: number) => signals[index].subarray(first, first + rows);
    const margins = marginsOfEach(forests, { rows, columns: signals.length, column });
    for (let row = 0; row < rows; row++) {
      let best = 0;
      for (let k = 1; k < margins.length; k++) if (margins[k][row] > margins[best][row]) best = k;
      labels[first + row] = classes[best];
    }
  }
  return labels;
}

/** The commonest of the labels 0 to 2 around each frame, the lowest in a tie. Frames at -1 neither vote nor change. */
export function majority(labels: FrameStates, window: number): FrameStates {
  const out = labels.slice();
  const ahead = Math.ceil(window / 2) - 1;
  const votes = new Int32Array(3);
  for (let frame = -ahead; window > 1 && frame < labels.length; frame++) {
    const [entering, leaving] = [frame + ahead, frame + ahead - window];
    if (entering < labels.length && labels[entering] >= 0) votes[labels[entering]]++;
    if (leaving >= 0 && labels[leaving] >= 0) votes[labels[leaving]]--;
    if (frame >= 0 && labels[frame] >= 0) out[frame] = votes.indexOf(Math.max(votes[0], votes[1], votes[2]));
  }
  return out;
}
