/** One figure of a benchmark, beside its target if it has one. */
export interface Figure {
  name: string;
  value: number;
  unit?: string;
  atMost?: number;
  atLeast?: number;
  /** What else a reader needs, such as the peer's own time. */
  detail?: string;
}

const rounded = (value: number) => String(Number(value.toPrecision(3)));

export function heading(title: string): void {
  console.log(`\n## ${title}`);
}

export function report({ name, value, unit = '', atMost, atLeast, detail }: Figure): void {
  const bounds = [atLeast !== undefined && `≥ ${atLeast}`, atMost !== undefined && `≤ ${atMost}`].filter(Boolean);
  const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
  const verdict = bounds.length > 0 ? `${met ? 'met' : 'MISSED'} (${bounds.join(', ')})` : '';
  console.log(
    [name.padEnd(58), `${rounded(value)} ${unit}`.padEnd(14), verdict.padEnd(18), detail].join(' ').trimEnd(),
  );
}

export function skipped(name: string, reason: string): void {
  console.log(`${name.padEnd(58)} skipped: ${reason}`);
}

export function percentile(values: readonly number[], fraction: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(fraction * sorted.length))];
}
