import type { Annotator } from '../../project/team/annotator-view.ts';
import { listAnnotators } from '../../project/team/annotators.ts';
import { readTeam, TEAM_PATH } from '../../project/team/team-files.ts';
import type { Folder } from '../../storage/folder.ts';

/** An annotator's name, or null for the project's own labels. */
export type LabelSet = string | null;

const storageKey = (projectKey: string) => `boutline.label-set.${projectKey}`;

/** A tab keeps to its own choice, whatever another has chosen since; a new tab starts with the latest. */
function rememberedSet(projectKey: string): LabelSet | undefined {
  const stored = sessionStorage.getItem(storageKey(projectKey)) ?? localStorage.getItem(storageKey(projectKey));
  return stored === '' ? null : (stored ?? undefined);
}

export function rememberSet(projectKey: string, set: LabelSet): void {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(storageKey(projectKey), set ?? '');
  } catch {
    // With the browser's storage full, the question is asked again next time.
  }
}

export interface TeamChoice {
  hasTeam: boolean;
  annotator?: Annotator;
}

/** Whose labels to open. In a team's folder, a newcomer is asked before anything is shown or written. */
export async function chooseSet(folder: Folder, projectKey: string, wanted?: LabelSet): Promise<TeamChoice> {
  // This throws if the folder itself is gone.
  const hasFile = await folder.stat(TEAM_PATH);
  // A team's file that cannot be read must not end blind mode, nor keep anyone from their labels.
  const [team, names] = await Promise.all([
    hasFile ? readTeam(folder).catch(() => ({ blind: true })) : undefined,
    listAnnotators(folder).catch(() => undefined),
  ]);
  let set = wanted === undefined ? rememberedSet(projectKey) : wanted;
  const isGone = typeof set === 'string' && names?.includes(set) === false;
  if (isGone || (set === undefined && team)) {
    set = team || names?.length ? await (await import('../team/WhoDialog.tsx')).askWho(folder) : null;
  }
  const annotator = typeof set === 'string' ? { name: set, blind: team?.blind ?? true } : undefined;
  return { hasTeam: Boolean(team ?? annotator ?? names?.length), annotator };
}
