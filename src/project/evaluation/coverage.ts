import { type FoldRecord, type Standing, standingOf } from '../../core/learn/fold-models.ts';
import { membersOf } from '../../core/learn/groups.ts';
import { behaviorOf, currentVersion, listVersions, readFoldRecords } from '../learning/model-index.ts';
import type { Project } from '../project.ts';

const BEST_FIRST: Standing[] = ['new', 'left-out', 'in-parts', 'learned'];

/** The members of a group are decoded together, so the group stands as its worst member does. */
export function jointStanding(records: readonly FoldRecord[], recording: string): Standing {
  return BEST_FIRST[Math.max(...records.map((record) => BEST_FIRST.indexOf(standingOf(record, recording))))];
}

export const isUnseen = (standing: Standing): boolean => standing === 'new' || standing === 'left-out';

const REASONS: Record<Standing, string> = {
  new: 'The model learned nothing from it.',
  'left-out': 'It is predicted by the fold that left it out.',
  'in-parts': 'Each fold learned from a part of it. Label bouts in more recordings, and fold by recording.',
  learned: 'Every fold learned from it.',
};

const NO_RECORD = 'The model does not say what it learned from. Train it in this project.';

export interface Coverage {
  recording: string;
  /** Whether the source `held-out` has tracks for it. */
  answered: boolean;
  /** A sentence for the user. */
  reason: string;
}

/** For each recording, whether the model in use can answer for it without having learned from it. */
export async function heldOutCoverage(project: Project, behavior: string): Promise<Coverage[]> {
  const version = currentVersion(await listVersions(project.folder), behavior);
  const info = version && behaviorOf(version, behavior);
  const records = version && (await readFoldRecords(project.folder, version));
  return project.recordings.map(({ id: recording, pose }) => {
    if (!info) return { recording, answered: false, reason: `There is no model for “${behavior}”.` };
    if (!records) return { recording, answered: false, reason: NO_RECORD };
    if (!pose) return { recording, answered: false, reason: 'It has no pose file.' };
    const members = membersOf(version.behaviors, info).map((i) => records[i]);
    const standing = jointStanding(members, recording);
    return { recording, answered: isUnseen(standing), reason: REASONS[standing] };
  });
}
