import type { Body, Points } from './body.ts';
import type { SocialDescription } from './description.ts';
import { type Encounter, SIGNALS } from './signals.ts';

export interface Column {
  name: string;
  text: string;
  keypoints: string[];
  needsTarget: boolean;
  /** Writes the value at each of the rows; one below 0 has none. */
  write: (encounter: Encounter, rows: Int32Array, out: Float32Array) => void;
}

const CENTERS = ['center', 'lower', 'upper'] as const;

function distanceColumns(description: SocialDescription): Column[] {
  const parts: { name: string; keypoints: string[]; of: (body: Body) => Points }[] =
    description.parts === 'centers'
      ? CENTERS.map((name) => ({ name, keypoints: description[name], of: (body) => body[name] }))
      : description.points.map((name) => ({ name, keypoints: [name], of: (body) => body.keypoint(name) }));
  const between = (prefix: string, from: 'agent' | 'target', to: 'agent' | 'target') =>
    parts.flatMap((a, i) =>
      parts.slice(from === to ? i + 1 : 0).map((b): Column => ({
        name: `${prefix}+${a.name}+${b.name}`,
        text: `Squared distance from the ${from}'s ${a.name} to ${from === to ? 'its' : `the ${to}'s`} ${b.name}`,
        keypoints: [...new Set([...a.keypoints, ...b.keypoints])],
        needsTarget: to === 'target',
        write: (encounter, rows, out) => squaredDistances(a.of(encounter[from]), b.of(encounter[to]), rows, out),
      })),
    );
  return [
    ...between('m1m1', 'agent', 'agent'),
    ...between('m2m2', 'target', 'target'),
    ...between('m1m2', 'agent', 'target'),
  ];
}

function pick(series: Float64Array, rows: Int32Array, out: Float32Array): void {
  for (let i = 0; i < rows.length; i++) out[i] = rows[i] < 0 ? NaN : series[rows[i]];
}

function squaredDistances(
  { x: ax, y: ay }: Points,
  { x: bx, y: by }: Points,
  rows: Int32Array,
  out: Float32Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    out[i] = row < 0 ? NaN : (ax[row] - bx[row]) * (ax[row] - bx[row]) + (ay[row] - by[row]) * (ay[row] - by[row]);
  }
}

export function columnsOf(description: SocialDescription): Column[] {
  const signals = [...SIGNALS].map(([name, { text, needsTarget }]): Column => ({
    name,
    text,
    needsTarget,
    keypoints: [],
    write: ({ get }, at, out) => pick(get(name), at, out),
  }));
  const history = description.history.flatMap((name) =>
    signals
      .filter((signal) => signal.name === name)
      .flatMap((signal) =>
        ['last', 'second last', 'third last'].map((which, i): Column => ({
          ...signal,
          name: `${name}_lagw${i + 1}_mean`,
          text: `${signal.text}, mean over the ${which} ${description.lagSeconds} s`,
          write: ({ rows, get }, at, out) => pick(rows.history(get(name), i + 1), at, out),
        })),
      ),
  );
  return [...signals, ...distanceColumns(description), ...history];
}
