import type { Body, Points } from './body.ts';
import type { SocialDescription } from './description.ts';
import { type Encounter, SIGNALS } from './signals.ts';

export interface Column {
  name: string;
  text: string;
  keypoints: string[];
  needsTarget: boolean;
  /** Returns the value at a row. */
  reader: (encounter: Encounter) => (row: number) => number;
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
        reader(encounter) {
          const [p, q] = [a.of(encounter[from]), b.of(encounter[to])];
          return (row) => (p.x[row] - q.x[row]) * (p.x[row] - q.x[row]) + (p.y[row] - q.y[row]) * (p.y[row] - q.y[row]);
        },
      })),
    );
  return [
    ...between('m1m1', 'agent', 'agent'),
    ...between('m2m2', 'target', 'target'),
    ...between('m1m2', 'agent', 'target'),
  ];
}

const at = (series: Float64Array) => (row: number) => series[row];

export function columnsOf(description: SocialDescription): Column[] {
  const signals = [...SIGNALS].map(([name, { text, needsTarget }]): Column => ({
    name,
    text,
    needsTarget,
    keypoints: [],
    reader: ({ get }) => at(get(name)),
  }));
  const history = description.history.flatMap((name) =>
    signals
      .filter((signal) => signal.name === name)
      .flatMap((signal) =>
        ['last', 'second last', 'third last'].map((which, i): Column => ({
          ...signal,
          name: `${name}_lagw${i + 1}_mean`,
          text: `${signal.text}, mean over the ${which} ${description.lagSeconds} s`,
          reader: ({ rows, get }) => at(rows.history(get(name), i + 1)),
        })),
      ),
  );
  return [...signals, ...distanceColumns(description), ...history];
}
