/** Where a video stands in a longer recording. */
export interface Placement {
  /** Videos that share this form one experiment. */
  experiment: string;
  /** Of its first frame, in seconds since 1970 on a clock without a zone. */
  time: number;
}

const IN_NAME = /(\d{4})-(\d\d)-(\d\d)_(\d\d)-(\d\d)-(\d\d)(?!.*\/)/;

/** Seconds since 1970 for a year, month, day, hour, minute and second; undefined if no such moment exists. */
export function clockSeconds([year, month, day, hour, minute, second]: readonly number[]): number | undefined {
  const midnight = new Date(Date.UTC(year, month - 1, day));
  const exists = midnight.getUTCMonth() === month - 1 && midnight.getUTCDate() === day;
  if (!exists || hour > 23 || minute > 59 || second >= 60) return undefined;
  return midnight.getTime() / 1000 + 3600 * hour + 60 * minute + second;
}

/** "cage_2024-03-05_23-48-30" belongs to the experiment "cage_". A name without a time is an experiment of its own. */
export function placeVideo(name: string): Placement {
  const match = IN_NAME.exec(name);
  const time = match ? clockSeconds(match.slice(1).map(Number)) : undefined;
  return time === undefined ? { experiment: name, time: 0 } : { experiment: name.slice(0, match?.index), time };
}

/** "2024-03-05 23:48:30" */
export function formatClock(seconds: number): string {
  return new Date(Math.round(seconds * 1000))
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z$/, '');
}
