/** A signal that rules can use. */
export interface SignalInfo {
  /** As a rule writes it. */
  name: string;
  /** In plain words. */
  text: string;
  unit?: string;
}

export const POSE_PREFIX = 'pose/';

export const SMOOTHINGS = { mean: 'mean', sd: 'variation', min: 'lowest', max: 'highest' };

/** A statistic of a pose signal over a window that reaches `seconds` to each side. */
export interface Smoothing {
  statistic: keyof typeof SMOOTHINGS;
  seconds: number;
}

export const isPoseSignal = (name: string): boolean => name.startsWith(POSE_PREFIX);

/** Takes "pose/speed in cm/s, mean 0.5 s" apart. */
export function splitSmoothing(name: string): { base: string; smoothing?: Smoothing } {
  const match = isPoseSignal(name) && /, (mean|sd|min|max) (\d{1,2}(?:\.\d+)?) ?s$/.exec(name);
  if (!match) return { base: name };
  const smoothing = { statistic: match[1] as Smoothing['statistic'], seconds: Number(match[2]) };
  return { base: name.slice(0, match.index), smoothing };
}

export function withSmoothing(base: string, smoothing?: Smoothing): string {
  return smoothing && isPoseSignal(base) ? `${base}, ${smoothing.statistic} ${smoothing.seconds} s` : base;
}

export const smoothingText = ({ statistic, seconds }: Smoothing): string =>
  `${SMOOTHINGS[statistic]} over ±${seconds} s`;

export const signalTitle = ({ text, unit }: SignalInfo): string => (unit ? `${text} (${unit})` : text);
