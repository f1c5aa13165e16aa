import type { Job } from './job.ts';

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

/** Work that is over sooner gets no estimate, and an earlier one would be a poor one. */
const SETTLING_MS = 6000;

/**
 * A job whose stages end with how long it will take yet, at its speed so far. The words change seldom, since a log
 * gets a line each time.
 */
export function withTimeLeft(job: Job, mayStopEarly = false, now = () => performance.now()): Job {
  const started = now();
  const speedAt = speedometer(1, now);
  let shown = Infinity;
  function words(done: number): string {
    const speed = speedAt(done);
    if (!speed || now() - started < SETTLING_MS) return '';
    const minutes = Math.ceil(speed.secondsLeft / 60);
    if (minutes < 0.95 * shown || minutes > 1.1 * shown + 1) shown = minutes;
    if (shown <= 1) return ', under a minute left';
    return `, about ${roughDuration(60 * shown)} left${mayStopEarly ? ', or less' : ''}`;
  }
  return { signal: job.signal, progress: (fraction, stage) => job.progress?.(fraction, stage + words(fraction)) };
}
