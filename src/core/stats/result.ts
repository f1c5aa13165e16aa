/** A value with its 95 % confidence interval. NaN where there is none. */
export interface Estimate {
  name: string;
  value: number;
  low: number;
  high: number;
}

/** Two-sided. Estimates are positive where the first group is the higher. */
export interface TestResult {
  statistic: number;
  df?: number;
  p: number;
  /** How a rank test found its p. */
  method?: 'exact' | 'enumerated' | 'normal';
  /** Why the statistic and p are NaN. */
  undefinedBecause?: string;
  /** Without a unit. */
  effect: Estimate;
  /** In the unit of the values. */
  difference: Estimate;
}

export const estimate = (name: string, value = NaN, [low, high] = [NaN, NaN]): Estimate => ({ name, value, low, high });

export const around = (value: number, reach: number): [number, number] => [value - reach, value + reach];

export function undefinedResult(undefinedBecause: string, effect: Estimate, difference: Estimate): TestResult {
  return { statistic: NaN, p: NaN, undefinedBecause, effect, difference };
}

/** Where a condition that is true at `from` and false at `to` turns. */
export function turningPoint(from: number, to: number, holds: (x: number) => boolean): number {
  for (let step = 0; step < 30; step++) {
    const middle = (from + to) / 2;
    if (holds(middle)) from = middle;
    else to = middle;
  }
  return (from + to) / 2;
}
