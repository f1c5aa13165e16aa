export interface Speed {
  perSecond: number;
  secondsLeft: number;
}

/**
 * Follows work on its way to `total`. It is timed from the first call, so that what it took to get started does not
 * count, and has no speed until more is done.
 */
export function speedometer(total: number, now = () => performance.now()): (done: number) => Speed | undefined {
  let first: { time: number; done: number } | undefined;
  return (done) => {
    first ??= { time: now(), done };
    if (done <= first.done) return undefined;
    const perSecond = (1000 * (done - first.done)) / (now() - first.time);
    return { perSecond, secondsLeft: (total - done) / perSecond };
  };
}

/** "45 s", "12 min" or "2 h 5 min". */
export function roughDuration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
