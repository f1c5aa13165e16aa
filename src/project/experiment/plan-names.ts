import type { Project } from '../project.ts';

export const PLAN_FOLDER = 'boutline/analyses';

/** The names of a project's saved plans. */
export async function listPlans({ folder }: Pick<Project, 'folder'>): Promise<string[]> {
  const entries = await folder.list(PLAN_FOLDER);
  return entries
    .flatMap(({ name, kind }) => (kind === 'file' && /^[^.].*\.yaml$/.test(name) ? name.slice(0, -5) : []))
    .sort();
}
