import { messageOf } from '../../core/errors.ts';
import { isDone } from '../../core/team/assignments.ts';
import type { Folder } from '../../storage/folder.ts';
import { labeledIds } from '../labels/recovery.ts';
import { annotatorFolder } from './annotators.ts';
import { listMembers, readWork } from './team-files.ts';

export interface MemberProgress {
  name: string;
  assigned: number;
  done: number;
  /** Recordings in which they have saved labels. */
  begun: number;
  problem?: string;
}

/** Counts only, so it may be shown in blind mode too. */
export async function readProgress(folder: Folder): Promise<MemberProgress[]> {
  const byMember = (await listMembers(folder)).map(async (name) => {
    try {
      const [work, ids] = await Promise.all([readWork(folder, name), labeledIds(annotatorFolder(folder, name))]);
      const done = work.assigned.filter((item) => isDone(work, item)).length;
      return { name, assigned: work.assigned.length, done, begun: ids.length };
    } catch (error) {
      return { name, assigned: 0, done: 0, begun: 0, problem: messageOf(error) };
    }
  });
  return Promise.all(byMember);
}
