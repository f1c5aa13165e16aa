import { digest } from '../../core/digest.ts';
import { applyChanges, diffLabels, invertChanges } from '../../core/labels/changes.ts';
import { type Conflict, findConflicts } from '../../core/labels/conflicts.ts';
import { bound, type Edit, type History, NO_HISTORY, record } from '../../core/labels/history.ts';
import { isBlank, type Labels } from '../../core/labels/labels.ts';
import { encodeHistory, type HistoryFile, parseHistory } from '../../formats/boutline/history.ts';
import { withoutLabels } from '../../formats/jabs/annotations.ts';
import type { Folder } from '../../storage/folder.ts';
import { retryOnChange } from '../files.ts';
import { paths } from '../paths.ts';
import { damagedFiles, FILE_ROLES, joinLabels, type LabelFile, type LabelFiles } from './label-files.ts';
import { readLabelFile, readLabelFiles, type SaveContext, splitLabels } from './label-files.ts';
import { keepAside, labeledIds, mendFrom, readLabels } from './recovery.ts';
import { renamedEdits, renamedHistory } from './renames.ts';

export interface DiskState {
  /** Changes whenever a label file does. */
  revision: string;
  /** Left out when the caller has them already. */
  labels?: Labels;
  /** Repairs that the user should hear of. */
  notices: string[];
}

export interface CommitResult extends DiskState {
  /** If there are any, nothing was written. */
  conflicts: Conflict[];
}

/** The slow half of the label store: all reading, merging and writing. In the app it runs in a worker. */
export interface LabelDisk {
  load(id: string, context: SaveContext, knownRevision?: string): Promise<DiskState>;
  /** Makes `edits` on whatever is on disk now. Safe to repeat. */
  commit(id: string, context: SaveContext, edits: readonly Edit[], knownRevision: string): Promise<CommitResult>;
  history(id: string): Promise<History>;
  /** Reads without repairing or recording anything. */
  peek(id: string): Promise<Labels>;
  labeledIds(): Promise<string[]>;
}

interface LabelDiskOptions {
  /** Keeps other tabs out meanwhile. Labels are safe without it, but the history may then misname who did what. */
  exclusively?: <T>(id: string, work: () => Promise<T>) => Promise<T>;
  /** How long a file must stay unreadable to count as damaged: another tool may be halfway through writing it. */
  settleMs?: number;
}

interface Snapshot {
  files: LabelFiles;
  history: LabelFile<HistoryFile>;
}

const CACHED_RECORDINGS = 4;

const digests = new WeakMap<object, string>();

function revisionOf(files: LabelFiles): string {
  const all = FILE_ROLES.map((role) => files[role]);
  for (const file of all) if (!digests.has(file)) digests.set(file, digest([file.bytes]));
  return [...all.map((file) => digests.get(file)), ...(files.renames ?? [])].join();
}

