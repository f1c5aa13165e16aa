/** `mm:ss` and `h:mm:ss` both read "1:23"; they differ on "1:23:00", which is what a spreadsheet makes of it. */
export const TIME_UNITS = ['frames', 'seconds', 'milliseconds', 'minutes', 'mm:ss', 'h:mm:ss'] as const;

export type TimeUnit = (typeof TIME_UNITS)[number];

/** The parts that one column can play, in words for a picker or a flag. */
export const COLUMN_ROLES = {
  start: 'when a bout starts, or the frame or time of the row',
  end: 'when a bout ends',
  duration: 'how long a bout lasts',
  behavior: "the behavior's name",
  status: 'start, stop, point or state',
  subject: 'the animal that acts',
  target: 'the animal that it acts on',
  recording: 'the recording or video',
  annotator: 'who labeled it',
  present: '0 or false for a range marked as not the behavior',
  source: '"model" for a prediction',
  confidence: "a prediction's probability",
  review: '"accepted" or "rejected"',
  fps: 'the frame rate',
} as const;

export type ColumnRole = keyof typeof COLUMN_ROLES;

export const ROLES = Object.keys(COLUMN_ROLES) as ColumnRole[];

/** How to read a table. Columns go by the names that `previewTable` lists, and '' is no column. */
export interface ColumnMapping extends Record<ColumnRole, string> {
  /** A row per bout or event, or a row per frame or moment. */
  layout: 'bouts' | 'frames';
  /** The line with the columns' names, from 1; 0 where there is none. */
  headerLine: number;
  unit: TimeUnit;
  /** The number of a recording's first frame. */
  firstFrame: number;
  /** Whether the frame in `end` belongs to the bout. */
  endIncluded: boolean;
  /** With a row per frame: columns of 0 and 1, each named after its behavior. */
  marks: string[];
  /** With a row per frame: columns of behaviors' names, each named after its annotator. */
  raters: string[];
}

export function plainMapping(given: Partial<ColumnMapping>): ColumnMapping {
  const roles = Object.fromEntries(ROLES.map((role) => [role, ''])) as Record<ColumnRole, string>;
  const rest = { headerLine: 1, firstFrame: 0, endIncluded: false, marks: [], raters: [] };
  return { layout: 'bouts', unit: 'frames', ...roles, ...rest, ...given };
}
