import { createStore, del, get, keys, set } from 'idb-keyval';
import type { Draft, DraftStore } from '../../project/labels/label-store.ts';

// Edits that are not on disk yet wait in IndexedDB. Each open project holds a lock for as long as it lives, so a draft
// whose lock is free was left behind by a page that closed or crashed.

export interface StoredDraft {
  formatVersion: 1;
  /** The session's key, so it tells the project's label sets apart. */
  projectKey: string;
  projectName: string;
  annotator?: string;
  draft: Draft;
}

type DraftKey = [projectKey: string, owner: string, recording: string];

const store = createStore('boutline-drafts', 'drafts');

const lockName = (owner: string) => `boutline drafts ${owner}`;

export async function openDrafts(
  whose: Omit<StoredDraft, 'formatVersion' | 'draft'>,
  until: AbortSignal,
): Promise<DraftStore> {
  const { projectKey } = whose;
  const owner = crypto.randomUUID();
  await new Promise((held) => {
    void navigator.locks.request(lockName(owner), () => {
      held(undefined);
      return new Promise((release) => until.addEventListener('abort', release));
    });
  });
  return {
    put(draft) {
      const stored: StoredDraft = { formatVersion: 1, ...whose, draft };
      return set([projectKey, owner, draft.recording], stored, store);
    },
    remove: (recording) => del([projectKey, owner, recording], store),
  };
}

/**
 * Visits the drafts that no open page is looking after, of one project or of all. A draft is deleted when `visit`
 * resolves to true.
 */
export async function visitLeftDrafts(
  projectKey: string | undefined,
  visit: (stored: StoredDraft) => Promise<boolean> | boolean,
): Promise<void> {
  const left: { key: DraftKey; time: string }[] = [];
  for (const key of await keys<DraftKey>(store)) {
    if (projectKey !== undefined && key[0] !== projectKey) continue;
    await navigator.locks.request(lockName(key[1]), { ifAvailable: true }, async (lock) => {
      if (lock) left.push({ key, time: (await get<StoredDraft>(key, store))?.draft.edits.at(0)?.time ?? '' });
    });
  }
  for (const { key } of left.sort((a, b) => a.time.localeCompare(b.time))) {
    await navigator.locks.request(lockName(key[1]), async () => {
      const stored = await get<StoredDraft>(key, store);
      if (stored?.formatVersion === 1 && (await visit(stored))) await del(key, store);
    });
  }
}

export async function hasLeftDrafts(projectKey: string): Promise<boolean> {
  let found = false;
  await visitLeftDrafts(projectKey, () => {
    found = true;
    return false;
  });
  return found;
}