export function labelDisk(folder: Folder, options: LabelDiskOptions = {}): LabelDisk {
  const { exclusively = (_id, work) => work(), settleMs = 400 } = options;
  const parsed = new Map<string, Snapshot>();

  async function read(id: string): Promise<Snapshot> {
    const cached = parsed.get(id);
    const [files, history] = await Promise.all([
      readLabelFiles(folder, id, cached?.files),
      readLabelFile(folder, paths.history(id), parseHistory, cached?.history),
    ]);
    const { renames = [] } = files;
    const value = history.value && renames.length > 0 ? renamedHistory(history.value, renames) : history.value;
    const snapshot = { files, history: { ...history, value } };
    parsed.delete(id);
    parsed.set(id, snapshot);
    for (const oldest of [...parsed.keys()].slice(0, -CACHED_RECORDINGS)) parsed.delete(oldest);
    return snapshot;
  }

  async function write(snapshot: Snapshot, next: LabelFiles): Promise<void> {
    for (const role of FILE_ROLES) {
      const { path, bytes } = next[role];
      if (next[role] === snapshot.files[role] || !bytes) continue;
      await folder.write(path, bytes, { expected: snapshot.files[role].bytes });
    }
    snapshot.files = next;
  }

  async function readAndRepair(id: string, context: SaveContext, notices: string[]): Promise<Snapshot> {
    const cached = parsed.get(id)?.files;
    let snapshot = await read(id);
    if (damagedFiles(snapshot.files).some((file) => !cached || !damagedFiles(cached).includes(file))) {
      await new Promise((resolve) => setTimeout(resolve, settleMs));
      snapshot = await read(id);
    }
    const damaged = damagedFiles(snapshot.files);
    const copies = await Promise.all(damaged.map((file) => keepAside(folder, file)));
    const saved = snapshot.history.value;
    if (saved && damaged.length > 0) await write(snapshot, mendFrom(saved, id, snapshot.files, context));
    const outcome = saved
      ? 'Its labels were restored from the history'
      : 'There is no history to restore it from, so its labels are not shown, and your next edit replaces it';
    notices.push(...damaged.map(({ damage }, i) => `${damage} ${outcome}. The damaged file is kept as ${copies[i]}.`));
    return snapshot;
  }

  async function saveHistory(snapshot: Snapshot, history: History): Promise<void> {
    const earlier = snapshot.history;
    if (history === (earlier.value?.history ?? NO_HISTORY)) return;
    if (earlier.damage) await keepAside(folder, earlier);
    const annotations = snapshot.files.annotations.value;
    const value = { history: bound(history), annotationKeys: annotations ? withoutLabels(annotations) : undefined };
    const bytes = encodeHistory(value);
    await folder.write(earlier.path, bytes, { expected: earlier.bytes });
    snapshot.history = { path: earlier.path, bytes, value };
  }

  async function load(id: string, context: SaveContext, knownRevision?: string): Promise<DiskState> {
    const notices: string[] = [];
    const snapshot = await retryOnChange(() => readAndRepair(id, context, notices));
    const revision = revisionOf(snapshot.files);
    if (revision === knownRevision) return { revision, notices };
    const labels = joinLabels(snapshot.files);
    // A folder that cannot be written can still be looked at; the next save records this state, or reports the failure.
    if (damagedFiles(snapshot.files).length === 0) {
      await saveHistory(snapshot, withOutsideChanges(snapshot, labels)).catch(() => undefined);
    }
    return { revision, labels, notices };
  }

  async function commit(id: string, context: SaveContext, all: readonly Edit[], knownRevision: string) {
    const notices: string[] = [];
    return retryOnChange(async (): Promise<CommitResult> => {
      const snapshot = await readAndRepair(id, context, notices);
      const revision = revisionOf(snapshot.files);
      const onDisk = joinLabels(snapshot.files);
      const recorded = new Set(snapshot.history.value?.history.entries.map((entry) => entry.id));
      const unrecorded = all.slice(all.findLastIndex((edit) => recorded.has(edit.id)) + 1);
      const edits = renamedEdits(unrecorded, snapshot.files.renames ?? []);
      const changes = edits.flatMap((edit) => edit.changes);
      const conflicts = findConflicts(onDisk, changes);
      if (conflicts.length > 0) return { revision, labels: onDisk, notices, conflicts };

      const labels = applyChanges(onDisk, changes);
      await write(snapshot, splitLabels(snapshot.files, labels, context, edits.at(-1)?.who));
      await saveHistory(snapshot, withEdits(snapshot, onDisk, labels, edits));
      const asExpected = revision === knownRevision && edits.length === all.length;
      return { revision: revisionOf(snapshot.files), labels: asExpected ? undefined : labels, notices, conflicts };
    });
  }

  return {
    load: (id, ...rest) => exclusively(id, () => load(id, ...rest)),
    commit: (id, ...rest) => exclusively(id, () => commit(id, ...rest)),
    history: async (id) => (await read(id)).history.value?.history ?? NO_HISTORY,
    peek: (id) => readLabels(folder, id),
    labeledIds: () => labeledIds(folder),
  };
}

function withOutsideChanges({ history, files }: Snapshot, labels: Labels): History {
  const labeler = files.annotations.value?.document.labeler;
  const entry = {
    id: crypto.randomUUID(),
    time: new Date().toISOString(),
    who: typeof labeler === 'string' ? labeler : '',
  };
  if (history.value) return record(history.value.history, labels, { ...entry, what: 'Changed outside Boutline' });
  // Nothing is known of the time before, so there are no changes to keep.
  return isBlank(labels)
    ? NO_HISTORY
    : { latest: labels, entries: [{ ...entry, what: 'Labels as first found', changes: [] }] };
}

function withEdits(snapshot: Snapshot, onDisk: Labels, saved: Labels, edits: readonly Edit[]): History {
  const latest = (snapshot.history.value?.history ?? NO_HISTORY).latest;
  // After a save that was cut short, the disk holds some of these edits, which must not pass for someone else's.
  const isRecorded = diffLabels(latest, onDisk).length === 0;
  const before = isRecorded ? onDisk : applyChanges(saved, invertChanges(edits.flatMap((edit) => edit.changes)));
  return edits.reduce(
    (history, { changes, ...edit }) => record(history, applyChanges(history.latest, changes), edit),
    withOutsideChanges(snapshot, before),
  );
}
