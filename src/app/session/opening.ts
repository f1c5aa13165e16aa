import type { ComponentType } from 'react';
import { create } from 'zustand';
import { InputError } from '../../core/errors.ts';
import { projectRef } from '../../project/project-ref.ts';
import { detectServedFolder } from '../../storage/served-folder.ts';
import { reportError, withProgress } from '../ui/toasts.ts';
import type { LabelSet } from './label-sets.ts';
import { prepareWorkers, scanAhead } from './project-worker.ts';
import { listRecents, rememberFolder } from './recents.ts';
import type { ProjectSource } from './session.ts';

// The ways into a project. The rest of the app is loaded only when one is taken, which keeps the first screen small.

interface OpeningState {
  busy?: string;
  resuming: boolean;
  /** Once it is loaded. React would hold a lazy component back for 300 ms. */
  Workspace?: ComponentType;
  /** The folder that `boutline open` serves, so that it can be opened again after closing. */
  served?: ProjectSource;
}

export const useOpening = create<OpeningState>(() => ({ resuming: true }));

const SAMPLE_KEY = 'sample';
const SAMPLE_FOLDER = 'Sample project';
/** In session storage, so that a reload returns to the project and a new tab does not. */
const OPEN_PROJECT = 'boutline.open-project';

export const canPickFolders = 'showDirectoryPicker' in window;

/** Loads what opening takes, while the user is still choosing or dragging a folder. */
export function getReady(): void {
  prepareWorkers();
  // A failure shows when they are imported again, to be used.
  Promise.all([import('./session.ts'), import('../shell/Workspace.tsx')]).catch(() => undefined);
}

async function opening(name: string, find: () => Promise<ProjectSource | undefined>, set?: LabelSet): Promise<void> {
  if (useOpening.getState().busy) return;
  useOpening.setState({ busy: name });
  getReady();
  try {
    const source = await find();
    if (!source) return;
    const scanned = scanAhead(source.ref);
    await Promise.all([
      import('../shell/Workspace.tsx').then((loaded) => useOpening.setState({ Workspace: loaded.default })),
      import('./session.ts').then(({ startSession }) => startSession(source, set, scanned)),
    ]);
    sessionStorage.setItem(OPEN_PROJECT, source.key);
  } catch (error) {
    reportError(error);
  } finally {
    useOpening.setState({ busy: undefined });
  }
}

/** Opens the same folder with another set of labels, as a new session: nothing of the old one carries over. */
export function openLabelSet(source: ProjectSource, set: LabelSet): Promise<void> {
  return opening(source.name, () => Promise.resolve(source), set);
}

export function forgetOpenProject(): void {
  sessionStorage.removeItem(OPEN_PROJECT);
}

export function openHandle(handle: FileSystemDirectoryHandle): Promise<void> {
  return opening(handle.name, async () => {
    if ((await handle.requestPermission({ mode: 'readwrite' })) !== 'granted') {
      throw new InputError(
        `${handle.name}: Boutline saves labels in this folder, so it needs permission to edit it. Open it again and allow that.`,
      );
    }
    return { key: await rememberFolder(handle), name: handle.name, ref: projectRef(handle) };
  });
}

export async function pickFolder(): Promise<void> {
  getReady();
  await showDirectoryPicker({ id: 'project', mode: 'readwrite' }).then(openHandle, reportError);
}

/** The sample lives in the browser's private storage, with whatever the user has added to it. */
export function openSample(): Promise<void> {
  return opening('the sample project', async () => {
    const handle = await (await navigator.storage.getDirectory()).getDirectoryHandle(SAMPLE_FOLDER, { create: true });
    const ref = projectRef(handle);
    await withProgress('Copying the sample project', async (job) =>
      (await import('./sample.ts')).ensureSample(ref, job),
    );
    return { key: SAMPLE_KEY, name: SAMPLE_FOLDER, ref, isSample: true };
  });
}

export function openServed(): Promise<void> {
  const { served } = useOpening.getState();
  return opening(served?.name ?? '', () => Promise.resolve(served));
}

export async function removeSample(): Promise<void> {
  await (await navigator.storage.getDirectory()).removeEntry(SAMPLE_FOLDER, { recursive: true });
}

/** Opens the folder that `boutline open` serves, or the one that this tab had before a reload. */
export async function resumeProject(): Promise<void> {
  try {
    const served = await detectServedFolder();
    const key = sessionStorage.getItem(OPEN_PROJECT);
    if (served) {
      const name = served.ref.kind === 'http' ? served.ref.name : served.ref.handle.name;
      useOpening.setState({ served: { ...served, name } });
      await openServed();
    } else if (key === SAMPLE_KEY) await openSample();
    else if (key) {
      const handle = (await listRecents()).find((recent) => recent.key === key)?.handle;
      // Asking for permission needs a click, which the list of recent projects gives.
      if (handle && (await handle.queryPermission({ mode: 'readwrite' })) === 'granted') await openHandle(handle);
    }
  } catch (error) {
    reportError(error);
  } finally {
    useOpening.setState({ resuming: false });
  }
}
