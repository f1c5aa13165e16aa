import { type EditTarget, labelRest } from '../labels/edits.ts';
import type { Labels } from '../labels/labels.ts';
import type { Interval } from '../tracks/interval.ts';

/** Who judged, when (ISO 8601), and which source's bout. */
export interface Stamp {
  by?: string;
  at?: string;
  source?: string;
}

const STAMP_KEYS = ['at', 'by', 'source'] as const;

/** A label's origin: "accepted?at=…&by=…". The stamp is part of the label, so it goes wherever the label goes. */
export function originOf(verdict: string, stamp: Stamp): string {
  const query = new URLSearchParams(STAMP_KEYS.flatMap((key) => (stamp[key] ? [[key, stamp[key]]] : []))).toString();
  return query ? `${verdict}?${query}` : verdict;
}

export function readOrigin(origin: string): Stamp & { verdict: string } {
  const cut = origin.indexOf('?');
  const query = new URLSearchParams(cut > 0 ? origin.slice(cut) : '');
  const known = STAMP_KEYS.filter((key) => query.get(key));
  if (known.length === 0) return { verdict: origin };
  return { verdict: origin.slice(0, cut), ...Object.fromEntries(known.map((key) => [key, query.get(key)])) };
}

export interface Verdict {
  /** The bout as its source gave it. */
  offered: Interval;
  /** Its frames after trimming. */
  range: Interval;
  accepted: boolean;
  /** For a bout that is not accepted: what it is instead. */
  changeTo?: EditTarget;
  stamp: Stamp;
}

/** Turns a verdict into labels. Frames that have a label keep it. */
export function applyVerdict(labels: Labels, target: EditTarget, verdict: Verdict): Labels {
  const { offered, range, accepted, changeTo, stamp } = verdict;
  const rejected = { present: false, origin: originOf('rejected', stamp) };
  if (!accepted && !changeTo) return labelRest(labels, target, range, rejected);
  const found = { present: true, origin: originOf(changeTo ? 'changed' : 'accepted', stamp) };
  // What was trimmed off was seen, and found not to be the behavior.
  return labelRest(labelRest(labels, changeTo ?? target, range, found), target, offered, rejected);
}
