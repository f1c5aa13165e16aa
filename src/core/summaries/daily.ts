import { byName } from '../collections.ts';
import { formatClock } from '../bouts/experiment.ts';
import { type Table, tableOf } from '../table.ts';
import type { Interval } from '../tracks/interval.ts';
import { type Average, average, gather } from './groups.ts';
import type { Place, ScoredTrack } from './scored.ts';
import { tidy } from './tables.ts';

const HOUR = 3600;
const DAY = 24 * HOUR;

/** Hours of the clock. With `off` before `on`, the cycle is reversed. */
export interface Lights {
  on: number;
  off: number;
}

export const DEFAULT_LIGHTS: Lights = { on: 6, off: 18 };

/** What one subject did in one bin, or in a part of it. */
export interface Sample {
  behavior: string;
  experiment: string;
  subject: string;
  group: string;
  /** The bin's start, in seconds since 1970 on a clock without a zone. */
  time: number;
  /** These two are in one unit: frames or seconds. */
  present: number;
  observed: number;
  /** The frames behind it, where they are at hand. */
  origin?: { place: Place; track: ScoredTrack };
}

export interface Samples {
  samples: readonly Sample[];
  binSeconds: number;
}

export interface DailyOptions {
  lights: Lights;
  dropFirstDay: boolean;
}

/** One subject in one bin. */
export interface DailyRow extends Omit<Sample, 'origin'> {
  /** Since midnight of its experiment's first day. */
  hours: number;
  /** Since the lights last came on. */
  zeitgeber: number;
  isLight: boolean;
  samples: Sample[];
}

const withinDay = (hours: number) => tidy(((hours % 24) + 24) % 24) % 24;
const total = <T>(items: readonly T[], term: (item: T) => number) => items.reduce((sum, item) => sum + term(item), 0);
const subjectKey = ({ behavior, experiment, subject, group }: Omit<Sample, 'origin'>) =>
  JSON.stringify([behavior, experiment, subject, group]);

const lightHours = ({ on, off }: Lights): number => withinDay(off - on);

/** The first day is the 24 hours from the start of an experiment's first bin. */
export function dailyRows(all: readonly Sample[], { lights, dropFirstDay }: DailyOptions): DailyRow[] {
  return gather(all, ({ experiment }) => experiment).flatMap((own) => {
    const first = own.reduce((least, { time }) => Math.min(least, time), Infinity);
    const midnight = DAY * Math.floor(first / DAY);
    const kept = own.filter(({ time }) => !dropFirstDay || time >= first + DAY).sort((a, b) => a.time - b.time);
    return gather(kept, subjectKey)
      .flatMap((series) => gather(series, ({ time }) => time))
      .map((samples) => {
        const [{ behavior, experiment, subject, group, time }] = samples;
        const hours = tidy((time - midnight) / HOUR);
        const zeitgeber = withinDay(hours - lights.on);
        const [present, observed] = [total(samples, (one) => one.present), total(samples, (one) => one.observed)];
        const isLight = zeitgeber < lightHours(lights);
        return { behavior, experiment, subject, group, time, present, observed, hours, zeitgeber, isLight, samples };
      });
  });
}

export type Clock = 'hours' | 'zeitgeber';

/** Of the share of observed time, from 0 to 1. */
export interface DailyPoint extends Average {
  behavior: string;
  group: string;
  at: number;
  rows: DailyRow[];
}

/** Each subject gives one value to a point. By zeitgeber time its days are pooled first, so `n` counts subjects. */
export function dailyPoints(all: readonly DailyRow[], clock: Clock): DailyPoint[] {
  const share = (rows: DailyRow[]) => total(rows, (row) => row.present) / total(rows, (row) => row.observed);
  return gather(all, (row) => JSON.stringify([row.behavior, row.group, row[clock]]))
    .map((rows) => {
      const [{ behavior, group, [clock]: at }] = rows;
      return { behavior, group, at, rows, ...average(gather(rows, subjectKey).map(share)) };
    })
    .sort((a, b) => byName(a.behavior, b.behavior) || byName(a.group, b.group) || a.at - b.at);
}

/** The hours of darkness within `range`, on either clock. */
export function darkHours(lights: Lights, clock: Clock, range: Interval): Interval[] {
  const dark: Interval[] = [];
  const firstDawn = (clock === 'hours' ? lights.on : 0) + 24 * (Math.floor(range.start / 24) - 1);
  for (let dawn = firstDawn; dawn < range.end; dawn += 24) {
    const [start, end] = [Math.max(range.start, dawn + lightHours(lights)), Math.min(range.end, dawn + 24)];
    if (end > start) dark.push({ start, end });
  }
  return dark;
}

export const dailyTable = (rows: readonly DailyRow[]): Table =>
  tableOf('days_by_subject', rows, [
    ['experiment', (row) => row.experiment],
    ['group', (row) => row.group],
    ['subject', (row) => row.subject],
    ['behavior', (row) => row.behavior],
    ['time', (row) => formatClock(row.time)],
    ['experiment_h', (row) => row.hours],
    ['zeitgeber_h', (row) => row.zeitgeber],
    ['lights', (row) => (row.isLight ? 'on' : 'off')],
    ['rel_time_behavior', (row) => tidy(row.present / row.observed)],
  ]);

export const CLOCK_NAMES = { hours: 'days', zeitgeber: 'average_day' };

export const pointTable = (points: readonly DailyPoint[], clock: Clock): Table =>
  tableOf(CLOCK_NAMES[clock], points, [
    ['group', (point) => point.group],
    ['behavior', (point) => point.behavior],
    [clock === 'hours' ? 'experiment_h' : 'zeitgeber_h', (point) => point.at],
    ['n', (point) => point.n],
    ['mean', (point) => tidy(point.mean)],
    ['sem', (point) => tidy(point.sem)],
  ]);

/** Hours from "6", "6.5" or "06:30"; NaN for anything else. */
export function parseHour(text: string): number {
  const [, hour, minute = 0] = /^(\d\d?(?:\.\d+)?)$/.exec(text) ?? /^(\d\d?):([0-5]\d)$/.exec(text) ?? [];
  const hours = Number(hour) + Number(minute) / 60;
  return hours <= 24 ? hours % 24 : NaN;
}
