import type { MultiscaleDescription } from './description.ts';
import { heightSignals, motionSignals, postureSignals } from './own-signals.ts';
import { EDGE_SIGNALS, landmarkSignals } from './place-signals.ts';
import type { Signal, Tier } from './signal.ts';
import { socialSignals } from './social-signals.ts';
import type { Statistic } from './windows.ts';

export interface Column {
  signal: Signal;
  statistic: Statistic;
  /** How far the window reaches to each side. */
  seconds: number;
  /** It involves another animal. */
  social: boolean;
}

type Reaches = Partial<Record<Statistic, number[]>>;

const SHORT = [0.15, 0.5, 2];
const DETAIL: Reaches = { value: [0], mean: SHORT, sd: SHORT };
const MAIN: Reaches = { ...DETAIL, min: SHORT, max: SHORT, change: SHORT, before: [0.3, 1], after: [0.3, 1] };

export const WINDOWS: Record<Tier, Reaches> = {
  shape: { value: [0], mean: [0.3], sd: [0.5] },
  detail: DETAIL,
  main: MAIN,
  key: { ...MAIN, mean: [...SHORT, 6, 20], sd: [...SHORT, 6, 20], before: [0.3, 1, 6], after: [0.3, 1, 6] },
};

/** The columns of one signal are together, so that reading them in order computes it once. */
export function columnsOf(description: MultiscaleDescription): Column[] {
  const social = description.social ? socialSignals(description) : [];
  const signals = [
    ...motionSignals(description),
    ...postureSignals(description),
    ...(description.dimensions === 3 ? heightSignals(description) : []),
    ...EDGE_SIGNALS,
    ...(description.landmarks.length > 0 ? landmarkSignals(description) : []),
    ...social,
  ];
  return signals.flatMap((signal) =>
    (Object.entries(WINDOWS[signal.tier]) as [Statistic, number[]][]).flatMap(([statistic, reaches]) =>
      reaches.map((seconds) => ({ signal, statistic, seconds, social: social.includes(signal) })),
    ),
  );
}

export function nameOf({ signal: { kind, of }, statistic, seconds }: Column): string {
  const signal = of.length > 0 ? `${kind}(${of.join(', ')})` : kind;
  return statistic === 'value' ? signal : `${signal} ${statistic} ${seconds}s`;
}

export function textOf({ signal: { text }, statistic, seconds }: Column): string {
  return {
    value: text,
    mean: `${text}, mean over ±${seconds} s`,
    sd: `${text}, variation over ±${seconds} s`,
    min: `${text}, lowest within ±${seconds} s`,
    max: `${text}, highest within ±${seconds} s`,
    change: `${text}, next ${seconds} s minus last ${seconds} s`,
    before: `${text}, mean over the last ${seconds} s`,
    after: `${text}, mean over the next ${seconds} s`,
  }[statistic];
}
