import { create } from 'zustand';
import type { ProjectWorker } from '../../../workers/project.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import type { LabelDisk } from '../../project/labels/label-disk.ts';
import type { LabelStore, SaveStatus } from '../../project/labels/label-store.ts';
import type { LabelSummary } from '../../project/labels/summary.ts';
import type { ProjectIndex } from '../../project/project.ts';
import type { Annotator } from '../../project/team/annotator-view.ts';
import type { BrowserFolderRef, Folder } from '../../storage/folder.ts';
import type { ProjectSource } from '../session/session.ts';
import type { WorkerClient } from '../session/worker-client.ts';

/** What lives as long as a project is open. */
export interface Session {
  /** The same for the same folder and set of labels, across reloads. Drafts, locks and places are filed under it. */
  key: string;
  /** The whole folder, whoever's labels are open. */
  source: ProjectSource;
  /** Left out for the project's own labels. With it, `ref` and `folder` are this annotator's view. */
  annotator?: Annotator;
  hasTeam: boolean;
  name: string;
  isSample: boolean;
  ref: BrowserFolderRef;
  folder: Folder;
  labels: LabelStore;
  disk: LabelDisk;
  /** Reads what the user is waiting for. */
  reader: WorkerClient<ProjectWorker>;
  /** Reads for the lists, in the background. */
  surveyor: WorkerClient<ProjectWorker>;
  /** Aborted when the project closes. */
  signal: AbortSignal;
  close(): void;
}

interface ProjectState {
  session?: Session;
  index: ProjectIndex;
  behaviors: readonly Behavior[];
  /** By recording id; filled in the background. */
  summaries: ReadonlyMap<string, LabelSummary>;
  /** Whether `summaries` has every recording's yet. Until then a sum of them is unknown, not 0. */
  isCounted: boolean;
  saveStatus: SaveStatus;
  /** Changes to settings and behaviors that are being written. */
  writes: number;
}

export const useProject = create<ProjectState>(() => ({
  index: {
    media: { videos: [], poses: [] },
    recordings: [],
    settings: { formatVersion: 1, behaviors: [], recordings: [] },
    jabs: {},
    problems: [],
  },
  behaviors: [],
  summaries: new Map(),
  isCounted: false,
  saveStatus: { state: 'saved' },
  writes: 0,
}));

/** For code that only runs while a project is open. */
export function currentSession(): Session {
  const { session } = useProject.getState();
  if (!session) throw new DOMException('The project was closed.', 'AbortError');
  return session;
}
