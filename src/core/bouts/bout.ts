import type { Interval } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';

/** Frames somewhere in a project, under the corrected identities: what a number or a mark leads back to. */
export interface BoutRef extends Interval {
  recording: string;
  subject: Subject;
  behavior?: string;
}
